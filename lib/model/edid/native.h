/* SPDX-License-Identifier: MIT */
#pragma once

/* A panel's native modes: those that are progressive and have its own resolution. */

#include "lib/model/edid/edid.h"

#define CLOCK_STEP_KHZ 10 /* what every kind of detailed timing can state */

/* Returns the rate in whole Hz, which is what Linux compares with a range. */
uint32_t timing_whole_hz(const struct edid_mode *mode);

/*
 * The native mode of this whole rate, the fastest below it, and the slowest above it, or NULL.
 * A mode that Linux ignores counts if its figures are sound.
 */
const struct edid_mode *native_at(const struct edid *edid, uint32_t hz);
const struct edid_mode *native_below(const struct edid *edid, uint32_t hz);
const struct edid_mode *native_above(const struct edid *edid, uint32_t hz);

/* Whether Linux lists a native mode of this whole rate. */
bool native_is_listed(const struct edid *edid, uint32_t hz);

/* Returns the fastest native mode whose rate Linux does not list, or NULL. */
const struct edid_mode *native_ignored(const struct edid *edid);
