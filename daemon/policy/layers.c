/* SPDX-License-Identifier: MIT */
#include "daemon/policy/layers.h"

#include <math.h>

/* Compositors and the kernel round one mode's rate differently. */
#define SAME_VALUE 0.005

static bool has(const struct settings *settings, const char *name)
{
	return !isnan(settings_get(settings, name));
}

static void drop(struct settings *settings, const char *name)
{
	(void)settings_put(settings, name, NAN);
}

static double below_battery(const struct layers *layers, const char *name)
{
	return settings_get(has(&layers->mains, name) ? &layers->mains : &layers->choices, name);
}

/* Whether the battery rule, or a choice made against it, changes what the layers below say. */
static bool battery_prevails(const struct layers *layers, const char *name)
{
	double below = below_battery(layers, name), rule = settings_get(&layers->battery, name);
	const struct setting_row *row = setting_find(name);

	if (has(&layers->by_hand, name))
		return true;
	if (isnan(below) || isnan(rule))
		return !isnan(rule);
	return row->only_lowered ? rule < below : fabs(rule - below) > row->tolerance;
}

double layers_wanted(const struct layers *layers, const char *name)
{
	if (has(&layers->by_hand, name))
		return settings_get(&layers->by_hand, name);
	if (battery_prevails(layers, name))
		return settings_get(&layers->battery, name);
	return below_battery(layers, name);
}

void layers_init(struct layers *layers, const struct settings *saved, bool restore)
{
	*layers = (struct layers){ 0 };
	for (size_t i = 0; saved && i < saved->count; i++)
		if (!setting_find(saved->items[i].name)->never_kept)
			layers->saved.items[layers->saved.count++] = saved->items[i];
	if (restore)
		layers->choices = layers->saved;
}

/* The battery rule has no more say in this setting until the power source changes. */
static void lift_battery_rule(struct layers *layers, const char *name)
{
	drop(&layers->by_hand, name);
	drop(&layers->battery, name);
	if (streq(name, SETTING_BRIGHTNESS))
		drop(&layers->saved, SETTING_BATTERY_BRIGHTNESS);
}

static void keep_choice(struct layers *layers, const char *name, double value)
{
	drop(&layers->mains, name);
	(void)settings_put(&layers->choices, name, value);
	(void)settings_put(&layers->saved, name, value);
}

void layers_choose(struct layers *layers, const char *name, double value)
{
	bool is_level = streq(name, SETTING_BRIGHTNESS);
	/* A level chosen while the sensor is followed shifts its curve, which lasts. */
	bool teaches_sensor = is_level && layers_wanted(layers, SETTING_AMBIENT) == 1;

	if (setting_find(name)->never_kept)
		return;
	if (!isnan(value))
		(void)settings_put(&layers->seen, name, value);
	if (isnan(value) || teaches_sensor || !battery_prevails(layers, name)) {
		lift_battery_rule(layers, name);
		keep_choice(layers, name, value);
		return;
	}
	(void)settings_put(&layers->by_hand, name, value);
	if (is_level)
		(void)settings_put(&layers->saved, SETTING_BATTERY_BRIGHTNESS,
				   fmax(value, UNATTENDED_LEVEL_MIN));
}

void layers_sense(struct layers *layers, double level)
{
	if (has(&layers->by_hand, SETTING_BRIGHTNESS))
		lift_battery_rule(layers, SETTING_BRIGHTNESS);
	keep_choice(layers, SETTING_BRIGHTNESS, level);
}

void layers_secure_level(struct layers *layers, double level)
{
	if (has(&layers->saved, SETTING_BRIGHTNESS))
		return;
	/* A rule's level is no choice. It is needed only on battery, where no rule may name one. */
	if (isnan(layers_wanted(layers, SETTING_BRIGHTNESS)))
		layers_choose(layers, SETTING_BRIGHTNESS, level);
	else
		(void)settings_put(&layers->saved, SETTING_BATTERY_BRIGHTNESS,
				   fmax(level, UNATTENDED_LEVEL_MIN));
}

/* Whether request i is for this setting and value. NAN matches every value. */
static bool asks_for(const struct layers *layers, size_t i, const char *name, double value)
{
	return streq(layers->asked[i].name, name) &&
	       !(fabs(layers->asked[i].value - value) >= SAME_VALUE);
}

static void forget_asked(struct layers *layers, size_t i)
{
	struct setting *asked = &layers->asked[i];

	memmove(asked, asked + 1, (--layers->n_asked - i) * sizeof(*asked));
}

void layers_ask(struct layers *layers, const char *name, double value)
{
	if (layers->n_asked == LAYERS_ASKED_MAX)
		forget_asked(layers, 0);
	TEXT_SET(layers->asked[layers->n_asked].name, "%s", name);
	layers->asked[layers->n_asked++].value = value;
}

void layers_answer(struct layers *layers, const char *name, double value)
{
	for (size_t i = layers->n_asked; i-- > 0;) {
		if (!asks_for(layers, i, name, value))
			continue;
		forget_asked(layers, i);
		if (!isnan(value))
			return;
	}
}

/*
 * Whether the device has changed to a value that we asked for. A compositor works in order, so it
 * has then dealt with that request, with those before it, and with its direct repeats.
 */
static bool take_late_result(struct layers *layers, const char *name, double value)
{
	double before = settings_get(&layers->seen, name);
	size_t end = 0;

	while (end < layers->n_asked && !asks_for(layers, end, name, value))
		end++;
	if (end == layers->n_asked || fabs(before - value) < SAME_VALUE)
		return false;
	while (end < layers->n_asked &&
	       (asks_for(layers, end, name, value) || !asks_for(layers, end, name, NAN)))
		end++;
	while (end-- > 0)
		if (asks_for(layers, end, name, NAN))
			forget_asked(layers, end);

	/* The request was reported as failed, so it is undone even if nothing else is wanted. */
	if (isnan(layers_wanted(layers, name)))
		(void)settings_put(&layers->choices, name, before);
	return true;
}

void layers_find(struct layers *layers, const char *name, double value)
{
	if (isnan(value) || setting_find(name)->never_kept)
		return;
	(void)take_late_result(layers, name, value);
	(void)settings_put(&layers->seen, name, value);
	if (!has(&layers->battery, name))
		return;
	if (isnan(below_battery(layers, name)))
		(void)settings_put(&layers->choices, name, value);
	/*
	 * After a restart on battery the device has a rule's value. So the value from before the
	 * rule is saved now, and a saved one is never replaced. What the mains rule names needs no
	 * value to return to.
	 */
	if (!has(&layers->saved, name) && !has(&layers->mains_rule, name))
		(void)settings_put(&layers->saved, name, settings_get(&layers->choices, name));
}

bool layers_see(struct layers *layers, const char *name, double value)
{
	if (take_late_result(layers, name, value)) {
		(void)settings_put(&layers->seen, name, value);
		return false;
	}
	if (fabs(settings_get(&layers->seen, name) - value) >= SAME_VALUE)
		layers_choose(layers, name, value);
	else
		(void)settings_put(&layers->seen, name, value);
	return true;
}

/* The level may be below the choice, if a limit or a failure held it. No rule may raise it. */
static void stay_at_seen_level(struct layers *layers)
{
	const char *name = SETTING_BRIGHTNESS;

	if (has(&layers->seen, name) && !has(&layers->battery, name) &&
	    !isnan(below_battery(layers, name)))
		(void)settings_put(has(&layers->mains, name) ? &layers->mains : &layers->choices,
				   name, settings_get(&layers->seen, name));
	/* It may be the ending rule's level, and a backlight that is away reports no other. */
	drop(&layers->seen, name);
}

void layers_use_battery(struct layers *layers, const struct settings *rule,
			const struct settings *mains_rule)
{
	double before_restart = settings_get(&layers->choices, SETTING_BATTERY_BRIGHTNESS);

	stay_at_seen_level(layers);
	layers->by_hand.count = 0;
	layers->battery = *rule;
	layers->mains_rule = *mains_rule;

	/* The rule applies anew after a restart, but must not raise a level chosen below it. */
	drop(&layers->choices, SETTING_BATTERY_BRIGHTNESS);
	if (before_restart > 0 && (before_restart < settings_get(rule, SETTING_BRIGHTNESS) ||
				   isnan(layers_wanted(layers, SETTING_BRIGHTNESS))))
		(void)settings_put(&layers->battery, SETTING_BRIGHTNESS, before_restart);
}

void layers_use_mains(struct layers *layers, const struct settings *rule)
{
	drop(&layers->choices, SETTING_BATTERY_BRIGHTNESS);
	layers_use_battery(layers, &(struct settings){ 0 }, rule);
	drop(&layers->saved, SETTING_BATTERY_BRIGHTNESS);
	for (size_t i = 0; i < rule->count; i++)
		(void)settings_put(&layers->mains, rule->items[i].name, rule->items[i].value);
}
