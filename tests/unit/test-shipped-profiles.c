/* SPDX-License-Identifier: MIT */

/* The expected values are the datasheets'. */
#include "lib/files/profile-files.h"
#include "tests/unit/describe.h"
#include "tests/unit/testing.h"

static struct profile_set shipped;

static int load_shipped(void **state)
{
	char path[PATH_MAX];

	if (setenv("PANELD_PROFILE_PATH", source_path(path, "profiles"), 1) < 0)
		return -1;
	return profile_files_load(&shipped);
}

static int free_shipped(void **state)
{
	profile_set_clear(&shipped);
	return 0;
}

static struct edid *datasheet_edid(const char *model)
{
	char name[64];
	AUTO_FREE char *text = read_source_file(TEXT_SET(name, "tests/data/edid/%s.hex", model));
	struct edid *edid = NULL;

	assert_int_equal(edid_parse_file(text, strlen(text), &edid, NULL), 0);
	return edid;
}

static void assert_datasheet_gets(const char *model, const char *expected)
{
	CLEANUP(edid_freep) struct edid *edid = datasheet_edid(model);
	char reason[MESSAGE_MAX];
	struct profile profile;

	profile_choose(&shipped, edid, NULL, &profile, reason);
	assert_false(profile.generic);
	assert_string_equal(describe_profile(&profile).text, expected);
}

/* A panel that has the DA5-1's name and timings, and another identity. */
static struct profile choose_for(const struct profile_set *set, const char *vendor,
				 uint16_t product, const char *expected_reason)
{
	CLEANUP(edid_freep) struct edid *edid = datasheet_edid("MNG007DA5-1");
	char reason[MESSAGE_MAX];
	struct profile profile;

	TEXT_SET(edid->vendor, "%s", vendor);
	edid->product = product;
	profile_choose(set, edid, NULL, &profile, reason);
	assert_contains(reason, expected_reason);
	return profile;
}

static void every_shipped_file_is_valid(void **state)
{
	assert_no_problem(&shipped.problems);
	assert_true(shipped.count >= 3);
}

static void no_panel_is_claimed_twice(void **state)
{
	for (size_t i = 0; i < shipped.count; i++)
		for (size_t j = 0; j < shipped.profiles[i].n_matches; j++) {
			const struct profile_match *match = &shipped.profiles[i].matches[j];

			assert_string_equal(
				choose_for(&shipped, match->vendor, match->product, "it lists")
					.name,
				shipped.profiles[i].name);
		}
}

static void da5_1_is_as_its_datasheet_says(void **state)
{
	assert_datasheet_gets("MNG007DA5-1",
			      "MNG007DA5-1 CSO:1632 CSW:1632 duty=1-100 pwm=200-2000 nits=300 "
			      "watts=3.5 sync=48-165 timing=edid overdrive@40:low "
			      "self-test@22:high abot@23:low apolc@31:high never@35");
}

static void da5_2_is_as_its_datasheet_says(void **state)
{
	assert_datasheet_gets("MNG007DA5-2",
			      "MNG007DA5-2 CSW:1652 duty=1-100 pwm=200-2000 nits=500 watts=4.63 "
			      "sync=48-165 khz=277440-762960 lines=1700-5844 line-length=2720-2720 "
			      "overdrive@40:high self-test@22:high never@23 never@31 never@35");
}

static void da1_9_is_as_its_datasheet_says(void **state)
{
	assert_datasheet_gets("MNG007DA1-9",
			      "MNG007DA1-9 CSO:160B duty=1-100 pwm=200-2000 nits=500 watts=4.63 "
			      "sync=60-165 khz=273200-791500 lines=1640-3600 line-length=2640-4560 "
			      "overdrive@40:high self-test@22:high never@23 never@31 never@35");
}

static void look_alikes_get_the_generic_profile(void **state)
{
	static const struct profile_match look_alikes[] = {
		{ "CMN", 0x160b }, { "CSW", 0x160b }, { "CSO", 0x1652 },
		{ "CSW", 0x1633 }, { "CSW", 0x3216 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(look_alikes); i++) {
		struct profile profile = choose_for(&shipped, look_alikes[i].vendor,
						    look_alikes[i].product, "no profile lists");

		assert_true(profile.generic);
		assert_string_equal(describe_profile(&profile).text,
				    "generic duty=1-100 pwm=200-2000 nits=0 watts=0 sync=48-165");
	}
}

static void the_generic_profile_takes_what_the_edid_states(void **state)
{
	CLEANUP(edid_freep) struct edid *edid = datasheet_edid("MNG007DA1-9");
	char reason[MESSAGE_MAX];
	struct profile profile;

	profile_choose(&(struct profile_set){ 0 }, edid, NULL, &profile, reason);
	assert_string_equal(reason, "no profile lists vendor CSO with product 0x160B");
	assert_true(profile.sync_range.min == 60 && profile.sync_range.max == 165);
	assert_true(profile.nits > 0 && profile.nits == edid->max_luminance);
}

static void a_panel_without_an_edid_gets_a_floor_and_no_pins(void **state)
{
	char reason[MESSAGE_MAX];
	struct profile profile;

	profile_choose(&shipped, NULL, NULL, &profile, reason);
	assert_contains(reason, "no readable EDID");
	assert_string_equal(describe_profile(&profile).text,
			    "generic duty=1-100 pwm=200-2000 nits=0 watts=0 sync=0-0");
}

static void the_last_profile_that_lists_a_panel_wins(void **state)
{
	struct profile two[] = {
		{ .name = "shipped", .matches = { { "ABC", 1 } }, .n_matches = 1 },
		{ .name = "local", .matches = { { "DEF", 2 }, { "ABC", 1 } }, .n_matches = 2 },
	};
	struct profile_set set = { .profiles = two, .count = ARRAY_SIZE(two) };

	assert_string_equal(choose_for(&set, "ABC", 1, "vendor ABC with product 0x0001").name,
			    "local");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_shipped_file_is_valid),
		cmocka_unit_test(no_panel_is_claimed_twice),
		cmocka_unit_test(da5_1_is_as_its_datasheet_says),
		cmocka_unit_test(da5_2_is_as_its_datasheet_says),
		cmocka_unit_test(da1_9_is_as_its_datasheet_says),
		cmocka_unit_test(look_alikes_get_the_generic_profile),
		cmocka_unit_test(the_generic_profile_takes_what_the_edid_states),
		cmocka_unit_test(a_panel_without_an_edid_gets_a_floor_and_no_pins),
		cmocka_unit_test(the_last_profile_that_lists_a_panel_wins),
	};

	return cmocka_run_group_tests(tests, load_shipped, free_shipped);
}
