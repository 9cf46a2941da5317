/* SPDX-License-Identifier: MIT */
#include "daemon/policy/layers.h"

#include <math.h>

static bool is_level(const char *name)
{
	return streq(name, SETTING_BRIGHTNESS);
}

static bool is_unconfirmed(const struct layers *layers, const char *name, double value)
{
	return streq(name, SETTING_RATE) &&
	       rate_list_has(layers->unconfirmed, rate_list_find(layers->rates, value));
}

/* What an overlay's item means on this panel. Returns NAN if the panel has no such value. */
static double resolve(const struct layers *layers, const struct setting *item)
{
	struct rate_list trusted;

	if (item->in_nits)
		return item->value <= *layers->full_nits ? 100 * item->value / *layers->full_nits
							 : NAN;
	if (is_level(item->name))
		return CLAMP(item->value, 0, 100);
	if (!streq(item->name, SETTING_RATE))
		return item->value;
	if (is_unconfirmed(layers, item->name, item->value))
		return NAN;
	rate_list_subtract(layers->rates, layers->unconfirmed, &trusted);
	if (trusted.count == 0)
		return isinf(item->value) ? NAN : item->value;
	if (isinf(item->value))
		return trusted.hz[item->value < 0 ? 0 : trusted.count - 1];
	return rate_list_find(&trusted, item->value) > 0 ? item->value : NAN;
}

static const struct mark *find_mark(const struct layers *layers, const struct overlay *overlay,
				    const char *name)
{
	for (const struct mark *mark = layers->marks.items;
	     mark < layers->marks.items + layers->marks.count; mark++)
		if (mark->serial == overlay->serial && streq(mark->setting.name, name))
			return mark;
	return NULL;
}

static void drop_mark(struct layers *layers, const struct mark *mark)
{
	struct marks *marks = &layers->marks;
	size_t i = (size_t)(mark - marks->items);

	memmove(&marks->items[i], mark + 1, (--marks->count - i) * sizeof(*mark));
}

static void put_mark(struct layers *layers, const struct overlay *overlay, const char *name,
		     enum mark_kind kind, double value)
{
	const struct mark *old = find_mark(layers, overlay, name);
	struct mark mark = { overlay->serial, kind, .setting.value = value };

	if (old || layers->marks.count == LAYERS_MARKS_MAX)
		drop_mark(layers, old ? old : layers->marks.items);
	TEXT_SET(mark.setting.name, "%s", name);
	layers->marks.items[layers->marks.count++] = mark;
}

/* What the overlay says of the setting now, or NAN. */
static double value_in(const struct layers *layers, const struct overlay *overlay, const char *name)
{
	const struct setting *item = settings_find(&overlay->values, name);
	const struct mark *mark;

	if (!overlay->in_force || !item)
		return NAN;
	mark = find_mark(layers, overlay, name);
	return mark ? mark->setting.value : resolve(layers, item);
}

static bool is_overruled(const struct layers *layers, const struct overlay *overlay,
			 const char *name)
{
	const struct mark *mark = find_mark(layers, overlay, name);

	return mark && (mark->kind == MARK_BY_HAND || mark->kind == MARK_LEFT);
}

/* Lays one overlay over a decision. Returns whether it keeps a choice by hand from lasting. */
static bool cover(const struct layers *layers, const struct overlay *overlay, const char *name,
		  struct decision *decision)
{
	double value = value_in(layers, overlay, name), below = decision->value;
	bool overruled = !isnan(value) && is_overruled(layers, overlay, name);
	bool same = fabs(value - below) <= setting_find(name)->tolerance;

	if (isnan(value) || (overlay->only_lowers && is_level(name) && !overruled && below < value))
		return false;
	*decision = (struct decision){ same && !overruled ? below : value, overlay, overruled };

	/* Mains is where most choices are made, so they last there. A choice ends the dimming. */
	if (overlay == &layers->stack->rules[SITUATION_AC] || overlay->kind == OVERLAY_DIM)
		return false;
	return overruled || !same || overlay->kind == OVERLAY_HOLD;
}

/* Also finds the highest overlay that overrides the setting, or NULL. */
static struct decision decide(const struct layers *layers, const char *name,
			      const struct overlay **overriding)
{
	struct decision decision = { .value = settings_get(&layers->choices, name) };

	if (is_level(name) && !isnan(layers->sensed))
		decision.value = layers->sensed;
	*overriding = NULL;
	FOR_EACH_OVERLAY (each, layers->stack)
		if (cover(layers, each, name, &decision))
			*overriding = each;
	return decision;
}

struct decision layers_decide(const struct layers *layers, const char *name)
{
	const struct overlay *overriding;

	return decide(layers, name, &overriding);
}

static const struct overlay *find_overriding(const struct layers *layers, const char *name)
{
	const struct overlay *overriding;

	(void)decide(layers, name, &overriding);
	return overriding;
}

/* Marks every overlay that has a say in the setting, from lowest upward. */
static void mark_overlays(struct layers *layers, const struct overlay *lowest, const char *name,
			  enum mark_kind kind, double value)
{
	for (const struct overlay *each = lowest; each; each = each->above)
		if (!isnan(value_in(layers, each, name)))
			put_mark(layers, each, name, kind, value);
}

/* A level chosen against a rule that saves power is saved apart, so that no restart raises it. */
static void save_level_by_hand(struct layers *layers)
{
	double level = NAN;

	FOR_EACH_OVERLAY (each, layers->stack) {
		const struct mark *mark = find_mark(layers, each, SETTING_BRIGHTNESS);

		if (mark && mark->kind == MARK_BY_HAND && each->kind == OVERLAY_RULE &&
		    each->only_lowers)
			level = fmax(mark->setting.value, UNATTENDED_LEVEL_MIN);
	}
	(void)settings_put(&layers->saved, SETTING_BATTERY_BRIGHTNESS, level);
}

static void keep_choice(struct layers *layers, const char *name, double value)
{
	if (setting_find(name)->never_kept)
		value = NAN;
	(void)settings_put(&layers->choices, name, value);
	/* Only the desktop can have chosen such a rate, and it is left to restore it too. */
	(void)settings_put(&layers->saved, name, is_unconfirmed(layers, name, value) ? NAN : value);
}

static bool level_is_held(const struct layers *layers)
{
	const struct overlay *overriding = find_overriding(layers, SETTING_BRIGHTNESS);

	return overriding && overriding->kind == OVERLAY_HOLD;
}

void layers_choose(struct layers *layers, const char *name, double value)
{
	const struct overlay *overriding = isnan(value) ? NULL : find_overriding(layers, name);

	/* A level chosen while the sensor is followed shifts its curve, which lasts. */
	if (is_level(name) && layers_wanted(layers, SETTING_AMBIENT) == 1 && !level_is_held(layers))
		overriding = NULL;
	if (streq(name, SETTING_AMBIENT_SHIFT) && level_is_held(layers))
		return;

	if (!isnan(value))
		(void)settings_put(&layers->seen, name, value);
	if (overriding) {
		mark_overlays(layers, overriding, name, MARK_BY_HAND, value);
	} else {
		mark_overlays(layers, layers->stack->rules, name, MARK_LIFTED, NAN);
		keep_choice(layers, name, value);
		if (is_level(name))
			layers->sensed = NAN;
	}
	save_level_by_hand(layers);
}

void layers_leave_level(struct layers *layers, double level)
{
	struct decision decision = layers_decide(layers, SETTING_BRIGHTNESS);

	if (decision.value != level)
		mark_overlays(layers, decision.reason, SETTING_BRIGHTNESS, MARK_LEFT, level);
	save_level_by_hand(layers);
}

void layers_sense(struct layers *layers, double level)
{
	/* The sensor takes over from the mains rule and from a level by hand, as a choice would. */
	for (int i = 0; i < SITUATIONS; i++) {
		const struct overlay *rule = &layers->stack->rules[i];
		const struct mark *mark = find_mark(layers, rule, SETTING_BRIGHTNESS);

		if (mark && (mark->kind == MARK_CAP || mark->kind == MARK_LEFT))
			drop_mark(layers, mark);
		else if (mark || (i == SITUATION_AC && rule->in_force))
			put_mark(layers, rule, SETTING_BRIGHTNESS, MARK_LIFTED, NAN);
	}
	save_level_by_hand(layers);

	layers->sensed = layers_wanted(layers, SETTING_AMBIENT) == 1 &&
					 settings_get(&layers->choices, SETTING_AMBIENT) != 1
				 ? level
				 : NAN;
	if (isnan(layers->sensed))
		keep_choice(layers, SETTING_BRIGHTNESS, level);
}

void layers_secure_level(struct layers *layers, double level)
{
	double choice = settings_get(&layers->choices, SETTING_BRIGHTNESS);

	if (!settings_find(&layers->saved, SETTING_BRIGHTNESS))
		keep_choice(layers, SETTING_BRIGHTNESS, isnan(choice) ? level : choice);
}

static bool is_named(const struct layers *layers, const char *name)
{
	FOR_EACH_OVERLAY (each, layers->stack)
		if (!isnan(value_in(layers, each, name)))
			return true;
	return false;
}

void layers_keep_way_back(struct layers *layers, const char *name, double found)
{
	bool by_sensor = is_level(name) && is_named(layers, SETTING_AMBIENT) &&
			 layers_wanted(layers, SETTING_AMBIENT) == 1;
	bool never_kept = setting_find(name)->never_kept;

	if (!by_sensor && !is_named(layers, name))
		return;
	if (!settings_find(&layers->choices, name))
		(void)settings_put(&layers->choices, name, never_kept ? 0 : found);
	/*
	 * After a restart the device has the overlay's value. So the value from before is saved
	 * now, and a saved one is never replaced.
	 */
	found = settings_get(&layers->choices, name);
	if (!never_kept && !is_unconfirmed(layers, name, found) &&
	    !settings_find(&layers->saved, name) &&
	    (by_sensor || layers_wanted(layers, name) != found))
		(void)settings_put(&layers->saved, name, found);
}

void layers_merge(struct layers *layers, const struct settings *saved, bool newer, bool restore)
{
	FOR_EACH_SETTING (item, saved) {
		if (setting_find(item->name)->never_kept ||
		    (!newer && settings_find(&layers->saved, item->name)))
			continue;
		(void)settings_put_item(&layers->saved, item);
		if (restore)
			(void)settings_put_item(&layers->choices, item);
	}
}

void layers_init(struct layers *layers, const struct settings *saved, bool restore)
{
	*layers = (struct layers){ .sensed = NAN };
	if (saved)
		layers_merge(layers, saved, true, restore);
}

static void drop_ended_marks(struct layers *layers)
{
	for (size_t i = layers->marks.count; i-- > 0;) {
		bool lasts = false;

		FOR_EACH_OVERLAY (each, layers->stack)
			lasts |= each->serial == layers->marks.items[i].serial;
		if (!lasts)
			drop_mark(layers, &layers->marks.items[i]);
	}
}

void layers_follow_stack(struct layers *layers)
{
	double before_restart = settings_get(&layers->choices, SETTING_BATTERY_BRIGHTNESS);
	double seen = settings_get(&layers->seen, SETTING_BRIGHTNESS), wanted;
	const struct overlay *cap = NULL;

	drop_ended_marks(layers);
	if (layers_wanted(layers, SETTING_AMBIENT) != 1)
		layers->sensed = NAN;
	FOR_EACH_OVERLAY (each, layers->stack)
		if (each->only_lowers && !isnan(value_in(layers, each, SETTING_BRIGHTNESS)))
			cap = each;

	/* A limit, a failure or another rule may have kept the level low. No new cap raises it. */
	wanted = layers_wanted(layers, SETTING_BRIGHTNESS);
	if (cap && !layers->capped && seen < wanted)
		put_mark(layers, cap, SETTING_BRIGHTNESS, MARK_CAP, seen);
	else if (cap && before_restart < wanted)
		put_mark(layers, cap, SETTING_BRIGHTNESS, MARK_BY_HAND, before_restart);
	layers->capped = cap;
	save_level_by_hand(layers);

	(void)settings_put(&layers->choices, SETTING_BATTERY_BRIGHTNESS, NAN);
	/* It may be an ended overlay's level, and a backlight that is away reports no other. */
	(void)settings_put(&layers->seen, SETTING_BRIGHTNESS, NAN);
}
