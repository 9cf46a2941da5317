/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/timing.h"

#include <math.h>

#include "lib/model/edid/evidence.h"

#define VBLANK_MAX 32768 /* the longest front porch that DisplayID can state */

/*
 * The lowest line rate in descriptor 0xFD gives the lowest clock. It is rounded, often to more than
 * the panel's own line rate, so the clock of the fastest mode is always allowed.
 */
static struct profile_timing limits_from_edid(const struct edid *edid, const struct edid_mode *from)
{
	uint32_t min_clock_khz = edid->line_limits.min * from->htotal;

	return (struct profile_timing){
		.min_clock_khz = min_clock_khz > 0 && min_clock_khz < from->clock_khz
					 ? min_clock_khz
					 : from->clock_khz,
	};
}

/* Fills in what a profile leaves open, and keeps to what the EDID can state. */
static struct profile_timing find_limits(const struct edid *edid, const struct profile *profile,
					 const struct edid_mode *from)
{
	struct profile_timing limits = profile->timing.basis == TIMING_EDID
					       ? limits_from_edid(edid, from)
					       : profile->timing;
	uint32_t max_vtotal = from->height + VBLANK_MAX;

	if (limits.max_clock_khz == 0 || limits.max_clock_khz > from->clock_khz)
		limits.max_clock_khz = from->clock_khz;
	if (limits.max_vtotal == 0 || limits.max_vtotal > max_vtotal)
		limits.max_vtotal = max_vtotal;
	if (limits.min_vtotal < from->vtotal)
		limits.min_vtotal = from->vtotal;
	if (limits.max_htotal == 0)
		limits.max_htotal = from->htotal;
	return limits;
}

static void set_clock(struct edid_mode *mode, uint32_t clock_khz, uint32_t hz)
{
	mode->clock_khz = clock_khz;
	mode->vtotal = (uint32_t)fmin(round(clock_khz * 1000.0 / mode->htotal / hz), UINT32_MAX);
}

/* The shortest frame leaves adaptive sync the most lines to add below the new rate. */
static void lower_clock(struct edid_mode *mode, const struct profile_timing *limits, uint32_t hz)
{
	double khz = (double)hz * mode->htotal * limits->min_vtotal / 1000;

	khz = ceil(fmax(khz, limits->min_clock_khz) / CLOCK_STEP_KHZ) * CLOCK_STEP_KHZ;
	set_clock(mode, (uint32_t)fmin(khz, UINT32_MAX), hz);
}

static struct edid_mode slow_down(const struct edid_mode *from, const struct profile_timing *limits,
				  uint32_t hz)
{
	struct edid_mode mode = *from;

	set_clock(&mode, limits->max_clock_khz, hz);
	if (mode.vtotal > limits->max_vtotal)
		lower_clock(&mode, limits, hz);
	mode.vfront += mode.vtotal - from->vtotal;
	return mode;
}

static bool is_inside(const struct edid_mode *mode, const struct profile_timing *limits)
{
	return mode->clock_khz >= limits->min_clock_khz &&
	       mode->clock_khz <= limits->max_clock_khz && mode->vtotal >= limits->min_vtotal &&
	       mode->vtotal <= limits->max_vtotal && mode->htotal >= limits->min_htotal &&
	       mode->htotal <= limits->max_htotal;
}

static int check_rate(const struct edid *edid, const struct profile *profile, uint32_t hz,
		      struct error *error)
{
	struct hz_range allowed = profile->sync_range;
	bool from_edid = profile->timing.basis == TIMING_EDID;

	if (profile->timing.basis == TIMING_NONE &&
	    (profile->sync_range_is_from_edid || allowed.max == 0))
		return 0;
	if (allowed.max == 0)
		return error_set(error, -EOPNOTSUPP,
				 "the profile %s gives timing limits, but no range of rates",
				 profile->name);
	if (hz == 0 || hz < allowed.min || hz > allowed.max)
		return error_set(error, -ERANGE, "%u Hz is outside the %u-%u Hz that %s allows", hz,
				 allowed.min, allowed.max, profile->name);
	if (from_edid && edid->limits.max == 0)
		return error_set(
			error, -EOPNOTSUPP,
			"the profile %s takes its timing limits from the EDID, which has none",
			profile->name);
	if (from_edid && (hz < edid->limits.min || hz > edid->limits.max))
		return error_set(error, -ERANGE,
				 "%u Hz is outside the %u-%u Hz that the EDID allows", hz,
				 edid->limits.min, edid->limits.max);
	return 0;
}

int timing_derive(const struct edid *edid, const struct profile *profile, uint32_t hz,
		  struct edid_mode *ret, struct error *error)
{
	const struct edid_mode *from = native_below(edid, UINT32_MAX), *own = native_at(edid, hz);
	struct profile_timing limits;
	struct edid_mode mode;
	int r = check_rate(edid, profile, hz, error);

	if (r < 0)
		return r;
	if (!from)
		return error_set(error, -EOPNOTSUPP,
				 "the EDID has no timing to derive a mode from");
	if (profile->timing.basis == TIMING_NONE)
		return evidence_derive(edid, hz, ret, error);

	limits = find_limits(edid, profile, from);
	mode = own ? *own : slow_down(from, &limits, hz);
	if (!is_inside(&mode, &limits) || timing_whole_hz(&mode) != hz)
		return error_set(error, -ERANGE, "no timing for %u Hz is inside the limits of %s",
				 hz, profile->name);

	*ret = mode;
	return 0;
}
