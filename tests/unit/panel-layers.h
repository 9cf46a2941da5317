/* SPDX-License-Identifier: MIT */
/* The layers of one panel, under a stack of which there is only one. */
#pragma once

#include "daemon/policy/seen.h"
#include "tests/unit/testing.h"

#define LEVEL SETTING_BRIGHTNESS
#define OVERDRIVE SETTING_FEATURE_PREFIX FEATURE_OVERDRIVE
#define SELF_TEST SETTING_FEATURE_PREFIX FEATURE_SELF_TEST

#define assert_wanted(layers, name, value) assert_double(layers_wanted(layers, name), value)
#define assert_saved(layers, name, value) assert_double(settings_get(&(layers)->saved, name), value)
#define assert_unsaved(layers, name) assert_true(isnan(settings_get(&(layers)->saved, name)))

static const struct settings no_rule;
static struct stack stack;
static const struct rate_list no_rates;
static struct rate_list rates;
static double full_nits;

/* As the daemon does at its start. The stack is empty, and the panel's rates are unknown. */
static inline struct layers start(const struct settings *saved, bool restore)
{
	struct layers layers;

	stack = (struct stack){ 0 };
	stack_init(&stack);
	rates.count = 0;
	layers_init(&layers, saved, restore);
	layers.stack = &stack;
	layers.rates = &rates;
	layers.unconfirmed = &no_rates;
	layers.full_nits = &full_nits;
	return layers;
}

static inline void use_power(struct layers *layers, bool on_battery,
			     const struct settings *battery_rule, const struct settings *mains_rule)
{
	stack_set_rule(&stack, SITUATION_BATTERY, battery_rule, &no_rule);
	stack_set_rule(&stack, SITUATION_AC, mains_rule, &no_rule);
	stack_set_situation(&stack, SITUATION_BATTERY, on_battery);
	stack_set_situation(&stack, SITUATION_AC, !on_battery);
	layers_follow_stack(layers);
}
