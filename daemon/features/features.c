/* SPDX-License-Identifier: MIT */
#include "daemon/features/features.h"

#include <math.h>

#include "lib/common/log.h"
#include "lib/common/text.h"

static int look(struct feature *feature, struct error *error);

/* The self-test hides the picture, so it is never left on. */
static bool is_self_test(const struct feature *feature)
{
	return streq(feature->declared.name, FEATURE_SELF_TEST);
}

static double wanted(const struct feature *feature, double found)
{
	struct host *host = feature->features->host;

	return host->ops->wanted(host, SETTING_FEATURE(feature->declared.name), found);
}

static void record_choice(const struct feature *feature)
{
	struct host *host = feature->features->host;

	host->ops->chosen(host, SETTING_FEATURE(feature->declared.name), feature->on);
}

static void publish(const struct feature *feature)
{
	feature->features->host->ops->changed(feature->features->host);
}

/* Firmware may accept a value and keep the old one. */
static int write_and_verify(struct feature *feature, bool on, struct error *error)
{
	struct panel_switch *device = feature->device;
	int r = device->ops->write(device, on, error);

	/* Read after a failure too, or the next read would take the value for a user's choice. */
	if (r < 0)
		(void)device->ops->read(device, &feature->on, NULL);
	else
		r = device->ops->read(device, &feature->on, error);
	publish(feature);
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

/* Whether sleep has changed the switch. Only then is one that nobody set through us written. */
static bool was_lost(const struct feature *feature)
{
	bool on;

	return feature->device->ops->read(feature->device, &on, NULL) >= 0 && on != feature->on;
}

int feature_apply(struct feature *feature, struct error *error)
{
	double value = wanted(feature, feature->on);

	return isnan(value) || feature->on == (value != 0)
		       ? 0
		       : write_and_verify(feature, value != 0, error);
}

static void resume(struct feature *feature)
{
	double value = wanted(feature, feature->on);

	if (isnan(value) && (feature->line[0] || was_lost(feature)))
		value = feature->on;
	if (!isnan(value))
		write_or_warn(feature, value != 0);
}

void features_resume(struct features *features)
{
	for (size_t i = 0; i < features->count; i++)
		if (features->items[i].device)
			resume(&features->items[i]);
}

static void restore(struct feature *feature)
{
	bool inherited = feature->device->held && feature->features->fds->taking_over;
	double value = wanted(feature, NAN);
	struct error error;

	if (inherited && !is_self_test(feature)) {
		/* After a crash the pin may hold a choice that had not been saved yet. */
		if (!isnan(value) && feature->on != (value != 0))
			record_choice(feature);
	} else if (is_self_test(feature) || (feature->device->held && isnan(value))) {
		/* A held line has its level from another panel, perhaps of the other polarity. */
		if (feature->on)
			write_or_warn(feature, false);
	} else if (feature_apply(feature, &error) < 0) {
		log_warning("cannot switch %s: %s", feature->declared.name, error.message);
	}
}

static int open_device(struct feature *feature, struct error *error)
{
	const struct features *features = feature->features;
	const char *name = feature->declared.name;
	bool overdrive = streq(name, FEATURE_OVERDRIVE);
	int r = -ENOENT;

	if (feature->line[0])
		return switch_gpio_open(features->fds, feature->line, &feature->declared,
					wanted(feature, NAN) > 0, &feature->device, error);
	if (overdrive && features->owns_firmware_switch)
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
	(void)look(userdata, NULL);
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
	publish(feature);
	if (!feature->device)
		return error_set(error, feature->obstacle_code, "cannot reach %s: %s",
				 feature->declared.name, feature->obstacle.message);
	return 0;
}

static int look(struct feature *feature, struct error *error)
{
	bool before = feature->on;
	int r = feature->device->ops->read(feature->device, &feature->on, error);

	/* This comes after the read, so that a new driver's default is never taken for a choice. */
	if (is_stale(feature->device))
		return reopen(feature, error);
	if (r < 0 || feature->on == before)
		return r;
	if (feature->features->host->asleep)
		feature->on = before;
	else
		record_choice(feature);
	publish(feature);
	return 0;
}

int feature_toggle(struct feature *feature, struct error *error)
{
	int r = look(feature, error);

	return r < 0 ? r : feature_set(feature, !feature->on, error);
}

void features_look(struct features *features)
{
	for (size_t i = 0; i < features->count; i++)
		if (features->items[i].device)
			(void)look(&features->items[i], NULL);
}

static void describe(struct features *features, struct features *ret)
{
	const struct profile *profile = features->profile;

	if (!profile_find_feature(profile, FEATURE_OVERDRIVE))
		ret->items[ret->count++] = (struct feature){ .features = features,
							     .declared.name = FEATURE_OVERDRIVE };
	for (size_t i = 0; i < profile->n_features; i++) {
		struct feature *feature = &ret->items[ret->count++];

		*feature =
			(struct feature){ .features = features, .declared = profile->features[i] };
		TEXT_SET(feature->line, "%s",
			 wiring_line(features->wiring, feature->declared.name));
	}
}

static bool is_wired_alike(const struct feature *a, const struct feature *b)
{
	return streq(a->declared.name, b->declared.name) && streq(a->line, b->line) &&
	       a->declared.pin == b->declared.pin &&
	       a->declared.active_low == b->declared.active_low;
}

static void warn_of_undeclared_pins(const struct features *features, struct strlist *warnings)
{
	const struct wiring *wiring = features->wiring;

	for (size_t i = 0; i < wiring->n_pins; i++) {
		const struct wiring_pin *pin = &wiring->pins[i];

		if (!streq(pin->name, WIRING_ENABLE_PIN) &&
		    !profile_find_feature(features->profile, pin->name))
			strlist_add(
				warnings,
				"[pins] %s = %s is not used: the profile %s has no such pin, and "
				"it may be ground on this panel",
				pin->name, pin->line, features->profile->name);
	}
}

void features_update(struct features *features, struct strlist *warnings)
{
	struct features described = { 0 };

	warn_of_undeclared_pins(features, warnings);
	describe(features, &described);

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

void features_forget(struct features *features, const char *syspath)
{
	for (size_t i = 0; i < features->count; i++) {
		struct feature *feature = &features->items[i];

		if (feature->device && syspath_is_within(feature->device->syspath, syspath))
			close_device(feature);
	}
}

void features_close(struct features *features)
{
	for (size_t i = 0; i < features->count; i++)
		close_device(&features->items[i]);
}

static int explain_unknown(const struct features *features, const char *name, struct error *error)
{
	const struct profile_set *set = features->profiles;
	CLEANUP(strlist_clear) struct strlist known = { 0 };
	char names[MESSAGE_MAX / 2];

	strlist_add(&known, FEATURE_OVERDRIVE);
	for (size_t i = 0; i < set->count; i++)
		for (size_t j = 0; j < set->profiles[i].n_features; j++)
			if (!strlist_contains(&known, set->profiles[i].features[j].name))
				strlist_add(&known, "%s", set->profiles[i].features[j].name);

	if (strlist_contains(&known, name))
		return error_set(error, -EOPNOTSUPP, "this panel has no %s (its profile is %s)",
				 name, features->profile->name);
	return error_set(error, -EINVAL, "unknown feature '%.64s'; the profiles know %s", name,
			 strlist_join(&known, names, sizeof(names)));
}

int features_check(const struct features *features, const char *name, struct error *error)
{
	for (const struct feature *each = features->items; each < features->items + features->count;
	     each++)
		if (streq(each->declared.name, name))
			return each->device ? 0
					    : error_set(error, each->obstacle_code, "%s",
							each->obstacle.message);
	return explain_unknown(features, name, error);
}

int features_find(struct features *features, const char *name, struct feature **ret,
		  struct error *error)
{
	for (size_t i = 0; i < features->count; i++) {
		struct feature *feature = &features->items[i];

		if (!streq(feature->declared.name, name))
			continue;
		*ret = feature;
		/* A line that another program held, or a module that was loaded, sends no event. */
		return feature->device && !is_stale(feature->device) ? 0 : reopen(feature, error);
	}
	return explain_unknown(features, name, error);
}
