/* SPDX-License-Identifier: MIT */
/* The commands refresh, refresh add, vrr and vrr range. */
#include <strings.h>

#include "client/panelctl/commands.h"
#include "client/panelctl/screen.h"
#include "client/panelctl/state-json.h"
#include "lib/common/text.h"
#include "lib/model/rates.h"

enum setting {
	REFRESH,
	VRR,
	VRR_RANGE,
};

static const char *first_of(const char *a, const char *b, const char *fallback)
{
	return *a ? a : *b ? b : fallback;
}

static int check_available(const struct state *state, enum setting setting, struct error *error)
{
	if (setting == REFRESH && state->rate == 0)
		return error_set(
			error, FAILURE_NOT_SUPPORTED, "the refresh rate is unknown: %s",
			first_of(state->query_failure, state->rate_obstacle, "the panel is off"));
	if (setting == VRR && streq(state->adaptive_sync, "unknown"))
		return error_set(
			error, FAILURE_NOT_SUPPORTED, "the state of adaptive sync is unknown: %s",
			first_of(state->query_failure, state->sync_obstacle, "the panel is off"));
	if (setting == VRR_RANGE && state->sync_range.max == 0)
		return error_set(error, FAILURE_NOT_SUPPORTED,
				 "the driver has no adaptive-sync range: %s",
				 first_of(state->sync_obstacle, "", "the EDID states none"));
	return 0;
}

static int show(struct client *client, const struct request *request, enum setting setting)
{
	CLEANUP(state_clear) struct state state = { 0 };
	int r = client_query_refresh(client, &state);

	if (r >= 0)
		r = client_read_panel(client, BUS_REFRESH, &state);
	if (r >= 0)
		r = check_available(&state, setting, &client->error);
	if (r < 0)
		return r;

	if (request->json)
		state_json_print(state_json_refresh, &state);
	else if (setting == REFRESH)
		puts(RATE(state.rate));
	else if (setting == VRR)
		puts(state.adaptive_sync);
	else
		puts(RANGE(state.sync_range));
	return 0;
}

static int set_rate(struct client *client, const char *text)
{
	double hz;
	int r = value_parse_number(text, "Hz", 1, RATE_HZ_MAX, &hz, NULL);

	if (r < 0)
		return error_set(&client->error, r,
				 "'%.64s' is not a refresh rate; give one of the rates that "
				 "'panelctl status' lists, such as 60, or 'add HZ'",
				 text);
	return client_call(client, CALL_AUTHORIZED, NULL, BUS_REFRESH, "SetRate", "d", hz);
}

static int set_sync(struct client *client, const char *text)
{
	bool on;

	if (value_parse_bool(text, &on, NULL) < 0)
		return error_set(&client->error, -EINVAL,
				 "'%.64s' is neither on nor off; for the range, use 'vrr range "
				 "MIN-MAX'",
				 text);
	return client_call(client, CALL_AUTHORIZED, NULL, BUS_REFRESH, "SetAdaptiveSync", "b", on);
}

int command_refresh(struct client *client, const struct request *request)
{
	int r = request->values[0] ? set_rate(client, request->values[0]) : 0;

	return r < 0 || !request_prints(request) ? r : show(client, request, REFRESH);
}

int command_vrr(struct client *client, const struct request *request)
{
	int r = request->values[0] ? set_sync(client, request->values[0]) : 0;

	return r < 0 || !request_prints(request) ? r : show(client, request, VRR);
}

static int print_progress(sd_bus_message *signal, void *userdata, sd_bus_error *unused)
{
	char line[MESSAGE_MAX];
	const char *step;

	if (sd_bus_message_read(signal, "s", &step) > 0) {
		screen_styled(stderr, STYLE_DETAIL, TEXT_SET(line, "%s...", step));
		fputc('\n', stderr);
	}
	return 0;
}

static int follow_progress(struct client *client)
{
	int r = client_connect(client);

	if (r >= 0)
		r = client_find_panel(client);
	if (r < 0)
		return r;
	r = sd_bus_match_signal(client->bus, NULL, BUS_NAME, client->panel_path, BUS_REFRESH,
				"Progress", print_progress, NULL);
	return r < 0 ? failure_from_errno(&client->error, r, "cannot follow the progress") : 0;
}

static int print_outcome(struct client *client, const struct strlist *notes)
{
	CLEANUP(state_clear) struct state state = { 0 };
	struct json document = { .out = stdout };
	int r = client_read_panel(client, BUS_REFRESH, &state);

	/* The change is made, and its notes matter, even if trying it made the panel vanish. */
	json_begin_object(&document, NULL);
	json_strings(&document, "notes", notes);
	if (r >= 0)
		state_json_refresh(&document, &state);
	json_end_object(&document);
	return 0;
}

/* types takes as many of first and second as the method has arguments. */
static int change_edid(struct client *client, const struct request *request, const char *method,
		       const char *types, uint32_t first, uint32_t second)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	CLEANUP(strlist_clear) struct strlist notes = { 0 };
	int r = request->json ? 0 : follow_progress(client);

	if (r >= 0)
		r = client_call(client, CALL_UNLIMITED, &reply, BUS_REFRESH, method, types, first,
				second);
	if (r < 0)
		return r;
	r = strlist_read(&notes, reply);
	if (r < 0)
		return failure_from_errno(&client->error, r, "done, but cannot read the notes");

	if (request->json)
		return print_outcome(client, &notes);
	for (size_t i = 0; i < notes.count; i++)
		puts(notes.items[i]);
	return 0;
}

int command_refresh_add(struct client *client, const struct request *request)
{
	const char *text = request->values[0];
	uint32_t hz;

	if (!text)
		return error_set(&client->error, FAILURE_USAGE,
				 "which rate? For instance: panelctl refresh add 120");
	if (value_parse_whole(text, "Hz", 1, RATE_HZ_MAX, &hz, NULL) < 0)
		return error_set(&client->error, -EINVAL,
				 "'%.64s' is not a rate to add; give whole Hz, such as 120", text);
	return change_edid(client, request, "AddRate", "u", hz, 0);
}

int command_vrr_range(struct client *client, const struct request *request)
{
	const char *text = request->values[0];
	double range[2];
	int r;

	if (!text)
		return show(client, request, VRR_RANGE);
	if (strcasecmp(text, "reset") == 0)
		return change_edid(client, request, "ResetOverride", "", 0, 0);

	r = value_parse_range(text, "Hz", 1, RATE_HZ_MAX, range, &client->error);
	if (r < 0)
		return r;
	if (range[0] != (uint32_t)range[0] || range[1] != (uint32_t)range[1])
		return error_set(&client->error, -EINVAL,
				 "'%.64s' has a fraction; an EDID holds whole Hz, such as 48-165",
				 text);
	return change_edid(client, request, "SetSyncRange", "uu", (uint32_t)range[0],
			   (uint32_t)range[1]);
}
