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
	{ "id", "Id", GROUP_PANEL, .format = AS_TEXT, .name = "panel" },
	{ "card", "Card", GROUP_PANEL, .format = AS_TEXT },
	{ "driver", "Driver", GROUP_PANEL, .format = AS_TEXT },
	{ "connector", "Connector", GROUP_PANEL, .format = AS_TEXT },
	{ "vendor", "Vendor", GROUP_PANEL, .format = AS_TEXT },
	{ "product", "Product", GROUP_PANEL, .format = AS_WHOLE, if_edid },
	{ "names", "Names", GROUP_PANEL, .format = AS_TEXTS },
	{ "width", "Width", GROUP_PANEL, .format = AS_WHOLE },
	{ "height", "Height", GROUP_PANEL, .format = AS_WHOLE },
	{ "profile", "Profile", GROUP_PANEL, .format = AS_TEXT },
	{ "profile_reason", "ProfileReason", GROUP_PANEL, .format = AS_TEXT },

	{ "brightness", "Brightness", GROUP_BACKLIGHT, .format = AS_REAL, if_backlight,
	  .name = "brightness", .explain = explain_backlight },
	{ "min", "MinBrightness", GROUP_BACKLIGHT, .format = AS_REAL, if_backlight },
	{ "max", "MaxBrightness", GROUP_BACKLIGHT, .format = AS_REAL, if_backlight },
	{ "enabled", "Enabled", GROUP_BACKLIGHT, .format = AS_SWITCH, if_backlight,
	  .name = "backlight", .explain = explain_backlight },
	{ "waiting", "Waiting", GROUP_BACKLIGHT, .format = AS_SWITCH },
	{ "nits", "FullNits", GROUP_BACKLIGHT, .format = AS_SHARE },
	{ "watts", "FullWatts", GROUP_BACKLIGHT, .format = AS_SHARE },
	/* Only on a PWM of paneld's own is the brightness known to be the duty. */
	{ "estimated", "PwmFrequency", GROUP_BACKLIGHT, .format = AS_IS_ZERO, if_backlight },
	{ "backend", "Backend", GROUP_BACKLIGHT, .format = AS_TEXT },
	{ "device", "Device", GROUP_BACKLIGHT, .format = AS_TEXT },
	{ "device_reason", "DeviceReason", GROUP_BACKLIGHT, .format = AS_TEXT },
	{ "pwm_frequency", "PwmFrequency", GROUP_BACKLIGHT, .format = AS_WHOLE, .name = "pwm",
	  .explain = explain_backlight },
	{ "pwm_range", "PwmFrequencyRange", GROUP_BACKLIGHT, .format = AS_RANGE },
	{ "ambient", "Ambient", GROUP_BACKLIGHT, .format = AS_SWITCH, .name = "ambient",
	  .label = "Ambient", .detail = "AmbientObstacle" },
	{ "ambient_obstacle", "AmbientObstacle", GROUP_BACKLIGHT, .format = AS_TEXT },

	{ "rate", "Rate", GROUP_REFRESH, .format = AS_RATE, .name = "refresh", .missing = "unknown",
	  .explain = explain_rate },
	{ "rates", "Rates", GROUP_REFRESH, .format = AS_RATES },
	{ "rate_obstacle", "RateObstacle", GROUP_REFRESH, .format = AS_TEXT },
	{ "vrr", "AdaptiveSync", GROUP_REFRESH, .format = AS_SWITCH, if_told, .name = "vrr",
	  .missing = "unknown", .explain = explain_sync },
	{ "vrr_mode", "AdaptiveSyncMode", GROUP_REFRESH, .format = AS_TEXT, if_told },
	{ "vrr_capable", "VrrCapable", GROUP_REFRESH, .format = AS_SWITCH, if_told },
	{ "vrr_obstacle", "SyncObstacle", GROUP_REFRESH, .format = AS_TEXT },
	{ "range", "SyncRange", GROUP_REFRESH, .format = AS_RANGE, .name = "vrr-range",
	  .explain = explain_range },
	{ "allowed_range", "AllowedRange", GROUP_REFRESH, .format = AS_RANGE },
	{ "driver_range", "DriverRange", GROUP_REFRESH, .format = AS_RANGE },
	{ "pending_range", "PendingRange", GROUP_REFRESH, .format = AS_RANGE },
	{ "pending_rates", "PendingRates", GROUP_REFRESH, .format = AS_RATES },
	{ "addable", "AddableRange", GROUP_REFRESH, .format = AS_RANGE },
	{ "add_obstacle", "AddObstacle", GROUP_REFRESH, .format = AS_TEXT },
	{ "unconfirmed_rates", "UnconfirmedRates", GROUP_REFRESH, .format = AS_RATES },
	{ "trial_rate", "TrialRate", GROUP_REFRESH, .format = AS_RATE },
	{ "trial_return_rate", "TrialReturnRate", GROUP_REFRESH, .format = AS_RATE },
	{ "trial_seconds", "TrialDeadline", GROUP_REFRESH, .format = AS_SECONDS },
	{ "override", "Override", GROUP_REFRESH, .format = AS_TEXT, .name = "override" },
	{ "override_detail", "OverrideDetail", GROUP_REFRESH, .format = AS_TEXT },
	{ "controller", "Controller", GROUP_REFRESH, .format = AS_TEXT },

	{ "power_savings", "PowerSavings", GROUP_HEALTH, .format = AS_WHOLE, if_told },
	{ "warnings", "Warnings", GROUP_HEALTH, .format = AS_TEXTS },
	{ "problems", "Problems", GROUP_HEALTH, .format = AS_TEXTS },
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
	case AS_SECONDS:
		json_integer(json, field->key, trial_seconds(panel));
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

static void json_reasons(struct json *json, const struct snapshot *panel)
{
	struct reason reason;

	for (size_t i = 0; reason_at(panel, i, &reason); i++)
		JSON_OBJECT(json, reason.setting, json_string(json, "kind", reason.kind),
			    json_optional_string(json, "name", reason.name),
			    json_bool(json, "overridden", reason.overridden));
}

void json_panel(struct json *json, const struct snapshot *panel)
{
	json_group(json, panel, GROUP_PANEL);
	JSON_OBJECT(json, "backlight", json_group(json, panel, GROUP_BACKLIGHT));
	JSON_OBJECT(json, "features", json_features(json, panel));
	JSON_OBJECT(json, "refresh", json_group(json, panel, GROUP_REFRESH));
	JSON_OBJECT(json, "reasons", json_reasons(json, panel));
	json_group(json, panel, GROUP_HEALTH);
}
