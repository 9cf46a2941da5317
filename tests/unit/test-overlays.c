/* SPDX-License-Identifier: MIT */
/* Rules above one another, holds, dimming, and what other programs only pass through. */
#include "daemon/policy/passing.h"
#include "tests/unit/panel-layers.h"

static struct layers layers;
static struct passing passing;
static double shown;

static int at_80(void **state)
{
	layers = start(NULL, true);
	passing = (struct passing){ 0 };
	layers_choose(&layers, LEVEL, shown = 80);
	layers_choose(&layers, SETTING_RATE, 120);
	rates = (struct rate_list){ { 60, 120, 165 }, 3 };
	full_nits = 500;
	return 0;
}

static struct settings values(const char *name, const char *text)
{
	struct settings settings = { 0 };

	assert_int_equal(rule_put(&settings, name, text, NULL), 0);
	return settings;
}

static void follow(void)
{
	layers_find(&layers, LEVEL, shown);
	layers_follow_stack(&layers);
	shown = layers_wanted(&layers, LEVEL);
}

static void begin(enum situation situation, const char *name, const char *text)
{
	struct settings rule = values(name, text);

	stack_set_rule(&stack, situation, &rule, &no_rule);
	stack_set_situation(&stack, situation, true);
	follow();
}

static void end(enum situation situation)
{
	stack_set_situation(&stack, situation, false);
	follow();
}

static void hold(struct overlay *overlay, const char *name, const char *text)
{
	*overlay = (struct overlay){ .kind = OVERLAY_HOLD, .values = values(name, text) };
	stack_push(&stack, overlay);
	stack_set_in_force(&stack, overlay, true);
	follow();
}

static void release(struct overlay *overlay)
{
	stack_remove(&stack, overlay);
	follow();
}

static void dim(double level)
{
	stack_dim(&stack, level);
	stack_set_in_force(&stack, &stack.dim, true);
	follow();
}

static bool write_outside(double level, bool follows_closely)
{
	struct outside_write write = { (uint32_t)shown, (uint32_t)level, shown, level,
				       follows_closely };

	shown = level;
	return passing_take_write(&passing, &layers, &write);
}

static void the_later_situation_wins_whatever_began_first(void **state)
{
	begin(SITUATION_GAME, SETTING_RATE, "max");
	begin(SITUATION_BATTERY, SETTING_RATE, "min");
	assert_wanted(&layers, SETTING_RATE, 165);
	assert_string_equal(layers_decide(&layers, SETTING_RATE).reason->name, "game");
	end(SITUATION_GAME);
	assert_wanted(&layers, SETTING_RATE, 60);
	end(SITUATION_BATTERY);
	assert_wanted(&layers, SETTING_RATE, 120);
	assert_null(layers_decide(&layers, SETTING_RATE).reason);
}

static void the_users_rule_outranks_the_configured_one_key_by_key(void **state)
{
	struct settings configured = values(LEVEL, "30"), user = values(SETTING_RATE, "165");

	assert_int_equal(rule_put(&configured, SETTING_RATE, "60", NULL), 0);
	stack_set_rule(&stack, SITUATION_BATTERY, &configured, &user);
	stack_set_situation(&stack, SITUATION_BATTERY, true);
	assert_wanted(&layers, LEVEL, 30);
	assert_wanted(&layers, SETTING_RATE, 165);
}

static void a_value_that_the_panel_lacks_leaves_the_layer_below(void **state)
{
	begin(SITUATION_BATTERY, SETTING_RATE, "60");
	begin(SITUATION_GAME, SETTING_RATE, "75");
	assert_wanted(&layers, SETTING_RATE, 60);
	begin(SITUATION_PERFORMANCE, LEVEL, "600nits");
	assert_wanted(&layers, LEVEL, 80);
	begin(SITUATION_PERFORMANCE, LEVEL, "450nits");
	assert_wanted(&layers, LEVEL, 90);
}

static void saving_power_never_raises_the_level(void **state)
{
	begin(SITUATION_AC, LEVEL, "40");
	stack_set_situation(&stack, SITUATION_AC, false);
	begin(SITUATION_BATTERY, LEVEL, "60");
	assert_wanted(&layers, LEVEL, 40);
	begin(SITUATION_LOW_BATTERY, LEVEL, "max");
	assert_wanted(&layers, LEVEL, 40);
	assert_saved(&layers, LEVEL, 80);
}

static void holds_end_in_any_order(void **state)
{
	struct overlay outer, inner;

	hold(&outer, LEVEL, "100");
	hold(&inner, LEVEL, "50");
	release(&outer);
	assert_wanted(&layers, LEVEL, 50);
	release(&inner);
	assert_wanted(&layers, LEVEL, 80);
}

static void a_choice_under_a_hold_ends_with_it_and_teaches_nothing(void **state)
{
	struct overlay game;

	layers_choose(&layers, SETTING_AMBIENT, true);
	hold(&game, LEVEL, "80");
	layers_choose(&layers, SETTING_AMBIENT_SHIFT, 12);
	layers_choose(&layers, LEVEL, shown = 95);
	begin(SITUATION_BATTERY, LEVEL, "30");
	assert_wanted(&layers, LEVEL, 95);
	assert_true(layers_decide(&layers, LEVEL).overruled);
	release(&game);
	assert_wanted(&layers, LEVEL, 30);
	assert_saved(&layers, LEVEL, 80);
	assert_unsaved(&layers, SETTING_AMBIENT_SHIFT);
}

static void a_choice_passes_a_higher_cap_that_was_not_reached(void **state)
{
	begin(SITUATION_BATTERY, LEVEL, "30");
	begin(SITUATION_LOW_BATTERY, LEVEL, "50");
	layers_choose(&layers, LEVEL, 70);
	assert_wanted(&layers, LEVEL, 70);
	assert_saved(&layers, LEVEL, 80);
}

static void a_held_sensor_leaves_the_chosen_level_alone(void **state)
{
	struct overlay reading;

	hold(&reading, SETTING_AMBIENT, "on");
	layers_sense(&layers, 15);
	assert_wanted(&layers, LEVEL, 15);
	release(&reading);
	assert_wanted(&layers, LEVEL, 80);
	assert_saved(&layers, LEVEL, 80);
}

static void a_held_self_test_ends_and_is_not_saved(void **state)
{
	struct overlay test;

	hold(&test, SELF_TEST, "on");
	layers_find(&layers, SELF_TEST, false);
	assert_wanted(&layers, SELF_TEST, true);
	release(&test);
	assert_wanted(&layers, SELF_TEST, false);
	assert_unsaved(&layers, SELF_TEST);
}

static void dimming_never_brightens_and_a_choice_under_it_lasts(void **state)
{
	dim(90);
	assert_wanted(&layers, LEVEL, 80);
	dim(10);
	dim(50);
	assert_wanted(&layers, LEVEL, 10);
	layers_choose(&layers, LEVEL, 60);
	assert_wanted(&layers, LEVEL, 60);
	assert_saved(&layers, LEVEL, 60);
}

static void a_level_that_is_written_back_leaves_no_trace(void **state)
{
	assert_true(write_outside(40, false));
	layers_choose(&layers, SETTING_AMBIENT_SHIFT, -30);
	assert_true(write_outside(35, false));
	begin(SITUATION_BATTERY, LEVEL, "30");
	assert_false(write_outside(80, false));
	assert_wanted(&layers, LEVEL, 80);
	assert_int_equal(layers.saved.count, 2);
	end(SITUATION_BATTERY);
	assert_wanted(&layers, LEVEL, 80);
	assert_saved(&layers, LEVEL, 80);
}

static void an_ended_rules_level_that_is_written_back_is_no_choice(void **state)
{
	begin(SITUATION_BATTERY, LEVEL, "30");
	assert_true(write_outside(10, false));
	end(SITUATION_BATTERY);
	assert_false(write_outside(30, false));
	assert_wanted(&layers, LEVEL, 80);
	assert_saved(&layers, LEVEL, 80);
}

static void a_rule_that_begins_within_anothers_fade_keeps_none_of_its_levels(void **state)
{
	assert_true(write_outside(70, false));
	assert_true(write_outside(60, true));
	begin(SITUATION_BATTERY, LEVEL, "30");
	assert_true(write_outside(50, true));
	end(SITUATION_BATTERY);
	assert_wanted(&layers, LEVEL, 80);
}

#define TEST(name) cmocka_unit_test_setup(name, at_80)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(the_later_situation_wins_whatever_began_first),
		TEST(the_users_rule_outranks_the_configured_one_key_by_key),
		TEST(a_value_that_the_panel_lacks_leaves_the_layer_below),
		TEST(saving_power_never_raises_the_level),
		TEST(holds_end_in_any_order),
		TEST(a_choice_under_a_hold_ends_with_it_and_teaches_nothing),
		TEST(a_choice_passes_a_higher_cap_that_was_not_reached),
		TEST(a_held_sensor_leaves_the_chosen_level_alone),
		TEST(a_held_self_test_ends_and_is_not_saved),
		TEST(dimming_never_brightens_and_a_choice_under_it_lasts),
		TEST(a_level_that_is_written_back_leaves_no_trace),
		TEST(an_ended_rules_level_that_is_written_back_is_no_choice),
		TEST(a_rule_that_begins_within_anothers_fade_keeps_none_of_its_levels),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
