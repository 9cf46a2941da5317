/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/profile.h"

/* Whether the mode is progressive and has the panel's own resolution. */
bool timing_is_native(const struct edid *edid, const struct edid_mode *mode);

/* Returns the rate in whole Hz, which is what Linux compares with a range. */
uint32_t timing_whole_hz(const struct edid_mode *mode);

/*
 * Slows the fastest native mode down to hz: by a longer front porch at the same pixel clock, or,
 * where the profile allows too few lines for that, by a lower clock. -EOPNOTSUPP if the profile
 * gives no limits, and -ERANGE if no timing is inside them.
 */
int timing_derive(const struct edid *edid, const struct profile *profile, uint32_t hz,
		  struct edid_mode *ret, struct error *error);
