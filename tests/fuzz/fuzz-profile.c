/* SPDX-License-Identifier: MIT */

/* The input is a profile, read on its own or, if its size is odd, over an earlier one. */
#include "lib/common/text.h"
#include "lib/model/brightness-value.h"
#include "tests/fuzz/fuzz.h"
#include "tests/unit/describe.h"

#define PATH "panel.ini"

static const struct profile earlier = {
	.name = "earlier",
	.matches = { { "ABC", 0x1234 } },
	.n_matches = 1,
	.min_duty = 1,
	.max_duty = 100,
	.pwm_range = { 200, 2000 },
	.features = { { FEATURE_OVERDRIVE, 40, true } },
	.n_features = 1,
	.undrivable_pins = UINT64_C(1) << 35,
};

static bool is_range(uint32_t min, uint32_t max)
{
	return min > 0 && min <= max;
}

static void require_sound_limits(const struct profile *profile)
{
	const struct profile_timing *timing = &profile->timing;

	/* A floor of 0 would be a dark screen. */
	REQUIRE(profile->min_duty > 0 && profile->min_duty <= profile->max_duty);
	REQUIRE(profile->max_duty <= 100);
	REQUIRE(is_range(profile->pwm_range.min, profile->pwm_range.max));
	REQUIRE(profile->nits >= 0 && profile->nits <= NITS_MAX && profile->watts >= 0);
	REQUIRE(profile->sync_range.max == 0 ||
		is_range(profile->sync_range.min, profile->sync_range.max));
	if (timing->basis != TIMING_TABLE)
		return;
	REQUIRE(is_range(timing->min_clock_khz, timing->max_clock_khz));
	REQUIRE(is_range(timing->min_vtotal, timing->max_vtotal));
	REQUIRE(is_range(timing->min_htotal, timing->max_htotal));
}

/* No feature lies on a ground pin, or on another's. */
static void require_sound_features(const struct profile *profile)
{
	uint64_t taken = profile->undrivable_pins;

	REQUIRE(profile->n_features <= PROFILE_FEATURES_MAX);
	for (size_t i = 0; i < profile->n_features; i++) {
		const struct profile_feature *feature = &profile->features[i];

		REQUIRE(feature_name_is_valid(feature->name));
		REQUIRE(profile_find_feature(profile, feature->name) == feature);
		REQUIRE(feature->pin >= 1 && feature->pin <= PROFILE_PINS_MAX);
		REQUIRE(!(taken >> feature->pin & 1));
		taken |= UINT64_C(1) << feature->pin;
	}
}

static void require_chosen_for_its_panels(struct profile *profile)
{
	struct profile_set set = { .profiles = profile, .count = 1 };

	REQUIRE(profile->n_matches >= 1 && profile->n_matches <= PROFILE_MATCHES_MAX);
	for (size_t i = 0; i < profile->n_matches; i++) {
		struct edid edid = { .product = profile->matches[i].product };
		char reason[MESSAGE_MAX];
		struct profile chosen;

		TEXT_SET(edid.vendor, "%s", profile->matches[i].vendor);
		REQUIRE(strspn(edid.vendor, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == 3);
		profile_choose(&set, &edid, NULL, &chosen, reason);
		REQUIRE(!chosen.generic && streq(chosen.name, profile->name));
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(strlist_clear) struct strlist twin_problems = { 0 };
	const struct profile *base = size % 2 ? &earlier : NULL;
	struct profile profile = { 0 }, twin = { 0 };
	AUTO_FREE uint8_t *saved = NULL;
	int r = profile_read(PATH, data, size, base, &profile, &problems);

	require_reported(r, &problems, PATH);
	REQUIRE((r >= 0) == (profile.name[0] != '\0'));
	if (r >= 0) {
		REQUIRE(is_printable(profile.name) && !streq(profile.name, PROFILE_GENERIC));
		require_sound_limits(&profile);
		require_sound_features(&profile);
		require_chosen_for_its_panels(&profile);
	}

	saved = as_notepad_saves(data, size, &size);
	if (!saved)
		return 0;
	REQUIRE(profile_read(PATH, saved, size, base, &twin, &twin_problems) == r);
	REQUIRE(strlist_equal(&problems, &twin_problems));
	REQUIRE(streq(describe_profile(&profile).text, describe_profile(&twin).text));
	return 0;
}
