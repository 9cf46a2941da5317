/* SPDX-License-Identifier: MIT */
#include "client/panelctl/commands.h"
#include "client/panelctl/screen.h"
#include "client/panelctl/state-json.h"
#include "lib/common/text.h"

static void print_detail(const char *text)
{
	if (*text)
		screen_detail("%s", text);
}

static void print_panel(const struct state *state)
{
	char names[MESSAGE_MAX] = "", list[MESSAGE_MAX], size[STATE_NAME_MAX] = "";

	if (state->names.count > 0)
		TEXT_SET(names, " (%s)", strlist_join(&state->names, list, sizeof(list)));
	if (state->width > 0)
		TEXT_SET(size, ", %ux%u", state->width, state->height);
	screen_row("Panel", "%s%s%s, on %s-%s", state->id, names, size, state->card,
		   state->connector);
	screen_row("Profile", "%s", state->profile);
	print_detail(state->profile_reason);
}

static void print_brightness(const struct state *state)
{
	char nits[STATE_NAME_MAX] = "", watts[STATE_NAME_MAX] = "", light[MESSAGE_MAX] = "";

	if (state->full_nits > 0)
		TEXT_SET(nits, "%.0f nits", state_scale(state, state->full_nits));
	if (state->full_watts > 0)
		TEXT_SET(watts, "%s W", NUMBER(state_scale(state, state->full_watts)));
	if (state->enabled && (*nits || *watts))
		TEXT_SET(light, ", about %s%s%s (%s)", nits, *nits && *watts ? " and " : "", watts,
			 state_is_estimated(state) ? "estimated" : "by the datasheet");

	screen_row("Brightness", "%s %%%s", NUMBER(state->brightness), light);
	screen_bar(state->brightness);
	screen_detail("limits: %s to %s %%", NUMBER(state->min_brightness),
		      NUMBER(state->max_brightness));
	if (state->waiting)
		screen_detail("the panel is off; this level waits for it to come on");
}

static void print_backlight(const struct state *state)
{
	if (!state_has_backlight(state)) {
		screen_row("Brightness", "unavailable");
		print_detail(state->device_reason);
		return;
	}

	print_brightness(state);
	screen_row("Backlight", "%s, %s", on_off(state->enabled), state->device);
	print_detail(state->device_reason);
	if (state->pwm_frequency > 0)
		screen_row("PWM", "%u Hz (allowed: %s)", state->pwm_frequency,
			   RANGE_HZ(state->pwm_range));
	else
		screen_row("PWM", "the kernel's driver sets the frequency");
	screen_row("Ambient", "%s", on_off(state->ambient));
	print_detail(state->ambient_obstacle);
}

/* Switches that have one obstacle in common share a row. */
static void print_features(const struct state *state)
{
	char names[MESSAGE_MAX] = "";

	for (size_t i = 0; i < state->n_features; i++) {
		const struct feature *feature = &state->features[i];
		bool overdrive = streq(feature->name, FEATURE_OVERDRIVE);
		bool shares = !overdrive && !feature->reachable && i + 1 < state->n_features &&
			      streq(feature->obstacle, feature[1].obstacle);
		const char *label = overdrive ? "Overdrive" : "Feature";
		size_t used = strlen(names);

		if (!overdrive)
			text_format(names + used, sizeof(names) - used, "%s%s", feature->name,
				    shares ? ", " : " ");
		if (shares)
			continue;
		if (feature->reachable)
			screen_row(label, "%s%s, through %s", names, on_off(feature->enabled),
				   feature->source);
		else
			screen_row(label, "%sunavailable", names);
		print_detail(feature->obstacle);
		names[0] = '\0';
	}
}

static char *format_rates(const struct rates *rates, char buffer[static MESSAGE_MAX])
{
	text_format(buffer, MESSAGE_MAX, "none");
	for (size_t i = 0, used = 0; i < rates->count; i++, used = strlen(buffer))
		text_format(buffer + used, MESSAGE_MAX - used, "%s%s", RATE(rates->hz[i]),
			    i + 1 < rates->count ? ", " : " Hz");
	return buffer;
}

static void print_refresh(const struct state *state)
{
	char rates[MESSAGE_MAX];

	format_rates(&state->rates, rates);
	if (state->rate > 0)
		screen_row("Refresh", "%s Hz (modes: %s)", RATE(state->rate), rates);
	else
		screen_row("Refresh", "unknown (modes: %s)", rates);
	print_detail(state->query_failure);
	if (!streq(state->rate_obstacle, state->query_failure))
		print_detail(state->rate_obstacle);

	screen_row("Adaptive sync", "%s (driver capable: %s)", state->adaptive_sync,
		   state->vrr_capable);
	if (!streq(state->sync_obstacle, state->rate_obstacle))
		print_detail(state->sync_obstacle);
	screen_row("Sync range", "%s (the driver sees %s, the profile allows %s)",
		   RANGE_HZ(state->sync_range), RANGE_HZ(state->driver_range),
		   RANGE_HZ(state->allowed_range));
	if (state->sync_range.max > 0 && state->sync_range.min == state->sync_range.max)
		screen_detail(
			"the refresh rate is the ceiling, and leaves no room above the floor");
}

static void print_override(const struct state *state)
{
	char rates[MESSAGE_MAX];

	if (streq(state->override, "none"))
		return;
	screen_row("EDID override", "%s", state->override);
	print_detail(state->override_detail);
	if (state->pending_range.max > 0)
		screen_row("After reboot", "sync range %s", RANGE_HZ(state->pending_range));
	if (state->pending_rates.count > 0)
		screen_row("After reboot", "added modes: %s",
			   format_rates(&state->pending_rates, rates));
}

int command_status(struct client *client, const struct request *request)
{
	CLEANUP(state_clear) struct state state = { 0 };
	int r = client_read_all(client, &state);

	if (r < 0)
		return r;
	if (request->json) {
		state_json_print(state_json_all, &state);
		return 0;
	}

	print_panel(&state);
	print_backlight(&state);
	print_features(&state);
	print_refresh(&state);
	print_override(&state);
	if (state.power_savings >= 0)
		screen_row("Power saving", "%d (amdgpu's panel_power_savings, 0 to 4%s)",
			   state.power_savings,
			   state.power_savings > 0 ? "; it washes out colours" : "");
	screen_warnings(&state.warnings);
	screen_warnings(&state.problems);
	return 0;
}
