/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/changes.h"

#include "lib/model/edid/edit.h"
#include "lib/model/edid/timing.h"
#include "lib/model/rates.h"

int edid_apply_changes(const struct edid *original, const struct profile *profile,
		       const struct edid_changes *changes, struct edid **ret, struct error *error)
{
	CLEANUP(edid_freep) struct edid *edid = NULL;
	int r = changes->floor > 0 ? edid_set_floor(original, changes->floor, &edid, error)
				   : edid_parse(original->bytes, original->size, &edid, error);

	if (r < 0)
		return r;

	for (size_t i = 0; i < changes->n_rates; i++) {
		struct edid_mode mode;
		struct edid *next;

		r = timing_derive(original, profile, changes->rates[i], &mode, error);
		if (r >= 0)
			r = edid_add_mode(edid, &mode, &next, error);
		if (r < 0)
			return r;
		edid_free(TAKE(edid, next));
	}
	*ret = TAKE_PTR(edid);
	return 0;
}

/* Copies plan to changes, but only if an EDID can be made from it. */
static int accept_plan(const struct edid *original, const struct profile *profile,
		       const struct edid_changes *plan, struct edid_changes *changes,
		       struct error *error)
{
	CLEANUP(edid_freep) struct edid *edited = NULL;
	int r = edid_apply_changes(original, profile, plan, &edited, error);

	if (r >= 0)
		*changes = *plan;
	return r;
}

static bool has_rate(const struct edid *edid, const struct edid_changes *changes, uint32_t hz)
{
	for (size_t i = 0; i < edid->n_modes; i++)
		if (timing_is_native(edid, &edid->modes[i]) &&
		    timing_whole_hz(&edid->modes[i]) == hz)
			return true;
	for (size_t i = 0; i < changes->n_rates; i++)
		if (changes->rates[i] == hz)
			return true;
	return false;
}

static int add_rate(const struct edid *original, const struct profile *profile,
		    struct edid_changes *plan, uint32_t hz, struct error *error)
{
	struct edid_mode mode;
	int r;

	if (has_rate(original, plan, hz))
		return 0;
	r = timing_derive(original, profile, hz, &mode, error);
	if (r < 0)
		return r;
	if (plan->n_rates == ADDED_RATES_MAX)
		return error_set(
			error, -ERANGE,
			"at most %d modes can be added; 'panelctl vrr range reset' removes them",
			ADDED_RATES_MAX);
	plan->rates[plan->n_rates++] = hz;
	return 0;
}

int edid_plan_rate(const struct edid *original, const struct profile *profile,
		   struct edid_changes *changes, uint32_t hz, struct error *error)
{
	struct edid_changes plan = *changes;
	int r = add_rate(original, profile, &plan, hz, error);

	return r < 0 ? r : accept_plan(original, profile, &plan, changes, error);
}

static int check_range(const struct edid *original, const struct driver *driver,
		       const struct profile *profile, uint32_t min, uint32_t max,
		       struct error *error)
{
	struct hz_range allowed = profile->sync_range,
			stated = edid_driver_range(original, driver, 0);
	int r = edid_check_range_is_read(original, driver, error);

	if (r < 0)
		return r;
	if (stated.max == 0)
		return error_set(error, -EOPNOTSUPP,
				 "the panel's EDID states no adaptive-sync range that Linux uses");
	if (allowed.max == 0)
		return error_set(error, -EOPNOTSUPP, "the profile %s allows no adaptive sync",
				 profile->name);
	/* Only the floor is edited, and a driver refuses sync in a mode above the EDID's range. */
	if (allowed.max > stated.max)
		allowed.max = stated.max;

	if (min > max)
		return error_set(error, -ERANGE, "%u-%u Hz is reversed; give the lowest rate first",
				 min, max);
	if ((min < allowed.min || max > allowed.max) && profile->generic)
		return error_set(error, -ERANGE,
				 "%u-%u Hz is outside the panel's own %u-%u Hz, which can only be "
				 "narrowed without a profile",
				 min, max, allowed.min, allowed.max);
	if (min == 0 || min < allowed.min || max > allowed.max)
		return error_set(error, -ERANGE, "%u-%u Hz is outside the %u-%u Hz that %s allows",
				 min, max, allowed.min, allowed.max, profile->name);
	if (max - min <= SYNC_SPAN_MIN)
		return error_set(error, -ERANGE,
				 "%u-%u Hz is too narrow: drivers need a span of more than %d Hz",
				 min, max, SYNC_SPAN_MIN);
	return 0;
}

int edid_plan_range(const struct edid *original, const struct driver *driver,
		    const struct profile *profile, struct edid_changes *changes, uint32_t min,
		    uint32_t max, struct error *error)
{
	struct edid_changes plan = *changes;
	struct error cause;
	int r = check_range(original, driver, profile, min, max, error);

	if (r < 0)
		return r;
	r = add_rate(original, profile, &plan, max, &cause);
	if (r < 0)
		return error_set(
			error, r,
			"a ceiling of %u Hz needs a mode of that rate (the panel has %s): %s", max,
			EDID_RATES(original), cause.message);
	plan.floor = min;
	return accept_plan(original, profile, &plan, changes, error);
}
