/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/edid/edid.h"

/*
 * Finds a timing for hz from the EDID alone: a native mode of that rate, one between two native
 * modes, or the fastest with a longer front porch inside a sync range. Otherwise -ERANGE, with what
 * is missing. The EDID must have a native mode.
 */
int evidence_derive(const struct edid *edid, uint32_t hz, struct edid_mode *ret,
		    struct error *error);
