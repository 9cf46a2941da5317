/* SPDX-License-Identifier: MIT */
#include "lib/model/fade.h"

#include "lib/common/macros.h"

struct fade_frame fade_next(struct fade *fade, const struct brightness_scale *scale, uint32_t raw,
			    uint64_t now_us)
{
	/* A frame shows where the fade will be at its end. */
	double progress =
		(double)(now_us - fade->start_us + FADE_FRAME_US) / (double)fade->duration_us;
	uint32_t target = brightness_to_raw(scale, fade->to);
	bool first = !TAKE(fade->moved, true);
	struct fade_frame frame = {
		.level = brightness_between(scale, fade->from, fade->to, progress),
	};

	frame.raw = brightness_to_raw(scale, frame.level);
	if (target > raw ? frame.raw <= raw : frame.raw >= raw) {
		/* The first frame always writes, so that the caller learns if the device refuses.
		 */
		frame.raw = raw;
		if (first && target != raw) {
			frame.raw = target > raw ? raw + 1 : raw - 1;
			frame.level = brightness_from_raw(scale, frame.raw);
		}
	}

	frame.last = frame.raw == target;
	if (frame.last)
		frame.level = fade->to;
	return frame;
}
