/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/edid/native.h"
#include "lib/model/profile.h"

/*
 * Finds the timing for hz. Within a profile's timing limits it slows the fastest native mode down:
 * by a longer front porch, or, where the profile allows too few lines for that, by a lower clock.
 * Without such limits it follows the EDID's own evidence. -ERANGE if this rate has no timing, and
 * -EOPNOTSUPP if none would.
 */
int timing_derive(const struct edid *edid, const struct profile *profile, uint32_t hz,
		  struct edid_mode *ret, struct error *error);
