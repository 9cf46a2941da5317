/* SPDX-License-Identifier: MIT */
/* The SETTING=VALUE words of `hold` and `rule`. Checking their form needs no daemon. */
#include "client/panelctl/commands.h"
#include "lib/model/profile.h"

static int refuse_name(const char *name, struct error *error)
{
	char names[MESSAGE_MAX] = "";

	for (const struct command *command = commands; command->name; command++)
		if (command->check)
			text_append(names, sizeof(names), ", ", command->name);
	return error_set(error, -EINVAL,
			 "'%s' is not a setting for a hold or a rule; there are %s and the other "
			 "switches that 'panelctl feature' lists",
			 name, names);
}

static int parse_word(const char *word, bool may_be_empty, struct assignment *ret,
		      struct error *error)
{
	const char *equals = strchr(word, '=');
	const struct command *command;

	if (!equals)
		return error_set(error, FAILURE_USAGE, "'%.64s' is not SETTING=VALUE", word);
	ret->value = equals + 1;
	command = command_find(
		text_to_lower(TEXT_SET(ret->name, "%.*s", (int)(equals - word), word)), NULL);
	if (command ? !command->check : !feature_name_is_valid(ret->name))
		return refuse_name(ret->name, error);
	ret->is_profile_switch = !command;
	if (command)
		TEXT_SET(ret->name, "%s", command->name);

	if (may_be_empty && !*ret->value)
		return 0;
	if (!command && value_parse_bool(ret->value, &(bool){ 0 }, NULL) < 0)
		return error_set(error, -EINVAL,
				 "'%s' is not a setting, or '%.64s' is neither on nor off",
				 ret->name, ret->value);
	if (command && !text_is_one_of(ret->value, command->absolute_words) &&
	    command->check(command, ret->value, error) < 0)
		return error_set(error, -EINVAL, "%s: %s", ret->name, error->message);
	return 0;
}

int assignments_parse(struct arguments *arguments, struct error *error)
{
	struct assignments *settings = &arguments->settings;
	/* `rule` takes its situation first, and can take settings out. */
	bool is_rule = !arguments->command->takes_program;

	if (is_rule && arguments->n_values == 2 && text_is_one_of(arguments->values[1], "clear"))
		return 0;
	for (size_t i = is_rule; i < arguments->n_values; i++) {
		struct assignment *item = &settings->items[settings->count++];
		int r = parse_word(arguments->values[i], is_rule, item, error);

		if (r < 0)
			return r;
		for (const struct assignment *earlier = settings->items; earlier < item; earlier++)
			if (streq(earlier->name, item->name))
				return error_set(error, FAILURE_USAGE, "%s is given twice",
						 item->name);
	}
	return 0;
}
