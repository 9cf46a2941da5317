/* SPDX-License-Identifier: MIT */
#include "lib/model/brightness.h"

#include <math.h>

#include "lib/common/macros.h"

#define STEP_LIGHTNESS 5.0
#define NOISE 1e-7 /* above what floating point adds, far below one raw value */

/* CIE 1976: L* is linear in luminance up to this lightness, and a cube root above it. */
#define CIE_KNEE 8.0
#define CIE_SLOPE (24389.0 / 27 / 100)

double brightness_clamp(const struct brightness_scale *scale, double level)
{
	return CLAMP(level, scale->min, scale->max);
}

static double exact_raw(const struct brightness_scale *scale, double level)
{
	return level * scale->full_raw / 100;
}

uint32_t brightness_to_raw(const struct brightness_scale *scale, double level)
{
	double lowest = ceil(exact_raw(scale, scale->min) - NOISE);
	double highest = floor(exact_raw(scale, scale->max) + NOISE);
	double nearest = round(exact_raw(scale, level));

	/* Only a floor of exactly 0 reaches raw 0, and only when asked for 0. */
	if (lowest < 1)
		lowest = level > 0 || scale->min > 0 ? 1 : 0;
	return (uint32_t)fmax(fmin(nearest, highest), lowest);
}

double brightness_from_raw(const struct brightness_scale *scale, uint32_t raw)
{
	return 100.0 * MIN(raw, scale->full_raw) / scale->full_raw;
}

bool brightness_raw_is_allowed(const struct brightness_scale *scale, uint32_t raw)
{
	return raw >= brightness_to_raw(scale, scale->min) &&
	       raw <= brightness_to_raw(scale, scale->max);
}

double brightness_to_lightness(const struct brightness_scale *scale, double level)
{
	if (scale->perceptual)
		return level;
	return level * CIE_SLOPE <= CIE_KNEE ? level * CIE_SLOPE : 116 * cbrt(level / 100) - 16;
}

double brightness_from_lightness(const struct brightness_scale *scale, double lightness)
{
	lightness = CLAMP(lightness, 0, 100);
	if (scale->perceptual)
		return lightness;
	return lightness <= CIE_KNEE ? lightness / CIE_SLOPE : 100 * pow((lightness + 16) / 116, 3);
}

/* This makes a step up and a step down give 40 again, not 39.99999999999999. */
static double drop_noise(double level)
{
	double rounded = round(level * 100) / 100;

	return fabs(level - rounded) < NOISE ? rounded : level;
}

static double move(const struct brightness_scale *scale, double level, double target,
		   double direction)
{
	uint32_t raw = brightness_to_raw(scale, level);

	if (direction == 0 || (direction < 0 ? level <= scale->min : level >= scale->max))
		return level;

	target = brightness_clamp(scale, drop_noise(target));
	if (brightness_to_raw(scale, target) != raw || brightness_clamp(scale, level) != level)
		return target;
	if (direction < 0)
		target = fmin(target, brightness_from_raw(scale, raw > 0 ? raw - 1 : 0));
	else
		target = fmax(target, brightness_from_raw(scale, raw + 1));
	return brightness_clamp(scale, target);
}

double brightness_adjust(const struct brightness_scale *scale, double level, double points)
{
	return move(scale, level, level + points, points);
}

double brightness_step(const struct brightness_scale *scale, double level, double steps)
{
	/* One at a time, so that on a coarse device each of them moves a raw value. */
	for (long left = lround(fabs(steps)); left > 0; left--) {
		double lightness =
			brightness_to_lightness(scale, level) + copysign(STEP_LIGHTNESS, steps);

		level = move(scale, level, brightness_from_lightness(scale, lightness), steps);
	}
	return level;
}

double brightness_between(const struct brightness_scale *scale, double from, double to,
			  double progress)
{
	double start = brightness_to_lightness(scale, from);
	double end = brightness_to_lightness(scale, to);

	if (progress >= 1)
		return to;
	return brightness_from_lightness(scale, start + (end - start) * progress);
}
