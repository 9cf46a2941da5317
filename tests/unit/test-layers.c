/* SPDX-License-Identifier: MIT */
#include "tests/unit/panel-layers.h"

#define assert_wants(layers, level, rate, overdrive)                                               \
	do {                                                                                       \
		assert_wanted(layers, LEVEL, level);                                               \
		assert_wanted(layers, SETTING_RATE, rate);                                         \
		assert_wanted(layers, OVERDRIVE, overdrive);                                       \
		assert_true(isnan(layers_wanted(layers, SETTING_SYNC)));                           \
	} while (0)

static const struct settings thrifty = {
	{ { LEVEL, .value = 40 }, { SETTING_RATE, .value = 60 }, { OVERDRIVE, .value = 0 } }, 3
};
static const struct settings lavish = { { { LEVEL, .value = 100 }, { SETTING_RATE, .value = 120 } },
					2 };

static void unplug(struct layers *layers)
{
	use_power(layers, true, &thrifty, &no_rule);
}

static void plug_in(struct layers *layers)
{
	use_power(layers, false, &no_rule, &no_rule);
}

static void restart(struct layers *layers, bool restore)
{
	struct settings saved = layers->saved;

	*layers = start(&saved, restore);
}

static struct layers chosen_at(double level)
{
	struct layers layers = start(NULL, true);

	layers_choose(&layers, LEVEL, level);
	layers_choose(&layers, SETTING_RATE, 165);
	layers_choose(&layers, OVERDRIVE, true);
	return layers;
}

static struct layers unplugged_at(double level)
{
	struct layers layers = chosen_at(level);

	unplug(&layers);
	return layers;
}

static void plugging_in_undoes_the_battery_rule(void **state)
{
	struct layers layers = unplugged_at(80);

	assert_wants(&layers, 40, 60, false);
	assert_saved(&layers, LEVEL, 80);
	plug_in(&layers);
	assert_wants(&layers, 80, 165, true);
}

static void the_mains_rule_wins_until_a_choice_and_is_not_saved(void **state)
{
	struct layers layers = unplugged_at(80);

	use_power(&layers, false, &no_rule, &lavish);
	assert_wants(&layers, 100, 120, true);
	assert_saved(&layers, LEVEL, 80);
	layers_choose(&layers, LEVEL, 70);
	assert_wants(&layers, 70, 120, true);
	assert_saved(&layers, LEVEL, 70);
	assert_saved(&layers, SETTING_RATE, 165);
}

static void a_choice_against_the_rule_lasts_until_mains(void **state)
{
	struct layers layers = unplugged_at(80);

	layers_choose(&layers, LEVEL, 90);
	assert_wants(&layers, 90, 60, false);
	plug_in(&layers);
	assert_wants(&layers, 80, 165, true);
	assert_saved(&layers, LEVEL, 80);
}

static void what_the_rule_did_not_change_is_not_undone(void **state)
{
	struct layers layers = unplugged_at(20);

	assert_wants(&layers, 20, 60, false);
	layers_choose(&layers, LEVEL, 70);
	plug_in(&layers);
	assert_wants(&layers, 70, 165, true);
}

static void a_rule_that_names_the_chosen_mode_changes_nothing(void **state)
{
	struct layers layers = start(NULL, true);

	layers_choose(&layers, SETTING_RATE, 59.951);
	unplug(&layers);
	assert_wanted(&layers, SETTING_RATE, 59.951);
}

static void the_devices_value_is_kept_only_for_a_rule_to_undo(void **state)
{
	struct layers layers = start(NULL, true);

	layers_find(&layers, SETTING_RATE, 165);
	assert_true(isnan(layers_wanted(&layers, SETTING_RATE)));
	assert_unsaved(&layers, SETTING_RATE);
	unplug(&layers);
	layers_find(&layers, SETTING_RATE, 165);
	layers_find(&layers, SETTING_RATE, 60);
	plug_in(&layers);
	assert_wanted(&layers, SETTING_RATE, 165);
	assert_saved(&layers, SETTING_RATE, 165);
}

static void a_restart_on_battery_does_not_save_the_rule(void **state)
{
	for (int restore = 0; restore < 2; restore++) {
		struct layers layers = unplugged_at(80);

		restart(&layers, restore);
		unplug(&layers);
		layers_find(&layers, LEVEL, 40);
		layers_find(&layers, SETTING_RATE, 60);
		plug_in(&layers);
		assert_saved(&layers, LEVEL, 80);
		assert_saved(&layers, SETTING_RATE, 165);
	}
}

static void a_rules_own_value_is_not_saved_from_the_device(void **state)
{
	for (int on_battery = 0; on_battery < 2; on_battery++) {
		struct layers layers = start(NULL, true);

		use_power(&layers, on_battery, &thrifty, &lavish);
		layers_find(&layers, SETTING_RATE, on_battery ? 60 : 120);
		assert_unsaved(&layers, SETTING_RATE);
	}
}

static void without_restore_nothing_is_wanted_and_nothing_is_lost(void **state)
{
	struct layers layers = chosen_at(80);

	restart(&layers, false);
	assert_true(isnan(layers_wanted(&layers, LEVEL)));
	layers_choose(&layers, SETTING_RATE, 60);
	assert_saved(&layers, LEVEL, 80);
	assert_saved(&layers, SETTING_RATE, 60);
}

static void a_lower_level_chosen_on_battery_outlasts_a_restart(void **state)
{
	struct layers layers = unplugged_at(80);

	layers_choose(&layers, LEVEL, 10);
	restart(&layers, true);
	unplug(&layers);
	assert_wanted(&layers, LEVEL, 10);
	plug_in(&layers);
	assert_wanted(&layers, LEVEL, 80);
	assert_unsaved(&layers, SETTING_BATTERY_BRIGHTNESS);
}

static void a_rules_level_is_not_secured_as_the_choice(void **state)
{
	struct layers layers = start(NULL, true);

	use_power(&layers, false, &no_rule, &lavish);
	layers_find(&layers, LEVEL, 55);
	layers_secure_level(&layers, 100);
	assert_saved(&layers, LEVEL, 55);
}

static void unplugging_does_not_raise_a_level_that_fell_short(void **state)
{
	struct layers layers = chosen_at(80);

	layers_find(&layers, LEVEL, 25);
	unplug(&layers);
	assert_wanted(&layers, LEVEL, 25);
	assert_saved(&layers, LEVEL, 80);
}

static void a_rules_level_does_not_stick_while_the_backlight_is_away(void **state)
{
	struct layers layers = unplugged_at(80);

	layers_find(&layers, LEVEL, 40);
	plug_in(&layers);
	unplug(&layers);
	plug_in(&layers);
	assert_wanted(&layers, LEVEL, 80);
}

static void the_battery_rule_caps_the_light_sensor(void **state)
{
	struct layers layers = unplugged_at(80);

	layers_sense(&layers, 10);
	assert_wants(&layers, 10, 60, false);
	layers_sense(&layers, 100);
	assert_wants(&layers, 40, 60, false);
	assert_saved(&layers, LEVEL, 100);
}

static void a_level_chosen_under_the_sensor_lifts_the_cap(void **state)
{
	struct layers layers = unplugged_at(80);

	layers_choose(&layers, SETTING_AMBIENT, true);
	layers_choose(&layers, LEVEL, 60);
	layers_sense(&layers, 70);
	assert_wanted(&layers, LEVEL, 70);
}

static void a_withdrawn_choice_wants_nothing(void **state)
{
	struct layers layers = chosen_at(80);

	layers_choose(&layers, SETTING_RATE, NAN);
	assert_true(isnan(layers_wanted(&layers, SETTING_RATE)));
	assert_unsaved(&layers, SETTING_RATE);
}

static void the_self_test_is_neither_saved_nor_restored(void **state)
{
	struct layers layers = start(&(struct settings){ { { SELF_TEST, .value = 1 } }, 1 }, true);

	layers_choose(&layers, SELF_TEST, true);
	assert_true(isnan(layers_wanted(&layers, SELF_TEST)));
	assert_unsaved(&layers, SELF_TEST);
}

static void a_change_that_nobody_asked_for_is_a_choice(void **state)
{
	struct layers layers = chosen_at(80);

	layers_ask(&layers, SETTING_RATE, 60);
	layers_ask(&layers, SETTING_SYNC, SYNC_ON);
	assert_true(layers_see(&layers, SETTING_RATE, 120));
	assert_saved(&layers, SETTING_RATE, 120);

	layers_answer(&layers, SETTING_RATE, NAN);
	assert_true(layers_see(&layers, SETTING_RATE, 60));
	assert_saved(&layers, SETTING_RATE, 60);
}

static void a_report_of_the_same_mode_is_no_choice(void **state)
{
	struct layers layers = start(NULL, true);

	layers_find(&layers, SETTING_RATE, 59.951);
	assert_true(layers_see(&layers, SETTING_RATE, 59.95));
	assert_unsaved(&layers, SETTING_RATE);
}

static void a_rule_applied_after_its_end_is_undone(void **state)
{
	struct layers layers = unplugged_at(80);

	layers_ask(&layers, SETTING_RATE, 60);
	layers_answer(&layers, SETTING_SYNC, NAN);
	plug_in(&layers);
	assert_false(layers_see(&layers, SETTING_RATE, 60));
	assert_wanted(&layers, SETTING_RATE, 165);
	assert_saved(&layers, SETTING_RATE, 165);
}

static void each_late_result_of_a_flapping_charger_is_ours(void **state)
{
	static const double asked[] = { 60, 120, 60, 120 };
	struct layers layers = chosen_at(80);

	for (size_t i = 0; i < ARRAY_SIZE(asked); i++)
		layers_ask(&layers, SETTING_RATE, asked[i]);
	for (size_t i = 0; i < ARRAY_SIZE(asked); i++)
		assert_false(layers_see(&layers, SETTING_RATE, asked[i]));
	assert_saved(&layers, SETTING_RATE, 165);
	assert_true(layers_see(&layers, SETTING_RATE, 60));
}

static void an_answer_leaves_an_earlier_request_open(void **state)
{
	struct layers layers = chosen_at(80);

	layers_ask(&layers, SETTING_RATE, 60);
	layers_ask(&layers, SETTING_RATE, 60);
	layers_answer(&layers, SETTING_RATE, 60);
	assert_false(layers_see(&layers, SETTING_RATE, 60));
}

static void a_failed_request_that_happens_after_all_is_undone(void **state)
{
	struct layers layers = start(NULL, true);

	layers_find(&layers, SETTING_RATE, 165);
	layers_ask(&layers, SETTING_RATE, 120);
	assert_false(layers_see(&layers, SETTING_RATE, 120));
	assert_wanted(&layers, SETTING_RATE, 165);
	assert_unsaved(&layers, SETTING_RATE);
}

static void the_newest_requests_are_remembered(void **state)
{
	struct layers layers = chosen_at(80);

	for (int hz = 1; hz <= 3 * LAYERS_ASKED_MAX; hz++)
		layers_ask(&layers, SETTING_RATE, hz);
	for (int hz = 2 * LAYERS_ASKED_MAX + 1; hz <= 3 * LAYERS_ASKED_MAX; hz++)
		assert_false(layers_see(&layers, SETTING_RATE, hz));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(plugging_in_undoes_the_battery_rule),
		cmocka_unit_test(the_mains_rule_wins_until_a_choice_and_is_not_saved),
		cmocka_unit_test(a_choice_against_the_rule_lasts_until_mains),
		cmocka_unit_test(what_the_rule_did_not_change_is_not_undone),
		cmocka_unit_test(a_rule_that_names_the_chosen_mode_changes_nothing),
		cmocka_unit_test(the_devices_value_is_kept_only_for_a_rule_to_undo),
		cmocka_unit_test(a_restart_on_battery_does_not_save_the_rule),
		cmocka_unit_test(a_rules_own_value_is_not_saved_from_the_device),
		cmocka_unit_test(without_restore_nothing_is_wanted_and_nothing_is_lost),
		cmocka_unit_test(a_lower_level_chosen_on_battery_outlasts_a_restart),
		cmocka_unit_test(a_rules_level_is_not_secured_as_the_choice),
		cmocka_unit_test(unplugging_does_not_raise_a_level_that_fell_short),
		cmocka_unit_test(a_rules_level_does_not_stick_while_the_backlight_is_away),
		cmocka_unit_test(the_battery_rule_caps_the_light_sensor),
		cmocka_unit_test(a_level_chosen_under_the_sensor_lifts_the_cap),
		cmocka_unit_test(a_withdrawn_choice_wants_nothing),
		cmocka_unit_test(the_self_test_is_neither_saved_nor_restored),
		cmocka_unit_test(a_change_that_nobody_asked_for_is_a_choice),
		cmocka_unit_test(a_report_of_the_same_mode_is_no_choice),
		cmocka_unit_test(a_rule_applied_after_its_end_is_undone),
		cmocka_unit_test(each_late_result_of_a_flapping_charger_is_ours),
		cmocka_unit_test(an_answer_leaves_an_earlier_request_open),
		cmocka_unit_test(a_failed_request_that_happens_after_all_is_undone),
		cmocka_unit_test(the_newest_requests_are_remembered),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
