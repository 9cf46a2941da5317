/* SPDX-License-Identifier: MIT */
#include "daemon/switches.h"

#include <errno.h>
#include <math.h>

#include "daemon/manager.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

/* It hides the picture, so it is never saved, restored or left on. */
static bool is_self_test(const struct feature *feature)
{
	return streq(feature->declared.name, FEATURE_SELF_TEST);
}

static double wanted(const struct feature *feature)
{
	if (is_self_test(feature))
		return NAN;
	return choices_wanted(&feature->panel->choices, FEATURE_SETTING(feature->declared.name));
}

static void record_choice(const struct feature *feature)
{
	if (!is_self_test(feature))
		panel_choose(feature->panel, FEATURE_SETTING(feature->declared.name), feature->on);
}

/* Firmware may accept a value and keep the old one. */
static int write_and_verify(struct feature *feature, bool on, struct error *error)
{
	struct panel_switch *device = feature->device;
	int r = device->ops->write(device, on, error);

	/* Also after a failure, or the next read would take what it finds for a user's choice. */
	if (r < 0)
		(void)device->ops->read(device, &feature->on, NULL);
	else
		r = device->ops->read(device, &feature->on, error);
	manager_changed(feature->panel->manager);
	if (r >= 0 && feature->on != on)
		return error_set(error, -EIO,
				 "%s stayed %s: the change was accepted but not made (%s)",
				 feature->declared.name, on ? "off" : "on", device->source);
	return r;
}

static void write_or_warn(struct feature *feature, bool on)
{
	struct error error;

	if (write_and_verify(feature, on, &error) < 0)
		log_warning("cannot switch %s: %s", feature->declared.name, error.message);
}

int feature_set(struct feature *feature, bool on, struct error *error)
{
	int r = write_and_verify(feature, on, error);

	if (r >= 0)
		record_choice(feature);
	return r;
}

/* A firmware switch that nobody has set through us is written only to undo what sleep did. */
static bool was_lost(const struct feature *feature)
{
	bool on;

	return feature->device->ops->read(feature->device, &on, NULL) >= 0 && on != feature->on;
}

static void apply(struct feature *feature, bool again)
{
	double value = NAN;

	if (!is_self_test(feature))
		value = panel_wanted(feature->panel, FEATURE_SETTING(feature->declared.name),
				     feature->on);
	if (isnan(value) && again && (feature->line[0] || was_lost(feature)))
		value = feature->on;
	if (!isnan(value) && (again || feature->on != (value != 0)))
		write_or_warn(feature, value != 0);
}

void features_apply(struct panel *panel, bool again)
{
	for (size_t i = 0; i < panel->features.count; i++)
		if (panel->features.items[i].device)
			apply(&panel->features.items[i], again);
}

static void restore(struct feature *feature)
{
	bool inherited = feature->device->held && feature->panel->manager->taking_over;
	double value = wanted(feature);

	if (inherited && !is_self_test(feature)) {
		/* After a crash the pin is newer than the state file. */
		if (!isnan(value) && feature->on != (value != 0))
			record_choice(feature);
	} else if (is_self_test(feature) || (feature->device->held && isnan(value))) {
		/* A held line has its level from another panel, perhaps of the other polarity. */
		if (feature->on)
			write_or_warn(feature, false);
	} else {
		apply(feature, false);
	}
}

static int open_device(struct feature *feature, struct error *error)
{
	struct panel *panel = feature->panel;
	const char *name = feature->declared.name;
	bool overdrive = streq(name, FEATURE_OVERDRIVE);
	int r = -ENOENT;

	if (feature->line[0])
		return switch_gpio_open(&panel->manager->fds, feature->line, &feature->declared,
					wanted(feature) > 0, &feature->device, error);
	if (overdrive && panel->configured)
		r = switch_vendor_open(&feature->device, error);
	if (r != -ENOENT)
		return r;
	if (!overdrive)
		return error_set(error, -EOPNOTSUPP,
				 "only a board can drive this pin; see [pins] in paneld.conf(5)");
	return error_set(
		error, -EOPNOTSUPP,
		"it takes a laptop's firmware switch (ASUS; "
		"Lenovo Legion with the legion-laptop module; Acer with linuwu_sense), or, "
		"on a board, a profile with an overdrive pin and its GPIO line under [pins]");
}

static void close_device(struct feature *feature)
{
	if (!feature->device)
		return;
	if (is_self_test(feature) && feature->on)
		write_or_warn(feature, false);
	feature->device->ops->free(feature->device);
	feature->device = NULL;
	feature->obstacle_code = error_set(&feature->obstacle, -ENODEV, "the switch of %s has gone",
					   feature->declared.name);
}

static void on_changed(void *userdata)
{
	(void)feature_sync(userdata, NULL);
}

static void open_feature(struct feature *feature)
{
	struct error error;
	int r = open_device(feature, &error);

	if (feature->device)
		r = feature->device->ops->read(feature->device, &feature->on, &error);
	if (r < 0 || !feature->device) {
		close_device(feature);
		feature->obstacle_code = r;
		feature->obstacle = error;
		return;
	}
	feature->device->changed = on_changed;
	feature->device->userdata = feature;
	restore(feature);
}

static bool is_stale(const struct panel_switch *device)
{
	return device->ops->is_stale && device->ops->is_stale(device);
}

static int reopen(struct feature *feature, struct error *error)
{
	close_device(feature);
	open_feature(feature);
	manager_changed(feature->panel->manager);
	if (!feature->device)
		return error_set(error, feature->obstacle_code, "cannot reach %s: %s",
				 feature->declared.name, feature->obstacle.message);
	return 0;
}

int feature_sync(struct feature *feature, struct error *error)
{
	bool before = feature->on;
	int r = feature->device->ops->read(feature->device, &feature->on, error);

	/* After the read, so that a new driver's default never passes for the user's choice. */
	if (is_stale(feature->device))
		return reopen(feature, error);
	if (r < 0 || feature->on == before)
		return r;
	if (feature->panel->manager->asleep)
		feature->on = before;
	else
		record_choice(feature);
	manager_changed(feature->panel->manager);
	return 0;
}

void features_sync(struct panel *panel)
{
	for (size_t i = 0; i < panel->features.count; i++)
		if (panel->features.items[i].device)
			(void)feature_sync(&panel->features.items[i], NULL);
}

static void describe(struct panel *panel, struct features *ret)
{
	const struct profile *profile = &panel->profile;

	if (!profile_find_feature(profile, FEATURE_OVERDRIVE))
		ret->items[ret->count++] =
			(struct feature){ .panel = panel, .declared.name = FEATURE_OVERDRIVE };
	for (size_t i = 0; i < profile->n_features; i++) {
		struct feature *feature = &ret->items[ret->count++];

		*feature = (struct feature){ .panel = panel, .declared = profile->features[i] };
		if (panel->configured)
			TEXT_SET(feature->line, "%s",
				 config_pin_line(&panel->manager->config, feature->declared.name));
	}
}

static bool is_wired_alike(const struct feature *a, const struct feature *b)
{
	return streq(a->declared.name, b->declared.name) && streq(a->line, b->line) &&
	       a->declared.pin == b->declared.pin &&
	       a->declared.active_low == b->declared.active_low;
}

static void warn_of_undeclared_pins(struct panel *panel)
{
	const struct config *config = &panel->manager->config;

	for (size_t i = 0; panel->configured && i < config->n_pins; i++) {
		const struct config_pin *pin = &config->pins[i];

		if (!streq(pin->name, CONFIG_ENABLE_PIN) &&
		    !profile_find_feature(&panel->profile, pin->name))
			strlist_add(
				&panel->warnings,
				"[pins] %s = %s is not used: the profile %s has no such pin, and "
				"it may be ground on this panel",
				pin->name, pin->line, panel->profile.name);
	}
}

void features_update(struct panel *panel)
{
	struct features *features = &panel->features;
	struct features described = { 0 };

	warn_of_undeclared_pins(panel);
	describe(panel, &described);

	/* All that changed are closed first, since two may have swapped lines. */
	for (size_t i = 0; i < ARRAY_SIZE(features->items); i++) {
		if (is_wired_alike(&features->items[i], &described.items[i]))
			continue;
		close_device(&features->items[i]);
		features->items[i] = described.items[i];
	}
	features->count = described.count;
	for (size_t i = 0; i < features->count; i++)
		if (!features->items[i].device)
			open_feature(&features->items[i]);
}

void features_forget(struct panel *panel, const char *syspath)
{
	for (size_t i = 0; i < panel->features.count; i++) {
		struct feature *feature = &panel->features.items[i];

		if (feature->device && syspath_is_within(feature->device->syspath, syspath))
			close_device(feature);
	}
}

void features_close(struct panel *panel)
{
	for (size_t i = 0; i < panel->features.count; i++)
		close_device(&panel->features.items[i]);
}

static int explain_unknown(const struct panel *panel, const char *name, struct error *error)
{
	const struct profile_set *set = &panel->manager->profiles;
	CLEANUP(strlist_clear) struct strlist known = { 0 };
	char names[MESSAGE_MAX / 2];

	strlist_add(&known, FEATURE_OVERDRIVE);
	for (size_t i = 0; i < set->count; i++)
		for (size_t j = 0; j < set->profiles[i].n_features; j++)
			if (!strlist_contains(&known, set->profiles[i].features[j].name))
				strlist_add(&known, "%s", set->profiles[i].features[j].name);

	if (strlist_contains(&known, name))
		return error_set(error, -EOPNOTSUPP, "this panel has no %s (its profile is %s)",
				 name, panel->profile.name);
	return error_set(error, -EINVAL, "unknown feature '%.64s'; the profiles know %s", name,
			 strlist_join(&known, names, sizeof(names)));
}

int features_find(struct panel *panel, const char *name, struct feature **ret, struct error *error)
{
	for (size_t i = 0; i < panel->features.count; i++) {
		struct feature *feature = &panel->features.items[i];

		if (!streq(feature->declared.name, name))
			continue;
		*ret = feature;
		/* A line that another program held, or a module that was loaded, sends no event. */
		return feature->device && !is_stale(feature->device) ? 0 : reopen(feature, error);
	}
	return explain_unknown(panel, name, error);
}
