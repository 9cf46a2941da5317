/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/brightness.h"
#include "lib/model/brightness-value.h"

/* Needs the pointers at the top of the struct set. */
void brightness_init(struct brightness *brightness, struct ambient_sensor *sensor);
void brightness_finish(struct brightness *brightness);

int brightness_request(struct brightness *brightness, struct brightness_value value,
		       uint32_t fade_ms, struct request *request);
int brightness_request_enabled(struct brightness *brightness, bool enabled,
			       struct request *request);
int brightness_request_frequency(struct brightness *brightness, uint32_t hz,
				 struct request *request);
int brightness_request_ambient(struct brightness *brightness, bool on, struct request *request);
/* See desktop_set_temporary(). */
int brightness_request_temporary(struct brightness *brightness, double level,
				 sd_bus_message *message, struct request *request);
void brightness_key(struct brightness *brightness, int direction);

/* Whether this panel could take the value. */
int brightness_check(const struct brightness *brightness, struct brightness_value value,
		     struct error *error);

/* Call it when the host's asleep has changed. */
void brightness_follow_sleep(struct brightness *brightness);

/* Whether the last write before a sleep is still under way. One that failed is not waited for. */
bool brightness_delays_sleep(const struct brightness *brightness);
