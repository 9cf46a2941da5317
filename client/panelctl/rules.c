/* SPDX-License-Identifier: MIT */
/* `panelctl rule` */
#include "client/panelctl/commands.h"

/* The columns of the manager's property Rules. */
enum {
	RULE_SITUATION,
	RULE_SETTING,
	RULE_VALUE,
	RULE_SOURCE,
	RULE_IN_FORCE,
	RULE_WIDTH,
};

static void print_rule(char *const *rule, struct json *json)
{
	bool in_force = streq(rule[RULE_IN_FORCE], "on");

	if (!json) {
		printf("%s %s=%s (%s%s)\n", rule[RULE_SITUATION], rule[RULE_SETTING],
		       rule[RULE_VALUE], rule[RULE_SOURCE], in_force ? ", in force" : "");
		return;
	}
	json_begin_object(json, NULL);
	json_string(json, "situation", rule[RULE_SITUATION]);
	json_string(json, "setting", rule[RULE_SETTING]);
	json_string(json, "value", rule[RULE_VALUE]);
	json_string(json, "source", rule[RULE_SOURCE]);
	json_bool(json, "in_force", in_force);
	json_end(json);
}

/* situation is "" for all. */
static int list_rules(struct client *client, const char *situation, bool as_json,
		      const struct strlist *notes)
{
	CLEANUP(snapshot_clear) struct snapshot manager = { 0 };
	struct json json = { .out = stdout };
	char *const *rule;
	int r = client_read_manager(client, &manager);

	if (r < 0)
		return r;
	if (as_json) {
		json_begin_object(&json, NULL);
		json_strings(&json, "notes", notes);
		json_begin_array(&json, "rules");
	}
	for (size_t i = 0; (rule = row_at(&manager, "Rules", RULE_WIDTH, i)); i++)
		if (!*situation || streq(rule[RULE_SITUATION], situation))
			print_rule(rule, as_json ? &json : NULL);
	while (json.depth > 0)
		json_end(&json);
	return 0;
}

/* With no settings, this clears the rule. */
static int change_rule(struct client *client, const char *situation,
		       const struct assignments *settings, struct strlist *notes)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL, *reply = NULL;
	bool clear = settings->count == 0;
	int r = client_new_call(client, &call, BUS_ROOT_PATH, BUS_MANAGER,
				clear ? "ClearRule" : "SetRule");

	if (r < 0)
		return r;
	r = sd_bus_message_append(call, "s", situation);
	if (r >= 0 && !clear)
		r = assignments_append(settings, call);
	if (r < 0)
		return failure_from_errno(&client->error, r, "cannot make the request");

	r = client_exchange(client, call, CALL_AUTHORIZED, &reply);
	if (r >= 0)
		(void)strlist_read(notes, reply);
	return r;
}

int command_rule(struct client *client, const struct arguments *arguments)
{
	CLEANUP(strlist_clear) struct strlist notes = { 0 };
	char situation[SHORT_TEXT_MAX] = "";
	int r;

	if (arguments->values[0] &&
	    !text_is_one_of(text_to_lower(TEXT_SET(situation, "%s", arguments->values[0])),
			    SITUATIONS))
		return error_set(&client->error, -EINVAL,
				 "'%s' is not a situation; there are: " SITUATIONS, situation);
	if (arguments->n_values < 2)
		return list_rules(client, situation, arguments->json, &notes);

	r = change_rule(client, situation, &arguments->settings, &notes);
	if (r >= 0 && arguments->json)
		return list_rules(client, situation, true, &notes);
	for (size_t i = 0; i < notes.count; i++)
		warning_report(notes.items[i], false);
	return r;
}
