/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/host.h"
#include "daemon/policy/layers.h"

#define PASSING_DEPTH 3

/*
 * Another program's write of the backlight counts as the user's choice, since it mostly is one. But
 * a fade only passes through its levels, and an idle script writes the old level back. So this
 * remembers how things were before each of the last bursts of such writes. Zero remembers none.
 */
struct passing {
	struct before_burst {
		uint32_t raw; /* what the device had, and the level that it stood for */
		double shown;
		double level, saved_level, shift, saved_shift;
		struct marks marks;
	} bursts[PASSING_DEPTH];
	size_t count;
	bool burst_is_open;
};

/*
 * Records a write as the choice, in place of the earlier ones of its burst. If it undoes whole
 * bursts instead, this takes them back. Returns whether it was a choice, which darkness never is.
 */
bool passing_take_write(struct passing *passing, struct layers *layers,
			const struct outside_write *write);
