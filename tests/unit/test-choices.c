/* SPDX-License-Identifier: MIT */
#include "daemon/choices.h"
#include "tests/unit/testing.h"

#define LEVEL SETTING(SETTING_BRIGHTNESS)
#define RATE SETTING(SETTING_RATE)
#define OVERDRIVE FEATURE_SETTING(FEATURE_OVERDRIVE)

static const struct settings no_rule;
static const struct settings thrifty = {
	.has_brightness = true,
	.brightness = 40,
	.rate = 60,
	.features = { { FEATURE_OVERDRIVE, CHOICE_OFF } },
	.n_features = 1,
};

static struct choices unplugged_at(double level)
{
	struct choices choices = { 0 };

	choices_choose(&choices, LEVEL, level);
	choices_choose(&choices, RATE, 165);
	choices_choose(&choices, OVERDRIVE, true);
	choices_use_battery(&choices, &thrifty);
	return choices;
}

static void assert_wants(const struct choices *choices, double level, double rate, bool overdrive)
{
	assert_double(choices_wanted(choices, LEVEL), level);
	assert_double(choices_wanted(choices, RATE), rate);
	assert_double(choices_wanted(choices, OVERDRIVE), overdrive);
	assert_true(isnan(choices_wanted(choices, SETTING(SETTING_VRR))));
}

static void plugging_in_undoes_the_battery_rule(void **state)
{
	struct choices choices = unplugged_at(80);

	assert_wants(&choices, 40, 60, false);
	assert_double(choices.saved.brightness, 80);
	choices_use_mains(&choices, &no_rule);
	assert_wants(&choices, 80, 165, true);
}

static void the_mains_rule_wins_and_is_not_saved(void **state)
{
	struct choices choices = unplugged_at(80);

	choices_use_mains(&choices,
			  &(struct settings){ .has_brightness = true, .brightness = 100 });
	assert_wants(&choices, 100, 165, true);
	assert_double(choices.saved.brightness, 80);
}

static void a_choice_against_the_rule_lasts_until_mains(void **state)
{
	struct choices choices = unplugged_at(80);

	choices_choose(&choices, LEVEL, 90);
	assert_wants(&choices, 90, 60, false);
	choices_use_mains(&choices, &no_rule);
	assert_wants(&choices, 80, 165, true);
	assert_double(choices.saved.brightness, 80);
}

static void what_the_rule_did_not_change_is_not_undone(void **state)
{
	struct choices choices = unplugged_at(20);

	assert_wants(&choices, 20, 60, false);
	choices_choose(&choices, LEVEL, 70);
	choices_use_mains(&choices, &no_rule);
	assert_wants(&choices, 70, 165, true);
}

static void the_devices_value_is_kept_only_for_a_rule_to_undo(void **state)
{
	struct choices choices = { 0 };

	assert_false(choices_observe(&choices, RATE, 165));
	choices_use_battery(&choices, &thrifty);
	assert_true(choices_observe(&choices, RATE, 165));
	assert_false(choices_observe(&choices, RATE, 60));
	choices_use_mains(&choices, &no_rule);
	assert_double(choices_wanted(&choices, RATE), 165);
}

static void the_battery_rule_caps_the_light_sensor(void **state)
{
	struct choices choices = unplugged_at(80);

	choices_follow_level(&choices, 10);
	assert_wants(&choices, 10, 60, false);
	choices_follow_level(&choices, 100);
	assert_wants(&choices, 40, 60, false);
	assert_double(choices.saved.brightness, 100);
}

static void a_withdrawn_choice_wants_nothing(void **state)
{
	struct choices choices = unplugged_at(80);

	choices_use_mains(&choices, &no_rule);
	choices_choose(&choices, RATE, NAN);
	assert_true(isnan(choices_wanted(&choices, RATE)));
	assert_double(choices.saved.rate, 0);
}

static void rules_compare_by_what_they_name(void **state)
{
	struct settings other = thrifty;

	assert_true(rule_is_empty(&no_rule) && !rule_is_empty(&thrifty));
	assert_true(rule_equal(&other, &thrifty));
	other.vrr = CHOICE_OFF;
	assert_false(rule_equal(&other, &thrifty) || rule_equal(&thrifty, &other));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(plugging_in_undoes_the_battery_rule),
		cmocka_unit_test(the_mains_rule_wins_and_is_not_saved),
		cmocka_unit_test(a_choice_against_the_rule_lasts_until_mains),
		cmocka_unit_test(what_the_rule_did_not_change_is_not_undone),
		cmocka_unit_test(the_devices_value_is_kept_only_for_a_rule_to_undo),
		cmocka_unit_test(the_battery_rule_caps_the_light_sensor),
		cmocka_unit_test(a_withdrawn_choice_wants_nothing),
		cmocka_unit_test(rules_compare_by_what_they_name),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
