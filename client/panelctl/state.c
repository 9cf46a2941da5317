/* SPDX-License-Identifier: MIT */
#include "client/panelctl/state.h"

#include <errno.h>
#include <stddef.h>

#include "lib/common/text.h"

struct property {
	const char *name;
	const char *type;
	int (*read)(sd_bus_message *message, const struct property *property, void *field);
	size_t offset, size;
};

static int read_number(sd_bus_message *message, const struct property *property, void *field)
{
	return sd_bus_message_read_basic(message, property->type[0], field);
}

static int read_bool(sd_bus_message *message, const struct property *property, void *field)
{
	int value = 0, r = sd_bus_message_read(message, "b", &value);

	*(bool *)field = value;
	return r;
}

static int read_text(sd_bus_message *message, const struct property *property, void *field)
{
	const char *text = "";
	int r = sd_bus_message_read(message, "s", &text);

	text_format(field, property->size, "%s", text);
	return r;
}

static int read_range(sd_bus_message *message, const struct property *property, void *field)
{
	struct hz_range *range = field;

	return sd_bus_message_read(message, "(uu)", &range->min, &range->max);
}

int strlist_read(struct strlist *list, sd_bus_message *message)
{
	const char *text;
	int r = sd_bus_message_enter_container(message, 'a', "s");

	while (r >= 0 && (r = sd_bus_message_read(message, "s", &text)) > 0)
		r = strlist_add(list, "%s", text);
	return r < 0 ? r : sd_bus_message_exit_container(message);
}

static int read_strings(sd_bus_message *message, const struct property *property, void *field)
{
	strlist_clear(field);
	return strlist_read(field, message);
}

static int copy_array(sd_bus_message *message, char type, struct bytes *ret)
{
	const void *data;
	size_t size;
	int r = sd_bus_message_read_array(message, type, &data, &size);

	*ret = (struct bytes){ 0 };
	if (r < 0 || size == 0)
		return r;
	ret->data = malloc(size);
	if (!ret->data)
		return -ENOMEM;
	memcpy(ret->data, data, size);
	ret->size = size;
	return 0;
}

static int read_bytes(sd_bus_message *message, const struct property *property, void *field)
{
	free(((struct bytes *)field)->data);
	return copy_array(message, 'y', field);
}

static int read_rates(sd_bus_message *message, const struct property *property, void *field)
{
	struct rates *rates = field;
	struct bytes copy;
	int r = copy_array(message, 'd', &copy);

	free(rates->hz);
	*rates = (struct rates){ copy.data, copy.size / sizeof(double) };
	return r;
}

const struct feature *state_find_feature(const struct state *state, const char *name)
{
	for (size_t i = 0; i < state->n_features; i++)
		if (streq(state->features[i].name, name))
			return &state->features[i];
	return NULL;
}

static struct feature *find_or_add_feature(struct state *state, const char *name)
{
	const struct feature *known = state_find_feature(state, name);
	struct feature *feature;

	if (known)
		return &state->features[known - state->features];
	if (state->n_features == STATE_FEATURES_MAX)
		return NULL;
	feature = &state->features[state->n_features++];
	*feature = (struct feature){ 0 };
	TEXT_SET(feature->name, "%s", name);
	return feature;
}

/* The three dictionaries of the Features interface each fill one column of state->features. */
static void set_column(struct feature *feature, const char *column, int enabled, const char *text)
{
	if (streq(column, "States")) {
		feature->reachable = enabled >= 0;
		feature->enabled = enabled > 0;
	} else if (streq(column, "Sources")) {
		TEXT_SET(feature->source, "%s", text);
	} else {
		TEXT_SET(feature->obstacle, "%s", text);
	}
}

static void empty_column(struct state *state, const char *column)
{
	size_t kept = 0;

	for (size_t i = 0; i < state->n_features; i++) {
		struct feature *feature = &state->features[i];

		set_column(feature, column, -1, "");
		if (feature->reachable || feature->source[0] || feature->obstacle[0])
			memmove(&state->features[kept++], feature, sizeof(*feature));
	}
	state->n_features = kept;
}

static int read_column(sd_bus_message *message, const struct property *property, void *field)
{
	struct state *state = (void *)((char *)field - property->offset);
	const char *entry = property->type + 1, *name, *text = "";
	int enabled = 0, r = sd_bus_message_enter_container(message, 'a', entry);

	empty_column(state, property->name);
	while (r > 0) {
		struct feature *feature;

		if (streq(entry, "{sb}"))
			r = sd_bus_message_read(message, entry, &name, &enabled);
		else
			r = sd_bus_message_read(message, entry, &name, &text);
		feature = r > 0 ? find_or_add_feature(state, name) : NULL;
		if (feature)
			set_column(feature, property->name, enabled, text);
	}
	return r < 0 ? r : sd_bus_message_exit_container(message);
}

#define FIELD(name) offsetof(struct state, name), sizeof(((struct state *)NULL)->name)

/* No two interfaces have a property of the same name. */
static const struct property properties[] = {
	{ "Version", "s", read_text, FIELD(version) },
	{ "Problems", "as", read_strings, FIELD(problems) },

	{ "Id", "s", read_text, FIELD(id) },
	{ "Connector", "s", read_text, FIELD(connector) },
	{ "Card", "s", read_text, FIELD(card) },
	{ "Vendor", "s", read_text, FIELD(vendor) },
	{ "Product", "u", read_number, FIELD(product) },
	{ "Names", "as", read_strings, FIELD(names) },
	{ "Width", "u", read_number, FIELD(width) },
	{ "Height", "u", read_number, FIELD(height) },
	{ "Edid", "ay", read_bytes, FIELD(edid) },
	{ "Profile", "s", read_text, FIELD(profile) },
	{ "ProfileReason", "s", read_text, FIELD(profile_reason) },
	{ "Warnings", "as", read_strings, FIELD(warnings) },
	{ "PowerSavings", "i", read_number, FIELD(power_savings) },

	{ "Brightness", "d", read_number, FIELD(brightness) },
	{ "MinBrightness", "d", read_number, FIELD(min_brightness) },
	{ "MaxBrightness", "d", read_number, FIELD(max_brightness) },
	{ "Enabled", "b", read_bool, FIELD(enabled) },
	{ "Waiting", "b", read_bool, FIELD(waiting) },
	{ "Backend", "s", read_text, FIELD(backend) },
	{ "Device", "s", read_text, FIELD(device) },
	{ "DeviceReason", "s", read_text, FIELD(device_reason) },
	{ "FullNits", "d", read_number, FIELD(full_nits) },
	{ "FullWatts", "d", read_number, FIELD(full_watts) },
	{ "PwmFrequency", "u", read_number, FIELD(pwm_frequency) },
	{ "PwmFrequencyRange", "(uu)", read_range, FIELD(pwm_range) },
	{ "Ambient", "b", read_bool, FIELD(ambient) },
	{ "AmbientObstacle", "s", read_text, FIELD(ambient_obstacle) },

	{ "States", "a{sb}", read_column, FIELD(features) },
	{ "Sources", "a{ss}", read_column, FIELD(features) },
	{ "Obstacles", "a{ss}", read_column, FIELD(features) },

	{ "Rate", "d", read_number, FIELD(rate) },
	{ "Rates", "ad", read_rates, FIELD(rates) },
	{ "AdaptiveSync", "s", read_text, FIELD(adaptive_sync) },
	{ "VrrCapable", "s", read_text, FIELD(vrr_capable) },
	{ "AllowedRange", "(uu)", read_range, FIELD(allowed_range) },
	{ "DriverRange", "(uu)", read_range, FIELD(driver_range) },
	{ "SyncRange", "(uu)", read_range, FIELD(sync_range) },
	{ "PendingRange", "(uu)", read_range, FIELD(pending_range) },
	{ "PendingRates", "ad", read_rates, FIELD(pending_rates) },
	{ "Override", "s", read_text, FIELD(override) },
	{ "OverrideDetail", "s", read_text, FIELD(override_detail) },
	{ "Controller", "s", read_text, FIELD(controller) },
	{ "RateObstacle", "s", read_text, FIELD(rate_obstacle) },
	{ "SyncObstacle", "s", read_text, FIELD(sync_obstacle) },
};

static int read_property(struct state *state, const char *name, sd_bus_message *message)
{
	for (size_t i = 0; i < ARRAY_SIZE(properties); i++) {
		const struct property *property = &properties[i];
		int r;

		if (!streq(property->name, name))
			continue;
		r = sd_bus_message_enter_container(message, 'v', property->type);
		if (r >= 0)
			r = property->read(message, property, (char *)state + property->offset);
		return r < 0 ? r : sd_bus_message_exit_container(message);
	}
	return sd_bus_message_skip(message, "v");
}

static int read_interface(struct state *state, const char *name, sd_bus_message *message)
{
	return state_read_properties(state, message);
}

static int read_dictionary(struct state *state, sd_bus_message *message,
			   int (*read_value)(struct state *, const char *, sd_bus_message *))
{
	int r = sd_bus_message_enter_container(message, 'a', NULL);

	while (r >= 0 && (r = sd_bus_message_at_end(message, false)) == 0) {
		const char *key = "";

		r = sd_bus_message_enter_container(message, 'e', NULL);
		if (r >= 0)
			r = sd_bus_message_read(message, "s", &key);
		if (r >= 0)
			r = read_value(state, key, message);
		if (r >= 0)
			r = sd_bus_message_exit_container(message);
	}
	return r < 0 ? r : sd_bus_message_exit_container(message);
}

int state_read_properties(struct state *state, sd_bus_message *message)
{
	return read_dictionary(state, message, read_property);
}

int state_read_interfaces(struct state *state, sd_bus_message *message)
{
	return read_dictionary(state, message, read_interface);
}

void state_clear(struct state *state)
{
	strlist_clear(&state->problems);
	strlist_clear(&state->names);
	strlist_clear(&state->warnings);
	free(state->edid.data);
	free(state->rates.hz);
	free(state->pending_rates.hz);
	*state = (struct state){ 0 };
}
