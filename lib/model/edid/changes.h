/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/profile.h"

#define ADDED_RATES_MAX 8
#define SYNC_SPAN_MIN 10 /* i915 and amdgpu want a range that is wider than this, in Hz */

/* All that an override changes. Zero is no change. */
struct edid_changes {
	uint32_t floor;			 /* Hz; 0 keeps the EDID's own */
	uint32_t rates[ADDED_RATES_MAX]; /* of the added modes, in the order of their adding */
	size_t n_rates;
};

/*
 * These two check a request against the profile and the panel's own EDID, and add it to changes,
 * which stay as they were on failure: -ERANGE for a value that is not allowed, -EOPNOTSUPP where
 * no value would be. A rate that Linux lists already adds no mode. One that the EDID has and Linux
 * ignores is mended.
 */
int edid_plan_range(const struct edid *original, const struct driver *driver,
		    const struct profile *profile, struct edid_changes *changes, uint32_t min,
		    uint32_t max, struct error *error);
int edid_plan_rate(const struct edid *original, const struct profile *profile,
		   struct edid_changes *changes, uint32_t hz, struct error *error);

/*
 * The original with the changes made. It may turn out equal to the original. Fails unless Linux
 * would list every added rate.
 */
int edid_apply_changes(const struct edid *original, const struct profile *profile,
		       const struct edid_changes *changes, struct edid **ret, struct error *error);

/*
 * The lowest and highest rates that would give a new mode. If there are none, why, which may be
 * NULL, names the missing evidence. It tries the edits, so keep the result.
 */
struct hz_range edid_addable(const struct edid *original, const struct profile *profile,
			     struct error *why);

/* Whether a rate of an edited EDID is one that the original lacks and no profile vouches for. */
bool edid_rate_needs_trial(const struct edid *original, const struct profile *profile, double hz);
