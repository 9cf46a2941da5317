/* SPDX-License-Identifier: MIT */
#include "daemon/choices.h"

#include <math.h>

#include "lib/model/rates.h"

static double choice_value(enum choice choice)
{
	if (choice == CHOICE_NONE)
		return NAN;
	return choice == CHOICE_ON ? 1 : 0;
}

static double get(const struct settings *settings, struct setting setting)
{
	switch (setting.kind) {
	case SETTING_BRIGHTNESS:
		return settings->has_brightness ? settings->brightness : NAN;
	case SETTING_RATE:
		return settings->rate > 0 ? settings->rate : NAN;
	case SETTING_VRR:
		return choice_value(settings->vrr);
	default:
		return choice_value(settings_feature(settings, setting.feature));
	}
}

static void put(struct settings *settings, struct setting setting, double value)
{
	enum choice choice = isnan(value) ? CHOICE_NONE : choice_of(value != 0);

	switch (setting.kind) {
	case SETTING_BRIGHTNESS:
		settings->has_brightness = !isnan(value);
		settings->brightness = isnan(value) ? 0 : value;
		break;
	case SETTING_RATE:
		settings->rate = isnan(value) ? 0 : value;
		break;
	case SETTING_VRR:
		settings->vrr = choice;
		break;
	default:
		/* There is room for twice the features that a profile can have. */
		if (choice != CHOICE_NONE || !isnan(get(settings, setting)))
			(void)settings_set_feature(settings, setting.feature, choice);
	}
}

/* Walks the settings that have a value. Start with *index at 0. */
static bool next_named(const struct settings *settings, size_t *index, struct setting *ret)
{
	while (*index < SETTING_FEATURE + settings->n_features) {
		size_t i = (*index)++;

		if (i < SETTING_FEATURE)
			*ret = SETTING((enum setting_kind)i);
		else
			*ret = FEATURE_SETTING(settings->features[i - SETTING_FEATURE].name);
		if (!isnan(get(settings, *ret)))
			return true;
	}
	return false;
}

static bool battery_prevails(const struct choices *choices, struct setting setting)
{
	double base = get(&choices->base, setting), battery = get(&choices->battery, setting);

	if (isnan(base) || isnan(battery))
		return !isnan(battery);
	if (setting.kind == SETTING_BRIGHTNESS)
		return choices->battery_level_by_hand || battery < base;
	if (setting.kind == SETTING_RATE)
		return fabs(battery - base) > RATE_TOLERANCE_HZ;
	return battery != base;
}

double choices_wanted(const struct choices *choices, struct setting setting)
{
	return get(battery_prevails(choices, setting) ? &choices->battery : &choices->base,
		   setting);
}

void choices_choose(struct choices *choices, struct setting setting, double value)
{
	bool until_mains = !isnan(value) && battery_prevails(choices, setting);

	put(&choices->battery, setting, until_mains ? value : NAN);
	if (!until_mains) {
		put(&choices->base, setting, value);
		put(&choices->saved, setting, value);
	}
	if (setting.kind == SETTING_BRIGHTNESS) {
		choices->battery_level_by_hand = until_mains;
		choices->saved.battery_brightness =
			until_mains ? fmax(value, UNATTENDED_LEVEL_MIN) : 0;
	}
}

bool choices_observe(struct choices *choices, struct setting setting, double value)
{
	if (isnan(get(&choices->battery, setting)) || !isnan(get(&choices->base, setting)))
		return false;
	put(&choices->base, setting, value);
	/* A restart on battery must not take the rule's value for the one to go back to. */
	put(&choices->saved, setting, value);
	return true;
}

void choices_follow_level(struct choices *choices, double level)
{
	if (choices->battery_level_by_hand)
		choices_lift_level_cap(choices);
	settings_set_brightness(&choices->base, level);
	settings_set_brightness(&choices->saved, level);
}

void choices_lift_level_cap(struct choices *choices)
{
	choices->battery.has_brightness = false;
	choices->saved.battery_brightness = 0;
	choices->battery_level_by_hand = false;
}

void choices_use_battery(struct choices *choices, const struct settings *rule)
{
	/* The rule applies anew after a restart, but must not raise a level chosen below it. */
	double before_restart = TAKE(choices->base.battery_brightness, 0);

	choices->battery = *rule;
	choices->battery_level_by_hand = false;
	if (before_restart > 0)
		choices->battery.brightness = fmin(rule->brightness, before_restart);
}

void choices_use_mains(struct choices *choices, const struct settings *rule)
{
	struct setting setting;

	choices_use_battery(choices, &(struct settings){ 0 });
	choices->saved.battery_brightness = 0;
	for (size_t i = 0; next_named(rule, &i, &setting);)
		put(&choices->base, setting, get(rule, setting));
}

static bool rule_is_within(const struct settings *part, const struct settings *whole)
{
	struct setting setting;

	for (size_t i = 0; next_named(part, &i, &setting);)
		if (get(part, setting) != get(whole, setting))
			return false;
	return true;
}

bool rule_is_empty(const struct settings *rule)
{
	return rule_is_within(rule, &(struct settings){ 0 });
}

bool rule_equal(const struct settings *a, const struct settings *b)
{
	return rule_is_within(a, b) && rule_is_within(b, a);
}
