/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/*
 * Turns a light sensor's readings into a steady value. Light is counted in decades of lux. It
 * settles anew only after staying clearly above, or clearly below, for some seconds; so flicker
 * and a passing hand change nothing. Zero is the state before any reading.
 */
struct ambient_light {
	bool known;
	double settled;

	double latest;
	int side; /* where latest lies: -1 below settled, 1 above, 0 near */
	uint64_t side_since_us, latest_since_us;
	double sum; /* light multiplied by microseconds, since side_since_us */
};

/* Converts to decades of lux. A reading that is not in lux is a percentage of the range. */
double ambient_light_from_reading(double reading, bool is_lux);

void ambient_light_feed(struct ambient_light *filter, double light, uint64_t now_us);

/* When to call ambient_light_settle(); UINT64_MAX for never. */
uint64_t ambient_light_deadline(const struct ambient_light *filter);

/* Returns whether settled changed. */
bool ambient_light_settle(struct ambient_light *filter, uint64_t now_us);

/* The lightness (CIE L*, not clamped) that suits the settled light. */
double ambient_light_lightness(const struct ambient_light *filter);
