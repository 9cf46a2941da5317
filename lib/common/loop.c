/* SPDX-License-Identifier: MIT */
#include "lib/common/loop.h"

#include <errno.h>
#include <time.h>

#include "lib/common/log.h"

uint64_t now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * USEC_PER_SEC + (uint64_t)now.tv_nsec / 1000;
}

static int on_soon(sd_event_source *source, void *userdata)
{
	struct timer *timer = userdata;

	timer->run(timer->userdata);
	return 0;
}

static int on_time(sd_event_source *source, uint64_t usec, void *userdata)
{
	return on_soon(source, userdata);
}

static void start(struct timer *timer, bool soon)
{
	int r = 0;

	/* The default accuracy, a quarter of a second, would be most of a fade. */
	if (timer->run && !timer->source)
		r = soon ? sd_event_add_defer(SD_EVENT_DEFAULT, &timer->source, on_soon, timer)
			 : sd_event_add_time(SD_EVENT_DEFAULT, &timer->source, CLOCK_MONOTONIC,
					     UINT64_MAX, 1, on_time, timer);
	/* A program that has lost a timer would hang, so it ends, and systemd starts it again. */
	if (r < 0 && r != -ESTALE)
		(void)sd_event_exit(SD_EVENT_DEFAULT, log_error_errno(r, "cannot make a timer"));
	/* These fail only once the loop has finished, when nothing is left to run anyway. */
	(void)sd_event_source_set_priority(timer->source, timer->priority);
	(void)sd_event_source_set_enabled(timer->source, SD_EVENT_ONESHOT);
}

void timer_start_at(struct timer *timer, uint64_t when_us)
{
	start(timer, false);
	(void)sd_event_source_set_time(timer->source, when_us);
}

void timer_start(struct timer *timer, uint64_t delay_us)
{
	timer_start_at(timer, now_us() + delay_us);
}

void timer_start_soon(struct timer *timer)
{
	start(timer, true);
}

void timer_stop(struct timer *timer)
{
	if (timer->source)
		(void)sd_event_source_set_enabled(timer->source, SD_EVENT_OFF);
}

bool timer_is_started(const struct timer *timer)
{
	return timer->source && sd_event_source_get_enabled(timer->source, NULL) > 0;
}

void timer_finish(struct timer *timer)
{
	sd_event_source_disable_unref(TAKE(*timer, (struct timer){ 0 }).source);
}

int io_watch_new(sd_event_source **ret, int fd, uint32_t events, sd_event_io_handler_t handler,
		 void *userdata)
{
	return sd_event_add_io(SD_EVENT_DEFAULT, ret, fd, events, handler, userdata);
}
