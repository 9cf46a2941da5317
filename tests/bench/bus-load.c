/* SPDX-License-Identifier: MIT */
/*
 * Bus traffic that Python is too slow to time. Each sample is a line "NAME START END", in
 * nanoseconds of the monotonic clock.
 */
#include <err.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-bus.h>
#include <time.h>

#include "lib/common/bus-names.h"
#include "lib/common/macros.h"

#define REQUESTS_PER_CONNECTION 20
#define CLIENTS_MAX 200
#define READ_PAUSE_MS 5
#define RAW_PER_PERCENT 10

static void check(int r, const char *what)
{
	if (r < 0)
		errx(EXIT_FAILURE, "%s: %s", what, strerror(-r));
}

static uint64_t now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

static void print_sample(const char *name, uint64_t start)
{
	printf("%s %" PRIu64 " %" PRIu64 "\n", name, start, now());
}

/* Never the same twice in a row, so that every request is a change. */
static unsigned next_percent(void)
{
	static unsigned count;

	return 20 + count++ % 61;
}

static sd_bus *open_bus(void)
{
	sd_bus *bus = NULL;

	check(sd_bus_open_system(&bus), "the system bus");
	return bus;
}

static void ask_paneld(sd_bus *bus)
{
	check(sd_bus_call_method(bus, BUS_NAME, BUS_AUTO_PANEL_PATH, BUS_BACKLIGHT, "SetBrightness",
				 NULL, NULL, "du", (double)next_percent(), 0),
	      "paneld");
}

static void ask_logind(sd_bus *bus, const char *backlight)
{
	check(sd_bus_call_method(bus, "org.freedesktop.login1",
				 "/org/freedesktop/login1/session/auto",
				 "org.freedesktop.login1.Session", "SetBrightness", NULL, NULL,
				 "ssu", "backlight", backlight, next_percent() * RAW_PER_PERCENT),
	      "logind");
}

/* Takes turns between the two services on one connection. */
static void alternate(unsigned long rounds, const char *backlight, unsigned long pause_ms)
{
	CLEANUP(sd_bus_flush_close_unrefp) sd_bus *bus = open_bus();

	for (unsigned long i = 0; i < 2 * rounds; i++) {
		uint64_t start;

		usleep(pause_ms * 1000);
		start = now();
		if (i % 2 == 0)
			ask_paneld(bus);
		else
			ask_logind(bus, backlight);
		print_sample(i % 2 == 0 ? "paneld" : "logind", start);
	}
}

static int on_reply(sd_bus_message *reply, void *pending, sd_bus_error *unused)
{
	check(-sd_bus_message_get_errno(reply), "paneld");
	--*(unsigned *)pending;
	return 1;
}

static void begin_asking(sd_bus *bus, unsigned *pending)
{
	check(sd_bus_call_method_async(bus, NULL, BUS_NAME, BUS_AUTO_PANEL_PATH, BUS_BACKLIGHT,
				       "SetBrightness", on_reply, pending, "du",
				       (double)next_percent(), 0),
	      "paneld");
	++*pending;
	check(sd_bus_flush(bus), "the system bus");
}

static void wait_for_answers(sd_bus *bus, const unsigned *pending)
{
	while (*pending > 0) {
		int r = sd_bus_process(bus, NULL);

		check(r == 0 ? sd_bus_wait(bus, UINT64_MAX) : r, "the system bus");
	}
}

/* Clients come and go meanwhile, since what is kept for each could grow as well. */
static void flood(unsigned long requests)
{
	for (unsigned long done = 0; done < requests;) {
		CLEANUP(sd_bus_flush_close_unrefp) sd_bus *bus = open_bus();
		unsigned pending = 0;

		do
			begin_asking(bus, &pending);
		while (++done < requests && done % REQUESTS_PER_CONNECTION != 0);
		wait_for_answers(bus, &pending);
	}
}

/* All clients connect and ask, and only then wait for their answers. */
static void crowd(unsigned long count)
{
	unsigned pending[CLIENTS_MAX] = { 0 };
	sd_bus *clients[CLIENTS_MAX];
	uint64_t start = now();

	for (unsigned long i = 0; i < count; i++) {
		clients[i] = open_bus();
		begin_asking(clients[i], &pending[i]);
	}
	for (unsigned long i = 0; i < count; i++)
		wait_for_answers(clients[i], &pending[i]);
	print_sample("crowd", start);

	for (unsigned long i = 0; i < count; i++)
		sd_bus_flush_close_unref(clients[i]);
}

/* Reads the brightness again and again, until standard input is closed. */
static void keep_reading(void)
{
	CLEANUP(sd_bus_flush_close_unrefp) sd_bus *bus = open_bus();

	do {
		uint64_t start = now();
		double level;

		check(sd_bus_get_property_trivial(bus, BUS_NAME, BUS_AUTO_PANEL_PATH, BUS_BACKLIGHT,
						  "Brightness", NULL, 'd', &level),
		      "paneld");
		print_sample("read", start);
		fflush(stdout);
	} while (poll(&(struct pollfd){ .fd = STDIN_FILENO, .events = POLLIN }, 1, READ_PAUSE_MS) ==
		 0);
}

int main(int argc, char *argv[])
{
	unsigned long count = argc > 2 ? strtoul(argv[2], NULL, 10) : 0;

	if (argc == 5 && strcmp(argv[1], "alternate") == 0)
		alternate(count, argv[3], strtoul(argv[4], NULL, 10));
	else if (argc == 3 && strcmp(argv[1], "flood") == 0)
		flood(count);
	else if (argc == 3 && strcmp(argv[1], "crowd") == 0 && count <= CLIENTS_MAX)
		crowd(count);
	else if (argc == 2 && strcmp(argv[1], "read") == 0)
		keep_reading();
	else
		errx(2, "use: alternate ROUNDS BACKLIGHT PAUSE-MS | flood REQUESTS | crowd CLIENTS "
			"| read");
	return EXIT_SUCCESS;
}
