/* SPDX-License-Identifier: MIT */
#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <sysexits.h>

#include "client/agent/backends/backends.h"
#include "client/agent/service.h"
#include "client/agent/session.h"
#include "lib/common/log.h"

#define EXIT_USAGE 2

struct agent {
	struct desktop desktop;
	struct service service;
	int claim; /* from session_claim() */
	bool has_served;
};

static void on_found(void *userdata)
{
	struct agent *agent = userdata;
	struct error error;

	agent->claim = session_claim(agent->desktop.pid, &error);
	if (agent->claim < 0) {
		bool is_second = agent->claim == -EBUSY;

		log_message(is_second ? LOG_INFO : LOG_ERR, 0, "%s", error.message);
		sd_event_exit(SD_EVENT_DEFAULT, is_second ? EXIT_SUCCESS : EXIT_FAILURE);
		return;
	}
	log_info("using the %s backend", agent->desktop.backend->name);
	agent->has_served = true;
	service_start(&agent->service, session_find(agent->desktop.pid));
}

static void on_changed(void *userdata, bool fell_back)
{
	struct agent *agent = userdata;

	service_on_change(&agent->service, fell_back);
}

static void on_answered(void *userdata, enum answer answer, const char *reason)
{
	struct agent *agent = userdata;

	transaction_on_answer(&agent->service.transaction, answer, reason);
}

static void on_slider_changed(void *userdata, bool by_user)
{
	struct agent *agent = userdata;

	service_report_slider(&agent->service, by_user);
}

static void on_lost(void *userdata)
{
	struct agent *agent = userdata;

	log_info("lost the compositor");
	service_stop(&agent->service, "the compositor closed the connection");
	closep(&agent->claim);
}

static void explain_absence(void)
{
	const char *wayland = getenv("WAYLAND_DISPLAY"), *x11 = getenv("DISPLAY");

	if (wayland && *wayland)
		log_error("unsupported desktop: no compositor at WAYLAND_DISPLAY=%s offers "
			  "wlr-output-management or KWin's output management, and neither GNOME "
			  "nor Cinnamon is on the session bus",
			  wayland);
	else if (x11 && *x11)
		log_error("unsupported desktop: no local X server with RandR 1.3 lets us in at "
			  "DISPLAY=%s; if that is Xwayland, WAYLAND_DISPLAY is missing",
			  x11);
	else
		log_error("no desktop: neither WAYLAND_DISPLAY nor DISPLAY is set; start "
			  "paneld-agent from within the graphical session");
}

static void on_absent(void *userdata)
{
	struct agent *agent = userdata;

	if (!agent->has_served)
		explain_absence();
	sd_event_exit(SD_EVENT_DEFAULT, agent->has_served ? EXIT_SUCCESS : EX_UNAVAILABLE);
}

static const struct desktop_listener listener = {
	.found = on_found,
	.changed = on_changed,
	.answered = on_answered,
	.slider_changed = on_slider_changed,
	.lost = on_lost,
	.absent = on_absent,
};

static int run(void)
{
	CLEANUP(sd_event_unrefp) sd_event *event = NULL;
	struct agent agent = { .claim = -1 };
	int r;

	r = sd_event_default(&event);
	if (r >= 0)
		r = sd_event_set_signal_exit(event, true);
	if (r >= 0) {
		desktop_start(&agent.desktop, all_backends, &listener, &agent);
		service_init(&agent.service, &agent.desktop);
		r = sd_event_loop(event);
	}
	if (r < 0)
		log_error_errno(r, "cannot run the event loop");

	service_clear(&agent.service);
	desktop_stop(&agent.desktop);
	closep(&agent.claim);
	return r < 0 ? EXIT_FAILURE : r;
}

static const char help[] =
	"Usage: paneld-agent [OPTION]...\n"
	"Has the session's compositor apply paneld's refresh rate and adaptive sync.\n"
	"\n"
	"  -v, --verbose  log debugging messages too\n"
	"  -h, --help     show this help\n"
	"      --version  show the version\n";

int main(int argc, char *argv[])
{
	static const struct option options[] = {
		{ "verbose", no_argument, NULL, 'v' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	bool verbose = false;
	int option;

	while ((option = getopt_long(argc, argv, "vh", options, NULL)) >= 0) {
		switch (option) {
		case 'v':
			verbose = true;
			break;
		case 'h':
			fputs(help, stdout);
			return EXIT_SUCCESS;
		case 'V':
			puts("paneld-agent " PANELD_VERSION);
			return EXIT_SUCCESS;
		default:
			return EXIT_USAGE;
		}
	}

	log_open(verbose);
	if (optind < argc) {
		log_error("unexpected argument '%s'; see paneld-agent --help", argv[optind]);
		return EXIT_USAGE;
	}
	return run();
}
