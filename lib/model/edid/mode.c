/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/edid.h"

double edid_mode_hz(const struct edid_mode *mode)
{
	double frames = mode->clock_khz * 1000.0 / mode->htotal / mode->vtotal;

	return mode->interlaced ? 2 * frames : frames;
}

bool edid_mode_is_sound(const struct edid_mode *mode)
{
	return mode->hsync > 0 && mode->width + mode->hfront + mode->hsync <= mode->htotal &&
	       mode->vsync > 0 && mode->height + mode->vfront + mode->vsync <= mode->vtotal &&
	       mode->htotal <= UINT16_MAX && mode->vtotal <= UINT16_MAX;
}
