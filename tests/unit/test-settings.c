/* SPDX-License-Identifier: MIT */
#include "daemon/policy/rules.h"
#include "tests/unit/testing.h"

#define OVERDRIVE SETTING_FEATURE_PREFIX FEATURE_OVERDRIVE
#define SELF_TEST SETTING_FEATURE_PREFIX FEATURE_SELF_TEST
#define PRINTED(name, value) setting_print(name, value, (char[VALUE_TEXT_MAX]){ 0 })

static const char *const numbers[] = { SETTING_BRIGHTNESS, SETTING_BATTERY_BRIGHTNESS,
				       SETTING_PWM_FREQUENCY, SETTING_RATE, SETTING_AMBIENT_SHIFT };
static const char *const switches[] = { SETTING_SYNC, SETTING_AMBIENT, OVERDRIVE, SELF_TEST,
					SETTING_FEATURE_PREFIX "abot" };

static double parsed(const char *name, const char *text)
{
	struct error error = { "" };
	double value = NAN;

	if (setting_parse(name, text, &value, &error) < 0)
		fail_msg("%s = %s: %s", name, text, error.message);
	return value;
}

static void assert_refused(const char *name, const char *text, const char *cause)
{
	struct error error = { "" };
	double value;

	if (setting_parse(name, text, &value, &error) >= 0)
		fail_msg("%s = %s was taken", name, text);
	assert_contains(error.message, cause);
}

static void each_number_parses_what_it_prints(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		const char *name = numbers[i];
		const struct setting_row *row = setting_find(name);

		assert_double(parsed(name, PRINTED(name, row->min)), row->min);
		assert_double(parsed(name, PRINTED(name, row->max)), row->max);
		for (int round = 0; round < 1000; round++) {
			double value = random_real(row->min, row->max);

			if (streq(name, SETTING_PWM_FREQUENCY))
				value = floor(value);
			assert_near(parsed(name, PRINTED(name, value)), value, 1e-6);
		}
	}
	assert_double(parsed(SETTING_AMBIENT_SHIFT, PRINTED(SETTING_AMBIENT_SHIFT, -1e-9)), 0);
}

static void numbers_are_printed_without_needless_zeros(void **state)
{
	assert_string_equal(PRINTED(SETTING_BRIGHTNESS, 0), "0");
	assert_string_equal(PRINTED(SETTING_BRIGHTNESS, 100), "100");
	assert_string_equal(PRINTED(SETTING_RATE, 59.95), "59.95");
}

static void each_number_is_held_to_its_range(void **state)
{
	char text[VALUE_TEXT_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		const struct setting_row *row = setting_find(numbers[i]);

		assert_refused(numbers[i], TEXT_SET(text, "%.0f", row->min - 1), "out of range");
		assert_refused(numbers[i], TEXT_SET(text, "%.0f", row->max + 1), "out of range");
		assert_refused(numbers[i], "nan", "nan");
	}
	assert_refused(SETTING_BRIGHTNESS, "+5", "step");
}

static void each_switch_prints_what_it_parses(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(switches); i++) {
		assert_string_equal(PRINTED(switches[i], parsed(switches[i], "off")), "off");
		assert_string_equal(PRINTED(switches[i], parsed(switches[i], "yes")), "on");
		assert_refused(switches[i], "maybe", "maybe");
	}
}

static void only_adaptive_sync_can_be_automatic(void **state)
{
	assert_double(parsed(SETTING_SYNC, "Auto"), SYNC_AUTO);
	assert_string_equal(PRINTED(SETTING_SYNC, SYNC_AUTO), "auto");
	assert_refused(SETTING_SYNC, "unknown", "on, off or auto");
	assert_refused(OVERDRIVE, "auto", "auto");
}

static void unknown_names_have_no_row(void **state)
{
	assert_null(setting_find(""));
	assert_null(setting_find(FEATURE_OVERDRIVE));
	assert_null(setting_find(SETTING_FEATURE_PREFIX));
	assert_null(setting_find(SETTING_FEATURE_PREFIX "a b"));
}

static void the_self_test_needs_its_own_permission(void **state)
{
	assert_string_equal(setting_find(SELF_TEST)->action, ACTION_SELF_TEST);
	assert_string_equal(setting_find(SELF_TEST "2")->action, ACTION_CHANGE_SETTINGS);
}

static void a_rule_names_a_switch_without_its_prefix(void **state)
{
	struct error error;
	char name[SETTING_NAME_MAX];

	assert_int_equal(rule_find_setting("overdrive", "[on-ac]", false, NULL, name, &error), 0);
	assert_string_equal(name, OVERDRIVE);
	assert_int_equal(rule_find_setting("self-test", "[on-ac]", false, NULL, name, &error),
			 -EINVAL);
	assert_contains(error.message,
			"[on-ac]; known: brightness, refresh, vrr, ambient, overdrive");
}

static void a_full_set_refuses_only_new_names(void **state)
{
	struct settings settings = { 0 };
	char name[SETTING_NAME_MAX];

	for (int i = 0; i < SETTINGS_MAX; i++)
		assert_int_equal(settings_put(&settings, TEXT_SET(name, "f%d", i), i), 0);
	assert_int_equal(settings_put(&settings, "more", 1), -E2BIG);
	assert_int_equal(settings_put(&settings, "more", NAN), 0);
	assert_int_equal(settings_put(&settings, "f1", 99), 0);
	assert_int_equal(settings_put(&settings, "f0", NAN), 0);
	assert_int_equal(settings_put(&settings, "more", 1), 0);

	assert_true(isnan(settings_get(&settings, "f0")));
	assert_double(settings_get(&settings, "f1"), 99);
	assert_double(settings_get(&settings, name), SETTINGS_MAX - 1);
}

static void sets_compare_by_what_they_name(void **state)
{
	struct settings one = { { { SETTING_RATE, .value = 60 }, { OVERDRIVE, .value = 0 } }, 2 };
	struct settings other = { { { OVERDRIVE, .value = 0 }, { SETTING_RATE, .value = 60 } }, 2 };

	assert_true(settings_equal(&one, &other));
	settings_put(&other, SETTING_SYNC, SYNC_OFF);
	assert_false(settings_equal(&one, &other) || settings_equal(&other, &one));
	settings_put(&other, OVERDRIVE, NAN);
	assert_false(settings_equal(&one, &other) || settings_equal(&other, &one));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_number_parses_what_it_prints),
		cmocka_unit_test(numbers_are_printed_without_needless_zeros),
		cmocka_unit_test(each_number_is_held_to_its_range),
		cmocka_unit_test(each_switch_prints_what_it_parses),
		cmocka_unit_test(only_adaptive_sync_can_be_automatic),
		cmocka_unit_test(unknown_names_have_no_row),
		cmocka_unit_test(the_self_test_needs_its_own_permission),
		cmocka_unit_test(a_rule_names_a_switch_without_its_prefix),
		cmocka_unit_test(a_full_set_refuses_only_new_names),
		cmocka_unit_test(sets_compare_by_what_they_name),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
