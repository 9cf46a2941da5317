/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/slider.h"

#include <math.h>

#include "lib/common/macros.h"

static uint32_t raw_at(const struct slider *slider, uint32_t position)
{
	return (uint32_t)lround(1 + (slider->full_raw - 1.0) * position / SLIDER_MAX);
}

uint32_t slider_position_for(const struct slider *slider, const struct brightness_scale *scale,
			     double level)
{
	uint32_t raw = brightness_to_raw(scale, level);
	double per_raw = SLIDER_MAX / fmax(slider->full_raw - 1.0, 1);
	double exact = (raw - 1.0) * per_raw;
	/* Staying off the very edge keeps the desktop's own rounding on our side of it. */
	double lowest = ceil(exact - 0.49 * per_raw), highest = floor(exact + 0.49 * per_raw);
	double position = round(level * SLIDER_MAX / 100);

	/* A device with more values than the slider has none to spare, and a level stays round. */
	if (per_raw > 1)
		position = lowest <= highest ? CLAMP(position, lowest, highest) : round(exact);
	return (uint32_t)CLAMP(position, 0, SLIDER_MAX);
}

double slider_level(const struct slider *slider, const struct brightness_scale *scale)
{
	double level = 100.0 * slider->position / SLIDER_MAX;
	uint32_t raw = raw_at(slider, slider->position);

	if (slider->full_raw > SLIDER_MAX || lround(level * slider->full_raw / 100) == raw)
		return level;
	return brightness_from_raw(scale, raw);
}

bool slider_shows(const struct slider *slider, const struct brightness_scale *scale, double level)
{
	return slider->asked == slider->position &&
	       (slider_level(slider, scale) == level ||
		slider_position_for(slider, scale, level) == slider->position);
}

bool slider_overrides(const struct slider *slider)
{
	return slider->backlight != slider->position;
}

bool slider_has_arrived(const struct slider *slider, uint32_t raw)
{
	return slider->asked == slider->position &&
	       (!slider->gliding || slider->boosted || slider_overrides(slider) ||
		raw == raw_at(slider, slider->backlight));
}

/* KWin asks for no further frame once it is within a thousandth of the range. */
bool slider_is_near(const struct slider *slider, uint32_t a, uint32_t b)
{
	return MAX(a, b) - MIN(a, b) <= slider->full_raw / 1000;
}

void slider_report(struct slider *slider, uint32_t position, uint32_t backlight, uint32_t raw)
{
	uint32_t from = slider->owner ? raw_at(slider, slider->backlight) : raw;
	uint32_t to = raw_at(slider, backlight);

	if (slider->asked == slider->position)
		slider->asked = position;
	slider->position = position;
	slider->backlight = backlight;
	if (from == to)
		return;

	if (!slider->gliding)
		slider->low = slider->high = from;
	slider->low = MIN(slider->low, MIN(to, raw));
	slider->high = MAX(slider->high, MAX(to, raw));
	slider->gliding = true;
	/* The desktop's writes may have overtaken its report. */
	if (TAKE(slider->strays, 0) > 0 && slider_is_near(slider, raw, to))
		slider_see(slider, raw);
}

void slider_see(struct slider *slider, uint32_t raw)
{
	if (slider->owner && slider_is_near(slider, raw, raw_at(slider, slider->backlight))) {
		slider->gliding = slider->boosted = slider->slow = false;
		slider->strays = 0;
	} else if (slider->gliding && raw >= slider->low && raw <= slider->high) {
		slider->strays = 0;
	} else {
		slider->strays++;
	}
}
