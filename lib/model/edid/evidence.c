/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/evidence.h"

#include <math.h>

#include "lib/model/edid/native.h"
#include "lib/model/rates.h"

/* A panel may bear a low rate for a few frames of adaptive sync, yet flicker if held there. */
#define STRETCHED_HZ_MIN 60U
#define SAME_CLOCK_TOLERANCE 0.01
#define BISECTIONS 32

enum {
	FRONT,
	SYNC,
	BACK,
	N_PARTS
};

/* The blanking in one direction. Some panels state a back porch that is negative. */
struct blanking {
	double parts[N_PARTS];
};

static struct blanking horizontal(const struct edid_mode *m)
{
	return (struct blanking){ { m->hfront, m->hsync,
				    (double)m->htotal - m->width - m->hfront - m->hsync } };
}

static struct blanking vertical(const struct edid_mode *m)
{
	return (struct blanking){ { m->vfront, m->vsync,
				    (double)m->vtotal - m->height - m->vfront - m->vsync } };
}

/* Shares a change of the total among the parts that the panel itself changes in that direction. */
static struct blanking move_toward(struct blanking from, struct blanking to, double change)
{
	double room[N_PARTS], all_room = 0;

	for (size_t i = 0; i < N_PARTS; i++) {
		room[i] = fmax(copysign(1, change) * (to.parts[i] - from.parts[i]), 0);
		all_room += room[i];
	}
	for (size_t i = 0; i < N_PARTS && all_room > 0; i++) {
		double share = round(change * room[i] / all_room);

		from.parts[i] += share;
		change -= share;
		all_room -= room[i];
	}
	return from;
}

static double mix(double a, double b, double share_of_b)
{
	return a + (b - a) * share_of_b;
}

static uint32_t clamp_between(double value, uint32_t a, uint32_t b)
{
	return (uint32_t)fmin(fmax(value, MIN(a, b)), MAX(a, b));
}

/* Two neighbouring native modes, and the clocks that a mode between them has at either end. */
struct span {
	const struct edid_mode *fast, *slow;
	uint32_t fast_khz, slow_khz;
};

/* Returns how far from the fast mode to the slow one all figures must go together to give hz. */
static double find_share(const struct span *span, uint32_t hz)
{
	double low = 0, high = 1;

	for (int i = 0; i < BISECTIONS; i++) {
		double share = (low + high) / 2;
		double pixels = mix(span->fast->htotal, span->slow->htotal, share) *
				mix(span->fast->vtotal, span->slow->vtotal, share);

		if (mix(span->fast_khz, span->slow_khz, share) * 1000 / pixels > hz)
			low = share;
		else
			high = share;
	}
	return low;
}

static void set_totals(struct edid_mode *mode, const struct span *span, uint32_t hz)
{
	const struct edid_mode *fast = span->fast, *slow = span->slow;
	double share = find_share(span, hz);
	/* Many links carry two pixels at a time, so a line grows by even steps. */
	double growth = 2 * round(share * ((double)slow->htotal - fast->htotal) / 2);
	double clock_khz = mix(span->fast_khz, span->slow_khz, share);
	/* Some slow modes have too short a line for their own sync pulse. That is not copied. */
	uint32_t needed = slow->width + slow->hfront + slow->hsync + 2;
	uint32_t slow_htotal = MAX(slow->htotal, MIN(needed, fast->htotal));
	struct blanking h, v;

	mode->htotal = clamp_between(fast->htotal + growth, fast->htotal, slow_htotal);
	mode->vtotal = clamp_between(round(clock_khz * 1000 / mode->htotal / hz), fast->vtotal,
				     slow->vtotal);

	h = move_toward(horizontal(fast), horizontal(slow), (double)mode->htotal - fast->htotal);
	v = move_toward(vertical(fast), vertical(slow), (double)mode->vtotal - fast->vtotal);
	mode->hfront = (uint32_t)h.parts[FRONT];
	mode->hsync = (uint32_t)h.parts[SYNC];
	mode->vfront = (uint32_t)v.parts[FRONT];
	mode->vsync = (uint32_t)v.parts[SYNC];
}

/* What the two modes share stays as it is, so this follows whichever method the panel uses. */
static struct edid_mode between(const struct edid_mode *fast, const struct edid_mode *slow,
				uint32_t max_khz, uint32_t hz)
{
	uint32_t fast_khz = MIN(fast->clock_khz, max_khz), slow_khz = MIN(slow->clock_khz, max_khz);
	bool keeps_clock = fabs((double)fast_khz - slow_khz) <= SAME_CLOCK_TOLERANCE * fast_khz &&
			   (fast->htotal != slow->htotal || fast->vtotal != slow->vtotal);
	struct span span = { fast, slow, fast_khz, keeps_clock ? fast_khz : slow_khz };
	struct edid_mode mode = *fast;
	double steps;

	set_totals(&mode, &span, hz);
	mode.clock_khz = fast_khz;
	if (keeps_clock && timing_whole_hz(&mode) == hz)
		return mode;
	steps = round((double)hz * mode.htotal * mode.vtotal / 1000 / CLOCK_STEP_KHZ);
	mode.clock_khz = clamp_between(steps * CLOCK_STEP_KHZ, fast_khz, slow_khz);
	return mode;
}

static struct edid_mode stretched(const struct edid_mode *fastest, uint32_t hz)
{
	struct edid_mode mode = *fastest;
	double lines = round(mode.clock_khz * 1000.0 / mode.htotal / hz);

	mode.vtotal = clamp_between(lines, fastest->vtotal, UINT16_MAX);
	mode.vfront += mode.vtotal - fastest->vtotal;
	return mode;
}

static uint32_t reach_down(uint32_t lowest, struct hz_range range, uint32_t top)
{
	return range.min > 0 && range.max >= top ? MIN(lowest, range.min) : lowest;
}

/* Returns the lowest rate of the sync ranges that cover top, or top if there are none. */
static uint32_t sync_floor(const struct edid *edid, uint32_t top)
{
	uint32_t lowest = reach_down(top, edid->limits, top);

	lowest = reach_down(lowest, edid->displayid_range, top);
	lowest = reach_down(lowest, edid->amd_range, top);
	for (size_t i = 0; i < edid->n_adaptive_sync; i++)
		lowest = reach_down(lowest, edid->adaptive_sync[i], top);
	return lowest;
}

static int check_stretch(const struct edid *edid, const struct edid_mode *slowest, uint32_t top,
			 uint32_t hz, struct error *error)
{
	uint32_t floor = sync_floor(edid, top);
	const char *rate = RATE(edid_mode_hz(slowest));

	if (floor == top)
		return error_set(
			error, -ERANGE,
			"the panel's EDID has no native mode slower than %s Hz, and states "
			"no sync range that reaches down from %u Hz",
			rate, top);
	if (hz < MAX(floor, STRETCHED_HZ_MIN))
		return error_set(error, -ERANGE,
				 "the panel's EDID has no native mode slower than %s Hz, and its "
				 "sync range vouches for no fixed rate below %u Hz",
				 rate, MAX(floor, STRETCHED_HZ_MIN));
	return 0;
}

int evidence_derive(const struct edid *edid, uint32_t hz, struct edid_mode *ret,
		    struct error *error)
{
	const struct edid_mode *fastest = native_below(edid, UINT32_MAX),
			       *own = native_at(edid, hz);
	const struct edid_mode *fast = native_above(edid, hz), *slow = native_below(edid, hz);
	struct edid_mode mode;

	if (own) {
		mode = *own;
	} else if (!fast) {
		return error_set(error, -ERANGE, "%u Hz is above the panel's fastest mode, %s Hz",
				 hz, RATE(edid_mode_hz(fastest)));
	} else if (slow) {
		mode = between(fast, slow, fastest->clock_khz, hz);
	} else {
		int r = check_stretch(edid, fast, timing_whole_hz(fastest), hz, error);

		if (r < 0)
			return r;
		mode = stretched(fastest, hz);
	}
	if (timing_whole_hz(&mode) != hz)
		return error_set(error, -ERANGE,
				 "no timing for %u Hz stays within the panel's own modes", hz);
	*ret = mode;
	return 0;
}
