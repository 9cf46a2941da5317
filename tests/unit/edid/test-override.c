/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/changes.h"
#include "lib/model/edid/timing.h"
#include "tests/unit/edid/sample.h"

static void timings_follow_the_datasheets(void **state)
{
	static const struct {
		const char *model;
		uint32_t hz, clock_khz, vtotal;
	} cases[] = {
		{ DA5_2, 120, 762960, 2338 }, { DA5_2, 90, 762960, 3117 },
		{ DA5_2, 48, 762960, 5844 },  { DA5_1, 48, 762960, 5844 },
		{ DA1_9, 120, 777410, 2382 }, { DA1_9, 80, 777410, 3573 },
		{ DA1_9, 79, 372180, 1732 },  { DA1_9, 72, 339200, 1732 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		AUTO_EDID struct edid *edid = edid_of(cases[i].model);
		struct profile profile = profile_of(cases[i].model);
		struct edid_mode mode;

		assert_int_equal(timing_derive(edid, &profile, cases[i].hz, &mode, NULL), 0);
		assert_int_equal(mode.clock_khz, cases[i].clock_khz);
		assert_int_equal(mode.vtotal, cases[i].vtotal);
		assert_int_equal(mode.vtotal - mode.vfront, edid->modes[1].vtotal - 3);
	}
}

static void every_allowed_rate_gets_a_mode_inside_the_limits(void **state)
{
	static const struct {
		const char *model;
		uint32_t min_hz, min_clock_khz, max_clock_khz, max_vtotal;
	} panels[] = {
		{ DA5_1, 48, 762960, 762960, 5844 },
		{ DA5_2, 48, 277440, 762960, 5844 },
		{ DA1_9, 60, 273200, 791500, 3600 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(panels); i++) {
		AUTO_EDID struct edid *edid = edid_of(panels[i].model);
		struct profile profile = profile_of(panels[i].model);

		for (uint32_t hz = 0; hz <= 300; hz++) {
			int expected = hz >= panels[i].min_hz && hz <= 165 ? 0 : -ERANGE;
			AUTO_EDID struct edid *edited = NULL;
			struct edid_changes changes = { 0 };
			const struct edid_mode *mode;

			assert_int_equal(edid_plan_rate(edid, &profile, &changes, hz, NULL),
					 expected);
			assert_int_equal(changes.n_rates, expected == 0 && hz != 60 && hz != 165);
			if (changes.n_rates == 0)
				continue;
			assert_int_equal(
				edid_apply_changes(edid, &profile, &changes, &edited, NULL), 0);
			mode = &edited->modes[2];
			assert_near(edid_mode_hz(mode), hz, 0.05);
			assert_in_range(mode->clock_khz, panels[i].min_clock_khz,
					panels[i].max_clock_khz);
			assert_in_range(mode->vtotal, 1700, panels[i].max_vtotal);
			assert_true(mode->width == 2560 && mode->htotal == 2720 &&
				    mode->height == 1600);
		}
	}
}

static void the_lowest_clock_is_made_up_for_by_blanking(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA1_9);
	struct profile profile = profile_of(DA1_9);
	struct edid_mode mode;
	struct error error;

	profile.sync_range.min = 20;
	assert_int_equal(timing_derive(edid, &profile, 40, &mode, NULL), 0);
	assert_int_equal(mode.clock_khz, 273200);
	assert_int_equal(mode.vtotal, 2511);
	assert_int_equal(timing_derive(edid, &profile, 24, &mode, &error), -ERANGE);
	assert_contains(error.message, "no timing for 24 Hz");
}

static void an_edid_without_timings_gives_no_mode(void **state)
{
	struct sample sample = sample_base();
	struct profile profile = profile_of(DA5_1);
	AUTO_EDID struct edid *edid = NULL;
	struct edid_mode mode;
	struct error error;

	memset(sample.bytes + SAMPLE_FIRST_TIMING, 0, SAMPLE_LIMITS - SAMPLE_FIRST_TIMING);
	edid = sample_parse_mended(&sample);
	assert_int_equal(timing_derive(edid, &profile, 120, &mode, &error), -EOPNOTSUPP);
	assert_contains(error.message, "no timing to derive");
}

static void ranges_outside_the_profile_are_refused(void **state)
{
	static const struct {
		const char *model;
		uint32_t min, max;
		const char *cause;
	} cases[] = {
		{ DA1_9, 48, 165, "outside the 60-165 Hz that MNG007DA1-9 allows" },
		{ DA5_2, 47, 165, "outside the 48-165 Hz" },
		{ DA5_2, 48, 166, "outside the 48-165 Hz" },
		{ DA5_2, 0, UINT32_MAX, "outside the 48-165 Hz" },
		{ DA5_2, 155, 165, "more than 10 Hz" },
		{ DA5_2, 165, 48, "reversed" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		AUTO_EDID struct edid *edid = edid_of(cases[i].model);
		struct profile profile = profile_of(cases[i].model);
		struct edid_changes changes = { .floor = 70 };
		struct error error;

		assert_int_equal(edid_plan_range(edid, NULL, &profile, &changes, cases[i].min,
						 cases[i].max, &error),
				 -ERANGE);
		assert_contains(error.message, cases[i].cause);
		assert_true(changes.floor == 70 && changes.n_rates == 0);
	}
}

static void a_ceiling_adds_its_mode_once(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA5_2), *edited = NULL;
	struct profile profile = profile_of(DA5_2);
	struct edid_changes changes = { 0 };

	assert_int_equal(edid_plan_range(edid, NULL, &profile, &changes, 154, 165, NULL), 0);
	assert_int_equal(edid_plan_range(edid, NULL, &profile, &changes, 48, 60, NULL), 0);
	assert_int_equal(changes.n_rates, 0);
	assert_int_equal(edid_plan_range(edid, NULL, &profile, &changes, 50, 120, NULL), 0);
	assert_int_equal(edid_plan_rate(edid, &profile, &changes, 120, NULL), 0);

	assert_int_equal(edid_apply_changes(edid, &profile, &changes, &edited, NULL), 0);
	assert_range(edid_driver_range(edited, NULL, 0), 50, 165);
	assert_int_equal(edited->n_modes, 3);
	assert_int_equal(timing_whole_hz(&edited->modes[2]), 120);
}

static void a_generic_panel_may_only_narrow(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA5_2);
	struct profile profile = generic_profile(edid);
	struct edid_changes changes = { 0 };
	struct error error;

	assert_int_equal(edid_plan_range(edid, NULL, &profile, &changes, 48, 165, &error), -ERANGE);
	assert_contains(error.message, "own 60-165 Hz, which can only be narrowed");
	assert_int_equal(changes.n_rates, 0);
	assert_int_equal(changes.floor, 0);

	assert_int_equal(edid_plan_range(edid, NULL, &profile, &changes, 70, 165, NULL), 0);
	assert_true(changes.floor == 70 && changes.n_rates == 0);
	assert_int_equal(edid_plan_range(edid, NULL, &profile, &changes, 80, 120, NULL), 0);
	assert_true(changes.floor == 80 && changes.n_rates == 1);
}

static void a_range_that_linux_would_not_use_is_refused(void **state)
{
	struct sample sample = sample_of(DA5_2);
	struct profile profile = profile_of(DA5_2);
	AUTO_EDID struct edid *edid = NULL;
	struct edid_changes changes = { 0 };
	struct error error;

	sample.bytes[SAMPLE_FEATURES] &= 0xfe;
	edid = sample_parse_mended(&sample);
	assert_int_equal(edid_plan_range(edid, NULL, &profile, &changes, 48, 165, &error),
			 -EOPNOTSUPP);
	assert_contains(error.message, "no adaptive-sync range");
}

static void the_number_of_modes_is_limited(void **state)
{
	AUTO_EDID struct edid *edid = edid_of(DA5_2);
	struct profile profile = profile_of(DA5_2);
	struct edid_changes changes = { 0 };
	struct error error;

	for (uint32_t i = 0; i < ADDED_RATES_MAX; i++)
		assert_int_equal(edid_plan_rate(edid, &profile, &changes, 100 + i, NULL), 0);
	assert_int_equal(edid_plan_rate(edid, &profile, &changes, 90, &error), -ERANGE);
	assert_contains(error.message, "at most 8 modes");
	assert_int_equal(changes.n_rates, ADDED_RATES_MAX);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(timings_follow_the_datasheets),
		cmocka_unit_test(every_allowed_rate_gets_a_mode_inside_the_limits),
		cmocka_unit_test(the_lowest_clock_is_made_up_for_by_blanking),
		cmocka_unit_test(an_edid_without_timings_gives_no_mode),
		cmocka_unit_test(ranges_outside_the_profile_are_refused),
		cmocka_unit_test(a_ceiling_adds_its_mode_once),
		cmocka_unit_test(a_generic_panel_may_only_narrow),
		cmocka_unit_test(a_range_that_linux_would_not_use_is_refused),
		cmocka_unit_test(the_number_of_modes_is_limited),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
