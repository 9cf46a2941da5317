/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/brightness.h"

#define FADE_FRAME_US 16667

/* A change of level that is even in lightness. A zeroed one stands for no fade. */
struct fade {
	double from, to;
	uint64_t start_us, duration_us;
	bool moved;
};

struct fade_frame {
	double level;
	uint32_t raw;
	bool last;
};

/* Returns the frame for now_us. raw is the device's value; the first frame moves it if it can. */
struct fade_frame fade_next(struct fade *fade, const struct brightness_scale *scale, uint32_t raw,
			    uint64_t now_us);
