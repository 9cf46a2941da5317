/* SPDX-License-Identifier: MIT */
/* The table of what panelctl shows. The JSON, `monitor`, `status` and the commands all walk it. */
#include "client/panelctl/properties.h"

#include "client/panelctl/failure.h"
#include "client/panelctl/screen.h"
#include "lib/common/text.h"

static bool if_edid(const struct snapshot *panel, const char *property)
{
	return *text_of(panel, "Vendor");
}

static bool if_backlight(const struct snapshot *panel, const char *property)
{
	return has_backlight(panel);
}

static bool if_told(const struct snapshot *panel, const char *property)
{
	return !streq(text_of(panel, property), "unknown") && number_of(panel, property) >= 0;
}

static int explain_backlight(const struct snapshot *panel, struct error *error)
{
	if (!has_backlight(panel))
		return error_set(error, FAILURE_NO_DEVICE, "no panel backlight: %s",
				 text_of(panel, "DeviceReason"));
	return error_set(error, FAILURE_NOT_SUPPORTED,
			 "the kernel's driver owns the PWM of %s and does not tell its frequency",
			 text_of(panel, "Device"));
}

static const char *first_of(const char *a, const char *b, const char *fallback)
{
	return *a ? a : *b ? b : fallback;
}

static int explain_rate(const struct snapshot *panel, struct error *error)
{
	return error_set(
		error, FAILURE_NOT_SUPPORTED, "the refresh rate is unknown: %s",
		first_of(panel->query_failure, text_of(panel, "RateObstacle"), "the panel is off"));
}

static int explain_sync(const struct snapshot *panel, struct error *error)
{
	return error_set(
		error, FAILURE_NOT_SUPPORTED, "the state of adaptive sync is unknown: %s",
		first_of(panel->query_failure, text_of(panel, "SyncObstacle"), "the panel is off"));
}

static int explain_range(const struct snapshot *panel, struct error *error)
{
	return error_set(error, FAILURE_NOT_SUPPORTED, "the driver has no adaptive-sync range: %s",
			 first_of("", text_of(panel, "SyncObstacle"), "the EDID states none"));
}

const struct field fields[] = {
	{ GROUP_PANEL, "id", "Id", .format = AS_TEXT, .name = "panel" },
	{ GROUP_PANEL, "card", "Card", .format = AS_TEXT },
	{ GROUP_PANEL, "connector", "Connector", .format = AS_TEXT },
	{ GROUP_PANEL, "vendor", "Vendor", .format = AS_TEXT },
	{ GROUP_PANEL, "product", "Product", .format = AS_WHOLE, if_edid },
	{ GROUP_PANEL, "names", "Names", .format = AS_TEXTS },
	{ GROUP_PANEL, "width", "Width", .format = AS_WHOLE },
	{ GROUP_PANEL, "height", "Height", .format = AS_WHOLE },
	{ GROUP_PANEL, "profile", "Profile", .format = AS_TEXT },
	{ GROUP_PANEL, "profile_reason", "ProfileReason", .format = AS_TEXT },

	{ GROUP_BACKLIGHT, "brightness", "Brightness", .format = AS_REAL, if_backlight,
	  .name = "brightness", .explain = explain_backlight },
	{ GROUP_BACKLIGHT, "min", "MinBrightness", .format = AS_REAL, if_backlight },
	{ GROUP_BACKLIGHT, "max", "MaxBrightness", .format = AS_REAL, if_backlight },
	{ GROUP_BACKLIGHT, "enabled", "Enabled", .format = AS_SWITCH, if_backlight,
	  .name = "backlight", .explain = explain_backlight },
	{ GROUP_BACKLIGHT, "waiting", "Waiting", .format = AS_SWITCH },
	{ GROUP_BACKLIGHT, "nits", "FullNits", .format = AS_SHARE },
	{ GROUP_BACKLIGHT, "watts", "FullWatts", .format = AS_SHARE },
	/* Only on a PWM of paneld's own is the brightness known to be the duty. */
	{ GROUP_BACKLIGHT, "estimated", "PwmFrequency", .format = AS_IS_ZERO, if_backlight },
	{ GROUP_BACKLIGHT, "backend", "Backend", .format = AS_TEXT },
	{ GROUP_BACKLIGHT, "device", "Device", .format = AS_TEXT },
	{ GROUP_BACKLIGHT, "device_reason", "DeviceReason", .format = AS_TEXT },
	{ GROUP_BACKLIGHT, "pwm_frequency", "PwmFrequency", .format = AS_WHOLE, .name = "pwm",
	  .explain = explain_backlight },
	{ GROUP_BACKLIGHT, "pwm_range", "PwmFrequencyRange", .format = AS_RANGE },
	{ GROUP_BACKLIGHT, "ambient", "Ambient", .format = AS_SWITCH, .name = "ambient",
	  .label = "Ambient", .detail = "AmbientObstacle" },
	{ GROUP_BACKLIGHT, "ambient_obstacle", "AmbientObstacle", .format = AS_TEXT },

	{ GROUP_REFRESH, "rate", "Rate", .format = AS_RATE, .name = "refresh", .missing = "unknown",
	  .explain = explain_rate },
	{ GROUP_REFRESH, "rates", "Rates", .format = AS_RATES },
	{ GROUP_REFRESH, "rate_obstacle", "RateObstacle", .format = AS_TEXT },
	{ GROUP_REFRESH, "vrr", "AdaptiveSync", .format = AS_SWITCH, if_told, .name = "vrr",
	  .missing = "unknown", .explain = explain_sync },
	{ GROUP_REFRESH, "vrr_mode", "AdaptiveSyncMode", .format = AS_TEXT, if_told },
	{ GROUP_REFRESH, "vrr_capable", "VrrCapable", .format = AS_SWITCH, if_told },
	{ GROUP_REFRESH, "vrr_obstacle", "SyncObstacle", .format = AS_TEXT },
	{ GROUP_REFRESH, "range", "SyncRange", .format = AS_RANGE, .name = "vrr-range",
	  .explain = explain_range },
	{ GROUP_REFRESH, "allowed_range", "AllowedRange", .format = AS_RANGE },
	{ GROUP_REFRESH, "driver_range", "DriverRange", .format = AS_RANGE },
	{ GROUP_REFRESH, "pending_range", "PendingRange", .format = AS_RANGE },
	{ GROUP_REFRESH, "pending_rates", "PendingRates", .format = AS_RATES },
	{ GROUP_REFRESH, "override", "Override", .format = AS_TEXT, .name = "override" },
	{ GROUP_REFRESH, "override_detail", "OverrideDetail", .format = AS_TEXT },
	{ GROUP_REFRESH, "controller", "Controller", .format = AS_TEXT },

	{ GROUP_HEALTH, "power_savings", "PowerSavings", .format = AS_WHOLE, if_told },
	{ GROUP_HEALTH, "warnings", "Warnings", .format = AS_TEXTS },
	{ GROUP_HEALTH, "problems", "Problems", .format = AS_TEXTS },
	{ 0 },
};

const struct field *field_named(const char *name)
{
	const struct field *field = fields;

	while (field->key && !(field->name && streq(field->name, name)))
		field++;
	return field;
}

bool field_is_known(const struct field *field, const struct snapshot *panel)
{
	const struct property *property = property_of(panel, field->property);
	enum format format = field->format;

	if (!property->name[0] || (format == AS_SHARE && !has_backlight(panel)))
		return false;
	if (field->is_known)
		return field->is_known(panel, field->property);
	return format == AS_SWITCH || format == AS_TEXTS || format == AS_RATES ||
	       *text_of(panel, field->property) || property->number != 0 || property->range.max > 0;
}

static bool is_on(const struct field *field, const struct snapshot *panel)
{
	const char *word = text_of(panel, field->property);
	bool on = number_of(panel, field->property) != 0 || streq(word, "on") || streq(word, "yes");

	return field->format == AS_IS_ZERO ? !on : on;
}

char *field_format(const struct field *field, const struct snapshot *panel,
		   char buffer[static MESSAGE_MAX])
{
	const struct property *property = property_of(panel, field->property);
	const char *text = text_of(panel, field->property);

	if (!field_is_known(field, panel))
		text = field->missing ? field->missing : "unavailable";
	else if (field->format == AS_SWITCH)
		text = on_off(is_on(field, panel));
	else if (field->format == AS_WHOLE || field->format == AS_REAL)
		return value_format(property->number, buffer);
	else if (field->format == AS_RATE)
		return rate_format(property->number, buffer);
	else if (field->format == AS_RANGE)
		return text_format(buffer, MESSAGE_MAX, "%s", RANGE(property->range));
	return text_format(buffer, MESSAGE_MAX, "%s", text);
}

static void json_field(struct json *json, const struct field *field, const struct snapshot *panel)
{
	const struct property *property = property_of(panel, field->property);

	switch (field->format) {
	case AS_TEXT:
		json_string(json, field->key, text_of(panel, field->property));
		break;
	case AS_TEXTS:
		json_strings(json, field->key, &property->texts);
		break;
	case AS_SWITCH:
	case AS_IS_ZERO:
		json_bool(json, field->key, is_on(field, panel));
		break;
	case AS_WHOLE:
		json_integer(json, field->key, (long long)property->number);
		break;
	case AS_REAL:
	case AS_RATE:
		json_real(json, field->key, property->number);
		break;
	case AS_SHARE:
		json_real(json, field->key, share_of(panel, field->property));
		break;
	case AS_RATES:
		json_begin_array(json, field->key);
		for (size_t i = 0; i < property->rates.count; i++)
			json_real(json, NULL, property->rates.hz[i]);
		json_end(json);
		break;
	case AS_RANGE:
		json_optional_range(json, field->key, property->range);
		break;
	}
}

void json_group(struct json *json, const struct snapshot *panel, enum group group)
{
	for (const struct field *field = fields; field->key; field++)
		if (field->group == group && field_is_known(field, panel))
			json_field(json, field, panel);
		else if (field->group == group)
			json_null(json, field->key);
}

void json_feature(struct json *json, const struct feature *feature)
{
	if (feature->reachable)
		json_bool(json, "enabled", feature->enabled);
	else
		json_null(json, "enabled");
	json_optional_string(json, "source", feature->source);
	json_optional_string(json, "obstacle", feature->obstacle);
}

void json_features(struct json *json, const struct snapshot *panel)
{
	struct feature feature;

	for (size_t i = 0; feature_at(panel, i, &feature); i++)
		JSON_OBJECT(json, feature.name, json_feature(json, &feature));
}

void json_panel(struct json *json, const struct snapshot *panel)
{
	json_group(json, panel, GROUP_PANEL);
	JSON_OBJECT(json, "backlight", json_group(json, panel, GROUP_BACKLIGHT));
	JSON_OBJECT(json, "features", json_features(json, panel));
	JSON_OBJECT(json, "refresh", json_group(json, panel, GROUP_REFRESH));
	json_group(json, panel, GROUP_HEALTH);
}
