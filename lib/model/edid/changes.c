/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/changes.h"

#include <math.h>

#include "lib/common/text.h"
#include "lib/model/edid/edit.h"
#include "lib/model/edid/timing.h"
#include "lib/model/rates.h"

/* A section that Linux skips is left so, unless it may hold a mode that the user is missing. */
static int copy_for_changes(const struct edid *original, const struct edid_changes *changes,
			    struct edid **ret, struct error *error)
{
	if (changes->n_rates > 0 && native_ignored(original))
		return edid_mend_displayid(original, ret, error);
	return edid_parse(original->bytes, original->size, ret, error);
}

/* Reads the result as Linux would, so that no edit passes for done that changes nothing there. */
static int check_listed(const struct edid *edited, const struct edid_changes *changes,
			struct error *error)
{
	for (size_t i = 0; i < changes->n_rates; i++)
		if (!edid_is_loadable(edited) || !native_is_listed(edited, changes->rates[i]))
			return error_set(error, -EOPNOTSUPP,
					 "Linux would not list the %u Hz mode of the edited EDID",
					 changes->rates[i]);
	return 0;
}

int edid_apply_changes(const struct edid *original, const struct profile *profile,
		       const struct edid_changes *changes, struct edid **ret, struct error *error)
{
	CLEANUP(edid_freep) struct edid *edid = NULL;
	struct edid *next;
	int r = copy_for_changes(original, changes, &edid, error);

	if (r < 0)
		return r;
	if (changes->floor > 0) {
		r = edid_set_floor(edid, changes->floor, &next, error);
		if (r < 0)
			return r;
		edid_free(TAKE(edid, next));
	}

	for (size_t i = 0; i < changes->n_rates; i++) {
		struct edid_mode mode;

		if (native_is_listed(edid, changes->rates[i]))
			continue;
		r = timing_derive(original, profile, changes->rates[i], &mode, error);
		if (r >= 0)
			r = edid_add_mode(edid, &mode, &next, error);
		if (r < 0)
			return r;
		edid_free(TAKE(edid, next));
	}
	r = check_listed(edid, changes, error);
	if (r >= 0)
		*ret = TAKE_PTR(edid);
	return r;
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

/* Whether this rate would be taken as the only change. */
static int try_rate(const struct edid *original, const struct profile *profile, uint32_t hz,
		    struct error *error)
{
	struct edid_changes plan = { .rates = { hz }, .n_rates = 1 };
	struct edid_mode mode;
	int r = timing_derive(original, profile, hz, &mode, error);

	return r < 0 ? r : accept_plan(original, profile, &plan, &plan, error);
}

static bool can_add(const struct edid *original, const struct profile *profile, uint32_t hz,
		    struct error *error)
{
	return !native_is_listed(original, hz) && try_rate(original, profile, hz, error) >= 0;
}

struct hz_range edid_addable(const struct edid *original, const struct profile *profile,
			     struct error *why)
{
	const struct edid_mode *fastest = native_below(original, UINT32_MAX);
	struct hz_range range = { 1, fastest ? MIN(timing_whole_hz(fastest), RATE_HZ_MAX) : 0 };
	struct error cause = { "" };

	/* Only the first refusal is kept: the rate next to the panel's own needs least evidence. */
	while (range.max > 0 &&
	       !can_add(original, profile, range.max, cause.message[0] ? NULL : &cause))
		range.max--;
	if (range.max == 0) {
		if (!edid_is_loadable(original))
			error_write(why, 0, "a block is missing or damaged in the panel's EDID");
		else if (!cause.message[0])
			error_write(why, 0, "the EDID has no timing to derive a mode from");
		else
			error_write(why, 0, "%s", cause.message);
		return (struct hz_range){ 0 };
	}
	while (range.min < range.max && !can_add(original, profile, range.min, NULL))
		range.min++;
	return range;
}

bool edid_rate_needs_trial(const struct edid *original, const struct profile *profile, double hz)
{
	return profile->timing.basis == TIMING_NONE &&
	       !native_is_listed(original, (uint32_t)lround(hz));
}

static bool has_rate(const struct edid *edid, const struct edid_changes *changes, uint32_t hz)
{
	for (size_t i = 0; i < changes->n_rates; i++)
		if (changes->rates[i] == hz)
			return true;
	return native_is_listed(edid, hz);
}

/* Says what can be added instead, or else what evidence is missing. */
static int refuse_rate(const struct edid *original, const struct profile *profile,
		       const struct error *cause, struct error *error)
{
	struct error why;
	struct hz_range addable = edid_addable(original, profile, &why);

	if (addable.max == 0)
		return error_set(error, -EOPNOTSUPP, "no rate can be added: %s", why.message);
	return error_set(error, -ERANGE, "%s; %s Hz can be added", cause->message,
			 addable.min == addable.max ? TEXT("only %u", addable.min)
						    : TEXT("%u-%u", addable.min, addable.max));
}

static int add_rate(const struct edid *original, const struct profile *profile,
		    struct edid_changes *plan, uint32_t hz, struct error *error)
{
	struct error cause;
	int r;

	if (has_rate(original, plan, hz))
		return 0;
	r = try_rate(original, profile, hz, &cause);
	if (r < 0 && profile->timing.basis == TIMING_NONE)
		return refuse_rate(original, profile, &cause, error);
	if (r < 0)
		return error_set(error, r, "%s", cause.message);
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
