/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/*
 * A level is a percentage of the device's range. It is kept as asked for, and the raw value is
 * derived from it, so that rounding never accumulates.
 */
struct brightness_scale {
	uint32_t full_raw;
	double min, max; /* the limits, as levels */
	bool perceptual; /* the driver already spaces its raw values evenly in lightness */
};

double brightness_clamp(const struct brightness_scale *scale, double level);

/* Returns the nearest raw value inside the limits, or if there is none the first above min. */
uint32_t brightness_to_raw(const struct brightness_scale *scale, double level);
double brightness_from_raw(const struct brightness_scale *scale, uint32_t raw);
bool brightness_raw_is_allowed(const struct brightness_scale *scale, uint32_t raw);

/* These convert between a level and its perceived lightness, CIE L* from 0 to 100. */
double brightness_to_lightness(const struct brightness_scale *scale, double level);
double brightness_from_lightness(const struct brightness_scale *scale, double lightness);

/*
 * Both move by at least one raw value, until they reach the limit. A level that is beyond that
 * limit already stays as it is, so a step down never brightens.
 */
double brightness_adjust(const struct brightness_scale *scale, double level, double points);
double brightness_step(const struct brightness_scale *scale, double level, double steps);

/* The level at progress (0-1) of a fade that is even in lightness. */
double brightness_between(const struct brightness_scale *scale, double from, double to,
			  double progress);
