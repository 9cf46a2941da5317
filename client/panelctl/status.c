/* SPDX-License-Identifier: MIT */
#include "client/panelctl/commands.h"
#include "client/panelctl/properties.h"
#include "client/panelctl/screen.h"
#include "lib/common/text.h"
#include "lib/model/profile.h"

static void print_detail(const char *text)
{
	if (*text)
		screen_detail("%s", text);
}

static void print_reason(const struct snapshot *panel, const char *setting)
{
	struct reason reason;

	for (size_t i = 0; reason_at(panel, i, &reason); i++) {
		if (!streq(reason.setting, setting))
			continue;
		if (streq(reason.kind, "dim"))
			screen_detail("dimmed until 'panelctl undim'");
		else
			screen_detail("%s the %s %s",
				      reason.overridden ? "chosen by hand, overriding" : "set by",
				      streq(reason.kind, "hold") ? "hold of" : "rule for",
				      reason.name);
	}
}

static void print_plain_rows(const struct snapshot *panel, enum group group)
{
	for (const struct field *field = fields; field->key; field++) {
		if (field->group != group || !field->label)
			continue;
		screen_row(field->label, "%s", FIELD_TEXT(field, panel));
		print_reason(panel, field->name ? field->name : "");
		print_detail(field->detail ? text_of(panel, field->detail) : "");
	}
}

static void print_panel(const struct snapshot *panel)
{
	double width = number_of(panel, "Width");
	char names[MESSAGE_MAX];

	strlist_join(texts_of(panel, "Names"), names, sizeof(names));
	screen_row("Panel", "%s%s%s, on %s", text_of(panel, "Id"),
		   *names ? TEXT(" (%s)", names) : "",
		   width > 0 ? TEXT(", %.0fx%.0f", width, number_of(panel, "Height")) : "",
		   *text_of(panel, "Connector")
			   ? TEXT("%s-%s", text_of(panel, "Card"), text_of(panel, "Connector"))
			   : "a GPU without modesetting");
	screen_row("Profile", "%s", text_of(panel, "Profile"));
	print_detail(text_of(panel, "ProfileReason"));
	print_plain_rows(panel, GROUP_PANEL);
}

static void print_brightness(const struct snapshot *panel)
{
	char nits[SHORT_TEXT_MAX] = "", watts[SHORT_TEXT_MAX] = "", light[MESSAGE_MAX] = "";

	if (number_of(panel, "FullNits") > 0)
		TEXT_SET(nits, "%.0f nits", share_of(panel, "FullNits"));
	if (number_of(panel, "FullWatts") > 0)
		TEXT_SET(watts, "%s W", NUMBER(share_of(panel, "FullWatts")));
	if (number_of(panel, "Enabled") && (*nits || *watts))
		TEXT_SET(light, ", about %s%s%s (%s)", nits, *nits && *watts ? " and " : "", watts,
			 number_of(panel, "PwmFrequency") > 0 ? "by the datasheet" : "estimated");

	screen_row("Brightness", "%s %%%s", NUMBER(number_of(panel, "Brightness")), light);
	screen_bar(number_of(panel, "Brightness"));
	print_reason(panel, "brightness");
	screen_detail("limits: %s to %s %%", NUMBER(number_of(panel, "MinBrightness")),
		      NUMBER(number_of(panel, "MaxBrightness")));
	if (number_of(panel, "Waiting"))
		screen_detail("the panel is off; this level waits for it to come on");
}

static void print_backlight(const struct snapshot *panel)
{
	if (!has_backlight(panel)) {
		screen_row("Brightness", "unavailable");
		print_detail(text_of(panel, "DeviceReason"));
		return;
	}

	print_brightness(panel);
	screen_row("Backlight", "%s, %s", on_off(number_of(panel, "Enabled")),
		   text_of(panel, "Device"));
	print_detail(text_of(panel, "DeviceReason"));
	if (number_of(panel, "PwmFrequency") > 0)
		screen_row("PWM", "%.0f Hz (allowed: %s)", number_of(panel, "PwmFrequency"),
			   RANGE_HZ(range_of(panel, "PwmFrequencyRange")));
	else
		screen_row("PWM", "the kernel's driver sets the frequency");
	print_plain_rows(panel, GROUP_BACKLIGHT);
}

/* Switches that have one obstacle in common share a row. */
static void print_features(const struct snapshot *panel)
{
	char names[MESSAGE_MAX] = "";
	struct feature feature, next;

	for (size_t i = 0; feature_at(panel, i, &feature); i++) {
		bool overdrive = streq(feature.name, FEATURE_OVERDRIVE);
		bool shares = !overdrive && !feature.reachable && feature_at(panel, i + 1, &next) &&
			      streq(feature.obstacle, next.obstacle);
		const char *label = overdrive ? "Overdrive" : "Feature";

		if (!overdrive)
			text_append(names, sizeof(names), ", ", feature.name);
		if (shares)
			continue;
		text_append(names, sizeof(names), " ", "");
		if (feature.reachable)
			screen_row(label, "%s%s, through %s", names, on_off(feature.enabled),
				   feature.source);
		else
			screen_row(label, "%sunavailable", names);
		print_reason(panel, feature.name);
		print_detail(feature.obstacle);
		names[0] = '\0';
	}
}

static char *format_rates(const struct snapshot *panel, const char *name,
			  char buffer[static MESSAGE_MAX])
{
	if (!*rate_list_format(&property_of(panel, name)->rates, buffer, MESSAGE_MAX))
		return text_format(buffer, MESSAGE_MAX, "none");
	return text_append(buffer, MESSAGE_MAX, " ", "Hz");
}

static void print_added_rates(const struct snapshot *panel)
{
	struct hz_range addable = range_of(panel, "AddableRange");
	char rates[MESSAGE_MAX];

	if (number_of(panel, "TrialRate") > 0)
		screen_detail("on trial: back to %s Hz in %u s without 'panelctl refresh keep'",
			      RATE(number_of(panel, "TrialReturnRate")), trial_seconds(panel));
	if (property_of(panel, "UnconfirmedRates")->rates.count > 0)
		screen_detail("not confirmed yet: %s",
			      format_rates(panel, "UnconfirmedRates", rates));
	screen_row("Addable", "%s",
		   addable.max > 0 && addable.min == addable.max ? TEXT("%u Hz", addable.min)
								 : RANGE_HZ(addable));
	print_detail(text_of(panel, "AddObstacle"));
}

static void print_refresh(const struct snapshot *panel)
{
	const char *rate_obstacle = text_of(panel, "RateObstacle");
	struct hz_range range = range_of(panel, "SyncRange");
	char rates[MESSAGE_MAX];

	screen_row("Refresh", "%s%s (modes: %s)", FIELD_TEXT(field_named("refresh"), panel),
		   number_of(panel, "Rate") > 0 ? " Hz" : "", format_rates(panel, "Rates", rates));
	print_reason(panel, "refresh");
	print_detail(panel->query_failure);
	if (!streq(rate_obstacle, panel->query_failure))
		print_detail(rate_obstacle);
	print_added_rates(panel);

	screen_row("Adaptive sync", "%s (driver capable: %s)",
		   FIELD_TEXT(field_named("vrr"), panel), text_of(panel, "VrrCapable"));
	print_reason(panel, "vrr");
	if (sync_is_automatic(panel))
		print_detail("automatic: where the compositor thinks fit, mostly in full screen");
	if (!streq(text_of(panel, "SyncObstacle"), rate_obstacle))
		print_detail(text_of(panel, "SyncObstacle"));
	screen_row("Sync range", "%s (the driver sees %s, the profile allows %s)", RANGE_HZ(range),
		   RANGE_HZ(range_of(panel, "DriverRange")),
		   RANGE_HZ(range_of(panel, "AllowedRange")));
	if (*text_of(panel, "Driver"))
		screen_detail("%s takes it from %s", text_of(panel, "Driver"),
			      driver_range_source(driver_find(text_of(panel, "Driver"))));
	if (range.max > 0 && range.min == range.max)
		print_detail("the refresh rate is the ceiling, and leaves no room above the floor");
	print_plain_rows(panel, GROUP_REFRESH);
}

static void print_override(const struct snapshot *panel)
{
	struct hz_range range = range_of(panel, "PendingRange");
	char rates[MESSAGE_MAX];

	if (streq(text_of(panel, "Override"), "none"))
		return;
	screen_row("EDID override", "%s", text_of(panel, "Override"));
	print_detail(text_of(panel, "OverrideDetail"));
	if (range.max > 0)
		screen_row("After reboot", "sync range %s", RANGE_HZ(range));
	if (property_of(panel, "PendingRates")->rates.count > 0)
		screen_row("After reboot", "added modes: %s",
			   format_rates(panel, "PendingRates", rates));
}

int command_status(struct client *client, const struct arguments *arguments)
{
	CLEANUP(snapshot_clear) struct snapshot panel = { 0 };
	struct json json = { .out = stdout };
	int r = client_read_all(client, &panel);
	double savings = number_of(&panel, "PowerSavings");

	if (r < 0)
		return r;
	if (arguments->json) {
		JSON_OBJECT(&json, NULL, json_panel(&json, &panel));
		return 0;
	}

	print_panel(&panel);
	print_backlight(&panel);
	print_features(&panel);
	print_refresh(&panel);
	print_override(&panel);
	if (savings >= 0)
		screen_row("Power saving", "%.0f (amdgpu's panel_power_savings, 0 to 4%s)", savings,
			   savings > 0 ? "; it washes out colours" : "");
	screen_warnings(texts_of(&panel, "Warnings"));
	screen_warnings(texts_of(&panel, "Problems"));
	return 0;
}
