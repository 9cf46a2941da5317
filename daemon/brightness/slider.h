/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/bus-names.h"
#include "lib/model/brightness.h"

/*
 * What we know of a desktop that keeps a level of its own and writes the backlight itself, as KWin
 * does. It glides from its own last value to each new one, so the device passes through values that
 * nobody chose. This is plain data, and zero is no such desktop.
 */
struct slider {
	uint64_t owner;	    /* differs for each agent that registers */
	uint32_t full_raw;  /* the device's */
	uint32_t position;  /* 0 to SLIDER_MAX, which stand for raw 1 to full_raw */
	uint32_t backlight; /* the same after idle dimming or HDR: what the desktop writes */
	uint32_t asked;	    /* the position that we asked for, until the desktop confirms it */

	bool gliding; /* the device has not reached backlight yet, and stays within low and high */
	uint32_t low, high;
	bool overdue;	 /* the glide has stalled, but its writes may still come */
	unsigned strays; /* how many changes in a row the slider does not explain */
	bool boosted;	 /* the desktop has raised the backlight for HDR content */
	bool slow;	 /* it has left a write to us, so we do not wait for the next */
};

/* The position nearest to level at which the desktop writes the same raw value as we would. */
uint32_t slider_position_for(const struct slider *slider, const struct brightness_scale *scale,
			     double level);

/* The level that the position stands for. It may lie outside the limits. */
double slider_level(const struct slider *slider, const struct brightness_scale *scale);

/* Whether the slider is at this level, and no other is on its way. */
bool slider_shows(const struct slider *slider, const struct brightness_scale *scale, double level);

/* Whether the desktop keeps the backlight away from the slider's level, as when it dims. */
bool slider_overrides(const struct slider *slider);

/* Whether the desktop has done what it was asked, on a device that has raw. */
bool slider_has_arrived(const struct slider *slider, uint32_t raw);

/* Whether two raw values are as close as the desktop's glide comes to its end. */
bool slider_is_near(const struct slider *slider, uint32_t a, uint32_t b);

/* Takes the desktop's report while the device has raw. It needs full_raw, and the old owner. */
void slider_report(struct slider *slider, uint32_t position, uint32_t backlight, uint32_t raw);

/* Another program has changed the device to raw. */
void slider_see(struct slider *slider, uint32_t raw);
