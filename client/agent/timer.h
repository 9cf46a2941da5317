/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-event.h>

#define USEC_PER_MSEC UINT64_C(1000)
#define USEC_PER_SEC UINT64_C(1000000)

/* One-shot timers that are made once, so that starting one needs no memory. */

static inline void timer_stop(sd_event_source *timer)
{
	(void)sd_event_source_set_enabled(timer, SD_EVENT_OFF);
}

static inline void timer_start(sd_event_source *timer, uint64_t usec)
{
	(void)sd_event_source_set_time_relative(timer, usec);
	(void)sd_event_source_set_enabled(timer, SD_EVENT_ONESHOT);
}

static inline int timer_new(sd_event *event, sd_event_time_handler_t handler, void *userdata,
			    sd_event_source **ret)
{
	/* sd-event's default would let it fire 250 ms late. */
	const uint64_t accuracy_usec = 1000;
	int r = sd_event_add_time(event, ret, CLOCK_MONOTONIC, 0, accuracy_usec, handler, userdata);

	if (r >= 0)
		timer_stop(*ret);
	return r;
}
