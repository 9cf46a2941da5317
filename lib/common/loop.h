/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-event.h>

#define USEC_PER_MSEC UINT64_C(1000)
#define USEC_PER_SEC UINT64_C(1000000)

/* The monotonic clock as it is now. sd_event_now() gives only the time of the last wake-up. */
uint64_t now_us(void);

/* Calls run from the default loop, once for each start. A zeroed one never runs. */
struct timer {
	void (*run)(void *userdata);
	void *userdata;
	int64_t priority;
	sd_event_source *source; /* made at the first start */
};
#define TIMER(function, data) ((struct timer){ .run = (function), .userdata = (data) })

void timer_start(struct timer *timer, uint64_t delay_us);
void timer_start_at(struct timer *timer, uint64_t when_us);

/* Runs it on the loop's next turn. A timer that is started this way cannot also be given a time. */
void timer_start_soon(struct timer *timer);

void timer_stop(struct timer *timer);
bool timer_is_started(const struct timer *timer);
void timer_finish(struct timer *timer);

/* Watches fd, which stays the caller's, on the default loop. */
int io_watch_new(sd_event_source **ret, int fd, uint32_t events, sd_event_io_handler_t handler,
		 void *userdata);
