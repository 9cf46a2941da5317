/* SPDX-License-Identifier: MIT */
#include "lib/model/ambient-light.h"

#include <math.h>

#define FULL_DECADES 4.0   /* 10,000 lux: daylight in the shade */
#define MARGIN_DECADES 0.2 /* a factor of 1.6 */

/* Darkening waits longer: a dark screen is the worse mistake, and passing shadows are common. */
#define BRIGHTEN_AFTER_US UINT64_C(2000000)
#define DARKEN_AFTER_US UINT64_C(4000000)

/* 4 % in the dark, 34 % at 100 lux, 66 % at 1000 lux. */
#define DARK_LIGHTNESS 25.0
#define LIGHTNESS_PER_DECADE 20.0

double ambient_light_from_reading(double reading, bool is_lux)
{
	reading = fmax(reading, 0);
	return fmin(is_lux ? log10(reading + 1) : reading / 100 * FULL_DECADES, FULL_DECADES);
}

static int side_of(const struct ambient_light *filter, double light)
{
	if (!filter->known)
		return light > 0 ? 1 : -1;
	if (fabs(light - filter->settled) <= MARGIN_DECADES)
		return 0;
	return light > filter->settled ? 1 : -1;
}

void ambient_light_feed(struct ambient_light *filter, double light, uint64_t now_us)
{
	int side = side_of(filter, light);

	filter->sum += filter->latest * (double)(now_us - filter->latest_since_us);
	if (side != filter->side) {
		filter->side = side;
		filter->side_since_us = now_us;
		filter->sum = 0;
	}
	filter->latest = light;
	filter->latest_since_us = now_us;
}

uint64_t ambient_light_deadline(const struct ambient_light *filter)
{
	if (filter->side == 0)
		return UINT64_MAX;
	/* The first reading counts at once, unless it is the 0 of a sensor that is waking up. */
	if (filter->side > 0)
		return filter->side_since_us + (filter->known ? BRIGHTEN_AFTER_US : 0);
	return filter->side_since_us + DARKEN_AFTER_US;
}

bool ambient_light_settle(struct ambient_light *filter, uint64_t now_us)
{
	double elapsed = (double)(now_us - filter->side_since_us);

	if (now_us < ambient_light_deadline(filter))
		return false;

	ambient_light_feed(filter, filter->latest, now_us);
	filter->settled = elapsed > 0 ? filter->sum / elapsed : filter->latest;
	filter->known = true;
	filter->side = 0;
	ambient_light_feed(filter, filter->latest, now_us);
	return true;
}

double ambient_light_lightness(const struct ambient_light *filter)
{
	return DARK_LIGHTNESS + LIGHTNESS_PER_DECADE * filter->settled;
}
