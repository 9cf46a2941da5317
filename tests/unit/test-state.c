/* SPDX-License-Identifier: MIT */
#include "daemon/policy/state.h"
#include "lib/common/ini-file.h"
#include "lib/model/brightness.h"
#include "tests/unit/describe.h"
#include "tests/unit/testing.h"

#define HEADER "[state]\nversion = 1\n"

static struct state read_valid(const char *text)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct state saved;
	int r = state_read("f", text, strlen(text), &saved, &problems);

	assert_no_problem(&problems);
	assert_int_equal(r, 0);
	return saved;
}

static struct state save_and_read(const struct state *saved)
{
	AUTO_FREE char *text = NULL;

	assert_int_equal(state_format(saved, &text), 0);
	assert_true(strlen(text) <= INI_FILE_MAX);
	return read_valid(text);
}

static void assert_corrupt(const char *text, const char *place, const char *cause)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct state saved;

	assert_int_equal(state_read("f", text, strlen(text), &saved, &problems), -EINVAL);
	assert_one_problem(&problems, place, cause);
	assert_int_equal(saved.count, 0);
}

static void assert_panel(const struct state *saved, const char *id, const char *expected)
{
	assert_non_null(state_find(saved, id));
	assert_string_equal(describe_settings(state_find(saved, id)).text, expected);
}

static void put_brightness(struct state *saved, const char *id, double level)
{
	struct settings settings = { 0 };

	assert_int_equal(settings_put(&settings, SETTING_BRIGHTNESS, level), 0);
	assert_int_equal(state_put(saved, id, &settings), 0);
}

/* Users have such files. Never edit this one: add another for a new version. */
static void a_file_of_version_1_is_read(void **state)
{
	AUTO_FREE char *text = read_source_file("tests/data/state-version-1.ini");
	CLEANUP(state_clear) struct state saved = read_valid(text);

	assert_int_equal(saved.count, 3);
	assert_panel(&saved, "CSW1632",
		     "ambient=off ambient-shift=-12.25 brightness=37.5 feature.abot=off "
		     "feature.overdrive=on pwm-frequency=1000 refresh=165 vrr=on");
	assert_panel(&saved, "CSW1632_2", "brightness=0.392157 refresh=59.951");
	assert_panel(&saved, "unknown", "brightness=100");
	assert_null(state_find(&saved, "CSW1652"));
}

static void an_empty_state_is_saved_and_read(void **state)
{
	assert_int_equal(save_and_read(&(struct state){ 0 }).count, 0);
}

static struct settings random_settings(void)
{
	const struct setting all[] = {
		{ SETTING_BRIGHTNESS, .value = random_between(0, 10000) / 100.0 },
		{ SETTING_BATTERY_BRIGHTNESS, .value = random_between(1, 4) * 12.5 },
		{ SETTING_PWM_FREQUENCY, .value = random_between(200, 2000) },
		{ SETTING_RATE, .value = random_between(24000, 500000) / 1000.0 },
		{ SETTING_SYNC, .value = random_between(SYNC_OFF, SYNC_AUTO) },
		{ SETTING_AMBIENT, .value = random_between(0, 1) },
		{ SETTING_AMBIENT_SHIFT, .value = random_between(0, 800) / 4.0 - 100 },
		{ "feature.abot", .value = random_between(0, 1) },
		{ "feature.overdrive", .value = random_between(0, 1) },
	};
	struct settings settings = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		if (random_between(0, 1) || i == ARRAY_SIZE(all) - 1)
			assert_int_equal(settings_put(&settings, all[i].name, all[i].value), 0);
	return settings;
}

static void what_is_saved_is_read_back(void **state)
{
	static const char *const ids[] = { "CSW1632", "CSW1632_2", "CSO160B", "unknown" };
	CLEANUP(state_clear) struct state saved = { 0 };

	for (int round = 0; round < 500; round++) {
		CLEANUP(state_clear) struct state again = { 0 };
		struct settings settings = random_settings();

		assert_int_equal(state_put(&saved, ids[random_between(0, 3)], &settings), 0);
		again = save_and_read(&saved);
		assert_int_equal(again.count, saved.count);
		for (size_t i = 0; i < saved.count; i++)
			assert_panel(&again, saved.panels[i].id,
				     describe_settings(&saved.panels[i].settings).text);
	}
}

static void no_reboot_dims_the_screen(void **state)
{
	for (int round = 0; round < 2000; round++) {
		struct brightness_scale scale = { .full_raw = random_between(7, 1000000),
						  .max = 100 };
		uint32_t raw = random_between(1, scale.full_raw);
		CLEANUP(state_clear) struct state saved = { 0 };
		CLEANUP(state_clear) struct state again = { 0 };

		put_brightness(&saved, "CSW1632", brightness_from_raw(&scale, raw));
		again = save_and_read(&saved);
		assert_int_equal(
			brightness_to_raw(&scale, settings_get(state_find(&again, "CSW1632"),
							       SETTING_BRIGHTNESS)),
			raw);
	}
}

static void a_file_needs_a_version(void **state)
{
	assert_corrupt("", "f: ", "no version");
}

static void a_later_version_is_named_as_such(void **state)
{
	assert_corrupt("[state]\nversion = 2\n[panel A]\ncolour = on\n", "f: ", "later release");
}

static void the_panel_unchanged_for_longest_is_forgotten(void **state)
{
	CLEANUP(state_clear) struct state saved = { 0 };
	CLEANUP(state_clear) struct state again = { 0 };
	char id[PANEL_ID_MAX];

	for (int i = 0; i < STATE_PANELS_MAX; i++)
		put_brightness(&saved, TEXT_SET(id, "ABC%04d", i), i);
	put_brightness(&saved, "ABC0000", 99);
	again = save_and_read(&saved);
	put_brightness(&again, "CSW1632", 40);

	assert_int_equal(again.count, STATE_PANELS_MAX);
	assert_null(state_find(&again, "ABC0001"));
	assert_panel(&again, "ABC0000", "brightness=99");
	assert_panel(&again, "CSW1632", "brightness=40");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_file_of_version_1_is_read),
		cmocka_unit_test(an_empty_state_is_saved_and_read),
		cmocka_unit_test(what_is_saved_is_read_back),
		cmocka_unit_test(no_reboot_dims_the_screen),
		cmocka_unit_test(a_file_needs_a_version),
		cmocka_unit_test(a_later_version_is_named_as_such),
		cmocka_unit_test(the_panel_unchanged_for_longest_is_forgotten),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
