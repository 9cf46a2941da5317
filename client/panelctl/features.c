/* SPDX-License-Identifier: MIT */
/* The commands overdrive and feature. */
#include <ctype.h>
#include <strings.h>

#include "client/panelctl/commands.h"
#include "client/panelctl/screen.h"
#include "client/panelctl/state-json.h"
#include "lib/common/text.h"

static int set_feature(struct client *client, const char *name, const char *value)
{
	bool on;

	if (strcasecmp(value, "toggle") == 0)
		return client_call(client, CALL_AUTHORIZED, NULL, BUS_FEATURES, "ToggleFeature",
				   "s", name);
	if (value_parse_bool(value, &on, NULL) < 0)
		return error_set(&client->error, -EINVAL, "'%.64s' is not on, off or toggle",
				 value);
	return client_call(client, CALL_AUTHORIZED, NULL, BUS_FEATURES, "SetFeature", "sb", name,
			   on);
}

static int refuse_name(const struct state *state, const char *name, struct error *error)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };
	char list[MESSAGE_MAX];

	for (size_t i = 0; i < state->n_features; i++)
		if (strlist_add(&names, "%s", state->features[i].name) < 0)
			return -ENOMEM;
	return error_set(error, -EINVAL, "this panel has no switch '%s'; it has: %s", name,
			 strlist_join(&names, list, sizeof(list)));
}

static int show_feature(struct client *client, const char *name, bool json)
{
	CLEANUP(state_clear) struct state state = { 0 };
	struct json document = { .out = stdout };
	const struct feature *feature;
	int r = client_read_panel(client, BUS_FEATURES, &state);

	if (r < 0)
		return r;
	feature = state_find_feature(&state, name);
	if (!feature)
		return refuse_name(&state, name, &client->error);
	if (!feature->reachable)
		return error_set(&client->error, FAILURE_NOT_SUPPORTED, "%s is unavailable: %s",
				 name, feature->obstacle);

	if (!json) {
		puts(on_off(feature->enabled));
		return 0;
	}
	json_begin_object(&document, NULL);
	state_json_feature(&document, feature);
	json_end_object(&document);
	return 0;
}

static int list_features(struct client *client, bool json)
{
	CLEANUP(state_clear) struct state state = { 0 };
	int r = client_read_panel(client, BUS_FEATURES, &state);

	if (r < 0)
		return r;
	if (json) {
		state_json_print(state_json_features, &state);
		return 0;
	}
	for (const struct feature *at = state.features; at < state.features + state.n_features;
	     at++)
		if (at->reachable)
			printf("%s %s\n", at->name, on_off(at->enabled));
		else
			printf("%s unavailable (%s)\n", at->name, at->obstacle);
	return 0;
}

static int run_feature(struct client *client, const char *name, const char *value, bool json)
{
	int r = value ? set_feature(client, name, value) : 0;

	return r < 0 || (value && !json) ? r : show_feature(client, name, json);
}

int command_overdrive(struct client *client, const struct request *request)
{
	return run_feature(client, FEATURE_OVERDRIVE, request->values[0], request->json);
}

int command_feature(struct client *client, const struct request *request)
{
	char name[STATE_NAME_MAX];

	if (!request->values[0])
		return list_features(client, request->json);

	for (char *at = TEXT_SET(name, "%s", request->values[0]); *at; at++)
		*at = (char)tolower((unsigned char)*at);
	return run_feature(client, name, request->values[1], request->json);
}
