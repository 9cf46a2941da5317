/* SPDX-License-Identifier: MIT */
#include "lib/common/loop.h"

#include <time.h>

uint64_t now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * USEC_PER_SEC + (uint64_t)now.tv_nsec / 1000;
}

int timer_new(sd_event_source **ret, sd_event_time_handler_t handler, void *userdata)
{
	/* The default accuracy, a quarter of a second, would be most of a fade. */
	int r = sd_event_add_time(SD_EVENT_DEFAULT, ret, CLOCK_MONOTONIC, UINT64_MAX, 1, handler,
				  userdata);

	return r < 0 ? r : sd_event_source_set_enabled(*ret, SD_EVENT_OFF);
}

int deferred_new(sd_event_source **ret, sd_event_handler_t handler, void *userdata)
{
	int r = sd_event_add_defer(SD_EVENT_DEFAULT, ret, handler, userdata);

	return r < 0 ? r : sd_event_source_set_enabled(*ret, SD_EVENT_OFF);
}

/* These fail only once the loop has finished, when nothing is left to run anyway. */
void timer_start_at(sd_event_source *timer, uint64_t when_us)
{
	(void)sd_event_source_set_time(timer, when_us);
	(void)sd_event_source_set_enabled(timer, SD_EVENT_ONESHOT);
}

void timer_start(sd_event_source *timer, uint64_t delay_us)
{
	timer_start_at(timer, now_us() + delay_us);
}

void deferred_start(sd_event_source *deferred)
{
	(void)sd_event_source_set_enabled(deferred, SD_EVENT_ONESHOT);
}

void source_stop(sd_event_source *source)
{
	(void)sd_event_source_set_enabled(source, SD_EVENT_OFF);
}

bool source_is_started(sd_event_source *source)
{
	return sd_event_source_get_enabled(source, NULL) > 0;
}

int io_watch_new(sd_event_source **ret, int fd, uint32_t events, sd_event_io_handler_t handler,
		 void *userdata)
{
	return sd_event_add_io(SD_EVENT_DEFAULT, ret, fd, events, handler, userdata);
}
