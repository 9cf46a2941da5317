/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/brightness.h"

#define FADE_FRAME_US 16667

/* A change of level that is even in lightness. Zero is no fade. */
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

/* The frame to show at now_us on a device that has raw. The first one never repeats raw. */
struct fade_frame fade_next(struct fade *fade, const struct brightness_scale *scale, uint32_t raw,
			    uint64_t now_us);
