/* SPDX-License-Identifier: MIT */

/*
 * The input is an EDID and, after its last whole block, a byte of options and then requests of
 * three bytes: a floor, or 0 to add a mode, and a rate.
 */
#include <errno.h>
#include <math.h>
#include <string.h>

#include "lib/model/edid/changes.h"
#include "lib/model/edid/layout.h"
#include "lib/model/edid/native.h"
#include "lib/model/rates.h"
#include "tests/fuzz/edid-invariants.h"
#include "tests/fuzz/fuzz.h"

#define REQUEST_SIZE 3
#define REQUESTS_MAX ((size_t)ADDED_RATES_MAX + 2)

enum option {
	OPTION_PROFILE = 0x03,
	OPTION_BAD_BLOCKS = 0x04,
	OPTION_BAD_SECTIONS = 0x08,
};

static const struct profile profiles[] = {
	{ .name = "by EDID", .sync_range = { 48, 165 }, .timing = { .basis = TIMING_EDID } },
	{ .name = "by table",
	  .sync_range = { 48, 165 },
	  .timing = { TIMING_TABLE, 273200, 791500, 1640, 3600, 2640, 4560 } },
	{ .name = "lenient",
	  .sync_range = { 1, 1000 },
	  .timing = { TIMING_TABLE, 1000, 100000000, 1, 65535, 1, 65535 } },
};

static struct profile pick_profile(const struct edid *edid, uint8_t options)
{
	char reason[MESSAGE_MAX];
	struct profile generic;

	if ((options & OPTION_PROFILE) < ARRAY_SIZE(profiles))
		return profiles[options & OPTION_PROFILE];
	profile_choose(&(struct profile_set){ 0 }, edid, NULL, &generic, reason);
	return generic;
}

/* Otherwise nearly every mutation would end at the editor's first check. */
static void mend_checksums(uint8_t *bytes, size_t size, uint8_t options)
{
	for (uint8_t *block = bytes; block < bytes + size; block += EDID_BLOCK_SIZE) {
		size_t end = displayid_end(block);

		if (!(options & OPTION_BAD_SECTIONS) && block[0] == EXTENSION_DISPLAYID &&
		    end < BLOCK_CHECKSUM)
			block[end] = checksum_of(block + 1, end - 1);
		if (!(options & OPTION_BAD_BLOCKS))
			block[BLOCK_CHECKSUM] = checksum_of(block, BLOCK_CHECKSUM);
	}
}

static bool has_block_map(const struct edid *edid)
{
	return edid->size > EDID_BLOCK_SIZE && edid->bytes[EDID_BLOCK_SIZE] == EXTENSION_BLOCK_MAP;
}

static void require_no_new_damage(const struct edid *original, const struct edid *edited,
				  bool may_mend)
{
	bool gained_map = has_block_map(edited) && !has_block_map(original);

	REQUIRE(edited->size >= original->size && edid_is_loadable(edited));
	for (size_t at = 0; at < edited->size; at += EDID_BLOCK_SIZE) {
		const uint8_t *block = edited->bytes + at;
		size_t from = gained_map && at > EDID_BLOCK_SIZE ? at - EDID_BLOCK_SIZE : at;
		const uint8_t *before = from < original->size ? original->bytes + from : NULL;

		if (before && memcmp(block, before, EDID_BLOCK_SIZE) == 0)
			continue;
		REQUIRE(sums_to_zero(block, EDID_BLOCK_SIZE));
		if (block[0] == EXTENSION_DISPLAYID)
			REQUIRE(displayid_is_intact(block) ==
					(!before || displayid_is_intact(before)) ||
				(may_mend && displayid_is_intact(block)));
	}
}

static void require_same_panel(const struct edid *original, const struct edid *edited)
{
	REQUIRE(memcmp(original->bytes, edited->bytes, BASE_DESCRIPTORS) == 0);
	REQUIRE(strlist_equal(&original->names, &edited->names));
	REQUIRE(original->width == edited->width && original->height == edited->height);
	REQUIRE(original->max_luminance == edited->max_luminance);
	REQUIRE(edid_driver_range(original, NULL, 0).max == edid_driver_range(edited, NULL, 0).max);
}

static bool may_change_with_floor(const struct edid *edid, size_t offset)
{
	const uint8_t *block = edid->bytes + offset - offset % EDID_BLOCK_SIZE;

	for (size_t i = 0; i < edid->n_floors; i++)
		if (edid->floors[i].offset == offset)
			return true;
	return offset % EDID_BLOCK_SIZE == BLOCK_CHECKSUM ||
	       (edid->limits_offset > 0 && offset == edid->limits_offset + LIMITS_FLAGS) ||
	       (block[0] == EXTENSION_DISPLAYID &&
		offset % EDID_BLOCK_SIZE == displayid_end(block));
}

static void require_floor(const struct edid *original, const struct edid *edited,
			  const struct edid_changes *changes)
{
	uint32_t floor =
		changes->floor > 0 ? changes->floor : edid_driver_range(original, NULL, 0).min;

	REQUIRE(edid_driver_range(edited, NULL, 0).min == floor);
	REQUIRE(edited->n_floors == original->n_floors);
	for (size_t i = 0; changes->floor > 0 && i < edited->n_floors; i++)
		REQUIRE(edited->bytes[edited->floors[i].offset] ==
			MIN(floor, edited->floors[i].max));

	if (changes->n_rates > 0)
		return;
	REQUIRE(edited->size == original->size);
	for (size_t at = 0; at < edited->size; at++)
		REQUIRE(edited->bytes[at] == original->bytes[at] ||
			may_change_with_floor(original, at));
}

static bool is_same_mode(const struct edid_mode *a, const struct edid_mode *b)
{
	return a->clock_khz == b->clock_khz && a->width == b->width && a->height == b->height &&
	       a->htotal == b->htotal && a->vtotal == b->vtotal && a->interlaced == b->interlaced &&
	       a->hfront == b->hfront && a->hsync == b->hsync && a->vfront == b->vfront &&
	       a->vsync == b->vsync;
}

static bool is_native(const struct edid *edid, const struct edid_mode *mode)
{
	return mode->width == edid->width && mode->height == edid->height && !mode->interlaced;
}

/* Without a profile, no figure is beyond the panel's own, but for a front porch from 60 Hz up. */
static void require_evidence(const struct edid *original, const struct edid_mode *mode)
{
	bool has_faster = false, has_slower = false, has_line = false;
	double hz = round(edid_mode_hz(mode));

	for (size_t i = 0; i < original->n_modes; i++) {
		const struct edid_mode *own = &original->modes[i];

		if (!is_native(original, own))
			continue;
		has_faster |= round(edid_mode_hz(own)) >= hz;
		has_slower |= round(edid_mode_hz(own)) <= hz;
		has_line |= own->htotal <= mode->htotal;
	}
	REQUIRE(has_faster && has_line);
	REQUIRE(has_slower || (hz >= 60 && original->n_floors > 0));
	REQUIRE(mode->clock_khz <= native_below(original, UINT32_MAX)->clock_khz ||
		native_at(original, (uint32_t)hz));
}

static void require_allowed(const struct edid_mode *mode, const struct profile *profile)
{
	const struct profile_timing *limits = &profile->timing;
	double hz = round(edid_mode_hz(mode));

	REQUIRE(hz >= profile->sync_range.min && hz <= profile->sync_range.max);
	REQUIRE(mode->height + mode->vfront + mode->vsync <= mode->vtotal);
	if (limits->basis != TIMING_TABLE)
		return;
	REQUIRE(mode->clock_khz >= limits->min_clock_khz &&
		mode->clock_khz <= limits->max_clock_khz);
	REQUIRE(mode->vtotal >= limits->min_vtotal && mode->vtotal <= limits->max_vtotal);
	REQUIRE(mode->htotal >= limits->min_htotal && mode->htotal <= limits->max_htotal);
}

static bool is_planned(const struct edid_changes *changes, const struct edid_mode *mode)
{
	for (size_t i = 0; i < changes->n_rates; i++)
		if (changes->rates[i] == round(edid_mode_hz(mode)))
			return true;
	return false;
}

/* The panel's own modes stay, in their order. The others are ours, or repeat the preferred one. */
static void require_modes(const struct edid *original, const struct edid *edited,
			  const struct edid_changes *changes, const struct profile *profile)
{
	size_t kept = 0;

	REQUIRE(edited->n_modes <= original->n_modes + changes->n_rates + 1);
	for (size_t i = 0; i < edited->n_modes; i++) {
		const struct edid_mode *mode = &edited->modes[i];

		if (kept < original->n_modes && is_same_mode(mode, &original->modes[kept]) &&
		    (!mode->ignored || original->modes[kept].ignored)) {
			kept++;
		} else if (!is_same_mode(mode, &original->modes[0])) {
			REQUIRE(is_planned(changes, mode) && is_native(original, mode));
			REQUIRE(!mode->ignored && edid_mode_is_sound(mode));
			if (profile->timing.basis == TIMING_NONE)
				require_evidence(original, mode);
			else
				require_allowed(mode, profile);
		}
	}
	REQUIRE(kept == original->n_modes);
}

/* An edit gives Linux no other rate to start in, unless it had none. */
static void require_preferred(const struct edid *original, const struct edid *edited)
{
	if (original->n_modes == 0 || original->modes[0].ignored)
		return;
	for (const struct edid_mode *mode = edited->modes; mode < edited->modes + edited->n_modes;
	     mode++) {
		bool was_preferred = edid_mode_hz(mode) == edid_mode_hz(&original->modes[0]);

		for (size_t i = 0; i < original->n_modes; i++)
			was_preferred |= original->modes[i].preferred_at > 0 &&
					 !original->modes[i].ignored &&
					 is_same_mode(mode, &original->modes[i]);
		REQUIRE(mode->ignored || mode->preferred_at == 0 || was_preferred);
	}
}

static bool offers_rate(const struct edid *edid, uint32_t hz)
{
	for (const struct edid_mode *mode = edid->modes; mode < edid->modes + edid->n_modes; mode++)
		if (is_native(edid, mode) && !mode->ignored && round(edid_mode_hz(mode)) == hz)
			return true;
	return false;
}

static void check_request(const struct edid *original, const struct profile *profile,
			  struct edid_changes *changes, uint32_t min, uint32_t hz)
{
	CLEANUP(edid_freep) struct edid *edited = NULL;
	struct edid_changes before = *changes;
	struct error error = { "" };
	int r = min > 0 ? edid_plan_range(original, NULL, profile, changes, min, hz, &error)
			: edid_plan_rate(original, profile, changes, hz, &error);

	if (r < 0) {
		REQUIRE(r == -ERANGE || r == -EOPNOTSUPP);
		REQUIRE(error.message[0] && is_printable(error.message));
		REQUIRE(changes->floor == before.floor && changes->n_rates == before.n_rates);
		return;
	}
	REQUIRE(changes->floor == (min > 0 ? min : before.floor));
	REQUIRE(min == 0 || (min >= profile->sync_range.min && hz <= profile->sync_range.max &&
			     hz > min + SYNC_SPAN_MIN));

	REQUIRE(edid_apply_changes(original, profile, changes, &edited, NULL) == 0);
	require_sound_edid(edited);
	REQUIRE(offers_rate(edited, hz));
	if (!offers_rate(original, hz) && hz <= RATE_HZ_MAX) {
		struct hz_range addable = edid_addable(original, profile, NULL);

		REQUIRE(hz >= addable.min && hz <= addable.max);
	}
	if (edid_equal(original, edited))
		return;
	require_no_new_damage(original, edited, changes->n_rates > 0);
	require_same_panel(original, edited);
	require_floor(original, edited, changes);
	require_modes(original, edited, changes, profile);
	require_preferred(original, edited);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	size_t edid_size = size - size % EDID_BLOCK_SIZE;
	CLEANUP(edid_freep) struct edid *original = NULL;
	AUTO_FREE uint8_t *bytes = NULL;
	struct edid_changes changes = { 0 };
	struct profile profile;

	if (edid_size == 0 || edid_size == size)
		return 0;
	bytes = malloc(edid_size);
	REQUIRE(bytes);
	mend_checksums(memcpy(bytes, data, edid_size), edid_size, data[edid_size]);
	if (edid_parse(bytes, edid_size, &original, NULL) < 0)
		return 0;

	profile = pick_profile(original, data[edid_size]);
	size = MIN(size, edid_size + 1 + REQUESTS_MAX * REQUEST_SIZE);
	for (size_t at = edid_size + 1; at + REQUEST_SIZE <= size; at += REQUEST_SIZE)
		check_request(original, &profile, &changes, data[at],
			      read_le16(data + at + 1) % 1024);
	return 0;
}
