/* SPDX-License-Identifier: MIT */
/* The commands overdrive and feature. */
#include <strings.h>

#include "client/panelctl/commands.h"
#include "client/panelctl/properties.h"
#include "lib/common/text.h"
#include "lib/model/profile.h"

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

static int show_feature(const struct snapshot *panel, const char *name, bool as_json,
			struct error *error)
{
	struct json json = { .out = stdout };
	char names[MESSAGE_MAX] = "";
	struct feature feature;

	if (!feature_named(panel, name, &feature)) {
		for (size_t i = 0; feature_at(panel, i, &feature); i++)
			text_append(names, sizeof(names), ", ", feature.name);
		return error_set(error, -EINVAL, "this panel has no switch '%s'; it has: %s", name,
				 names);
	}
	if (!feature.reachable)
		return error_set(error, FAILURE_NOT_SUPPORTED, "%s is unavailable: %s", name,
				 feature.obstacle);

	if (as_json)
		JSON_OBJECT(&json, NULL, json_feature(&json, &feature));
	else
		puts(on_off(feature.enabled));
	return 0;
}

static void list_features(const struct snapshot *panel)
{
	struct feature feature;

	for (size_t i = 0; feature_at(panel, i, &feature); i++)
		if (feature.reachable)
			printf("%s %s\n", feature.name, on_off(feature.enabled));
		else
			printf("%s unavailable (%s)\n", feature.name, feature.obstacle);
}

/* Without a name, this lists the switches. */
static int run_feature(struct client *client, const char *name, const char *value, bool as_json)
{
	CLEANUP(snapshot_clear) struct snapshot panel = { 0 };
	struct json json = { .out = stdout };
	int r = value ? set_feature(client, name, value) : 0;

	if (r < 0 || (value && !as_json))
		return r;
	r = client_read_panel(client, BUS_FEATURES, &panel);
	if (r < 0)
		return r;

	if (name)
		return show_feature(&panel, name, as_json, &client->error);
	if (as_json)
		JSON_OBJECT(&json, NULL, json_features(&json, &panel));
	else
		list_features(&panel);
	return 0;
}

int command_overdrive(struct client *client, const struct arguments *arguments)
{
	return run_feature(client, FEATURE_OVERDRIVE, arguments->values[0], arguments->json);
}

int command_feature(struct client *client, const struct arguments *arguments)
{
	char name[SHORT_TEXT_MAX];

	if (!arguments->values[0])
		return run_feature(client, NULL, NULL, arguments->json);

	text_to_lower(TEXT_SET(name, "%s", arguments->values[0]));
	return run_feature(client, name, arguments->values[1], arguments->json);
}
