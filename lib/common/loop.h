/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-event.h>

#define USEC_PER_MSEC UINT64_C(1000)
#define USEC_PER_SEC UINT64_C(1000000)

/* The monotonic clock as it is now. sd_event_now() gives only the time of the last wake-up. */
uint64_t now_us(void);

/* These add a source to the default loop. It is stopped at first, and again after each run. */
int timer_new(sd_event_source **ret, sd_event_time_handler_t handler, void *userdata);
int deferred_new(sd_event_source **ret, sd_event_handler_t handler, void *userdata);

void timer_start_at(sd_event_source *timer, uint64_t when_us);
void timer_start(sd_event_source *timer, uint64_t delay_us);
void deferred_start(sd_event_source *deferred);
void source_stop(sd_event_source *source);
bool source_is_started(sd_event_source *source);

/* Watches fd, which stays the caller's, on the default loop. */
int io_watch_new(sd_event_source **ret, int fd, uint32_t events, sd_event_io_handler_t handler,
		 void *userdata);
