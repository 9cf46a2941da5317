/* SPDX-License-Identifier: MIT */
#include "client/panelctl/monitor-lines.h"

#include "client/panelctl/failure.h"
#include "client/panelctl/screen.h"
#include "client/panelctl/state-json.h"
#include "lib/common/text.h"

#define UNAVAILABLE "unavailable"

static int list_values(const struct state *state, struct strlist *list)
{
	bool lit = state_has_backlight(state);
	const char *const values[][2] = {
		{ "panel", state->id },
		{ "brightness", lit ? NUMBER(state->brightness) : UNAVAILABLE },
		{ "backlight", lit ? on_off(state->enabled) : UNAVAILABLE },
		{ "pwm", state->pwm_frequency > 0 ? NUMBER(state->pwm_frequency) : UNAVAILABLE },
		{ "ambient", on_off(state->ambient) },
		{ "refresh", state->rate > 0 ? RATE(state->rate) : "unknown" },
		{ "vrr", state->adaptive_sync },
		{ "vrr-range", state->sync_range.max > 0 ? RANGE(state->sync_range) : UNAVAILABLE },
		{ "override", state->override },
	};
	int r = 0;

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(values); i++)
		r = strlist_add(list, "%s %s", values[i][0], values[i][1]);
	for (size_t i = 0; r >= 0 && i < state->n_features; i++) {
		const struct feature *feature = &state->features[i];

		r = strlist_add(list, "%s %s", feature->name,
				feature->reachable ? on_off(feature->enabled) : UNAVAILABLE);
	}
	return r;
}

static void print_new_lines(struct monitor_lines *lines, struct strlist *now)
{
	for (size_t i = 0; i < now->count; i++)
		if (!strlist_contains(&lines->printed, now->items[i]))
			puts(now->items[i]);
	strlist_clear(&lines->printed);
	lines->printed = TAKE(*now, (struct strlist){ 0 });
}

/* waybar reads text and tooltip as markup, so they hold only numbers and words of our own. */
static void json_waybar(struct json *json, const struct state *state)
{
	char text[VALUE_TEXT_MAX], tooltip[MESSAGE_MAX], rate[STATE_NAME_MAX] = "";
	bool present = state && state_has_backlight(state);
	long long percent = present ? (long long)(state->brightness + 0.5) : 0;

	if (present && state->rate > 0)
		TEXT_SET(rate, ", %s Hz%s", RATE(state->rate),
			 streq(state->adaptive_sync, "on") ? ", adaptive sync" : "");
	if (present)
		TEXT_SET(tooltip, "Brightness %s %%%s", NUMBER(state->brightness), rate);
	else
		TEXT_SET(tooltip, "No brightness control; run panelctl doctor");

	json_string(json, "text", present ? TEXT_SET(text, "%lld%%", percent) : "");
	json_integer(json, "percentage", percent);
	json_string(json, "class", present ? on_off(state->enabled) : UNAVAILABLE);
	json_string(json, "tooltip", tooltip);
}

/* Prints the state, or the failure if state is NULL. */
static int print_new_json(struct monitor_lines *lines, const struct state *state, int code,
			  const struct error *error)
{
	AUTO_FREE char *line = NULL;
	size_t size;
	struct json json = { .out = open_memstream(&line, &size) };

	if (!json.out)
		return -ENOMEM;
	json_begin_object(&json, NULL);
	json_waybar(&json, state);
	if (state) {
		state_json_all(&json, state);
	} else {
		json_string(&json, "error", failure_name(code));
		json_string(&json, "message", error->message);
	}
	json_end_object(&json);
	if (fclose(json.out) != 0)
		return -ENOMEM;

	if (!lines->printed_json || !streq(lines->printed_json, line))
		fputs(line, stdout);
	free(lines->printed_json);
	lines->printed_json = TAKE_PTR(line);
	return 0;
}

int monitor_lines_show(struct monitor_lines *lines, const struct state *state)
{
	CLEANUP(strlist_clear) struct strlist now = { 0 };

	if (lines->json)
		return print_new_json(lines, state, 0, NULL);
	if (list_values(state, &now) < 0)
		return -ENOMEM;
	print_new_lines(lines, &now);
	return 0;
}

int monitor_lines_show_failure(struct monitor_lines *lines, int code, const struct error *error)
{
	CLEANUP(strlist_clear) struct strlist now = { 0 };

	if (lines->json)
		return print_new_json(lines, NULL, code, error);
	if (strlist_add(&now, "panel " UNAVAILABLE " (%s)", error->message) < 0)
		return -ENOMEM;
	print_new_lines(lines, &now);
	return 0;
}

void monitor_lines_clear(struct monitor_lines *lines)
{
	strlist_clear(&lines->printed);
	free(TAKE_PTR(lines->printed_json));
}
