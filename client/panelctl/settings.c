/* SPDX-License-Identifier: MIT */
/* The commands that print one field of properties.c, or set it with one method. */
#include "client/panelctl/commands.h"
#include "client/panelctl/properties.h"
#include "client/panelctl/trial.h"
#include "lib/model/brightness-value.h"

#define DIM_DEFAULT "10"

static const char *const interfaces[] = {
	[GROUP_PANEL] = BUS_PANEL,
	[GROUP_BACKLIGHT] = BUS_BACKLIGHT,
	[GROUP_REFRESH] = BUS_REFRESH,
};

#define CALL_SETTER(client, command, ...)                                                          \
	client_call(client, (command)->wait, NULL,                                                 \
		    interfaces[field_named((command)->field)->group], (command)->method,           \
		    __VA_ARGS__)

static int print_setting(struct client *client, const struct arguments *arguments)
{
	CLEANUP(snapshot_clear) struct snapshot panel = { 0 };
	const struct field *field = field_named(arguments->command->field);
	struct json json = { .out = stdout };
	int r = 0;

	if (field->group == GROUP_REFRESH)
		r = client_query_refresh(client, &panel);
	if (r >= 0)
		r = client_read_panel(client, interfaces[field->group], &panel);
	if (r < 0)
		return r;

	if (!field_is_known(field, &panel) && field->explain)
		return field->explain(&panel, &client->error);
	if (arguments->json)
		JSON_OBJECT(&json, NULL, json_group(&json, &panel, field->group));
	else
		puts(FIELD_TEXT(field, &panel));
	return 0;
}

/* A change is silent, except that --json shows its outcome. */
static int finish_change(int result, struct client *client, const struct arguments *arguments)
{
	return result < 0 || !arguments->json ? result : print_setting(client, arguments);
}

int command_setting(struct client *client, const struct arguments *arguments)
{
	if (!arguments->values[0])
		return print_setting(client, arguments);
	return finish_change(arguments->command->set(client, arguments), client, arguments);
}

int command_dim(struct client *client, const struct arguments *arguments)
{
	const char *text = arguments->values[0] ? arguments->values[0] : DIM_DEFAULT;
	struct brightness_value value;
	int r;

	if (brightness_value_parse(text, &value, NULL) < 0 || value.kind != BRIGHTNESS_ABSOLUTE)
		return error_set(&client->error, -EINVAL,
				 "'%.64s' is not a level to dim to; give 0 to 100 %%", text);
	r = client_call_at(client, BUS_ROOT_PATH, CALL_QUICK, NULL, BUS_MANAGER, "Dim", "sd",
			   client_session(client), value.amount);
	return finish_change(r, client, arguments);
}

int command_undim(struct client *client, const struct arguments *arguments)
{
	int r = client_call_at(client, BUS_ROOT_PATH, CALL_QUICK, NULL, BUS_MANAGER, "Undim", "");

	return finish_change(r, client, arguments);
}

int command_end_trial(struct client *client, const struct arguments *arguments)
{
	return finish_change(CALL_SETTER(client, arguments->command, ""), client, arguments);
}

static int refuse(struct client *client, const struct arguments *arguments)
{
	const char *refusal = arguments->command->refusal;

	return error_set(&client->error, -EINVAL, "'%.64s' is %s", arguments->values[0],
			 refusal ? refusal : "neither on nor off");
}

int set_switch(struct client *client, const struct arguments *arguments)
{
	bool on;

	if (value_parse_bool(arguments->values[0], &on, NULL) < 0)
		return refuse(client, arguments);
	return CALL_SETTER(client, arguments->command, "b", on);
}

int set_sync(struct client *client, const struct arguments *arguments)
{
	CLEANUP(snapshot_clear) struct snapshot panel = { 0 };
	int r;

	if (text_is_one_of(arguments->values[0], "auto"))
		return client_call(client, CALL_AUTHORIZED, NULL, BUS_REFRESH,
				   "SetAdaptiveSyncMode", "s", "auto");

	r = set_switch(client, arguments);
	if (r >= 0 && !arguments->json && client_read_panel(client, BUS_REFRESH, &panel) >= 0 &&
	    sync_is_automatic(&panel))
		puts("This desktop offers only automatic adaptive sync (vrr auto): it is on where\n"
		     "the compositor thinks fit, which is mostly in full screen.");
	return r;
}

int set_whole(struct client *client, const struct arguments *arguments)
{
	const struct command *command = arguments->command;
	uint32_t value;

	if (value_parse_whole(arguments->values[0], command->unit, command->min, command->max,
			      &value, NULL) < 0)
		return refuse(client, arguments);
	return CALL_SETTER(client, command, "u", value);
}

int set_rate(struct client *client, const struct arguments *arguments)
{
	const struct command *command = arguments->command;
	char word[SHORT_TEXT_MAX];
	double value;
	int r;

	if (text_is_one_of(arguments->values[0], "min max toggle"))
		return client_call(client, CALL_AUTHORIZED, NULL, BUS_REFRESH, "ChooseRate", "s",
				   text_to_lower(TEXT_SET(word, "%s", arguments->values[0])));
	if (value_parse_number(arguments->values[0], command->unit, command->min, command->max,
			       &value, NULL) < 0)
		return refuse(client, arguments);
	r = CALL_SETTER(client, command, "d", value);
	return r < 0 ? r : trial_follow(client, arguments);
}

int set_brightness(struct client *client, const struct arguments *arguments)
{
	static const char *const methods[] = {
		[BRIGHTNESS_ABSOLUTE] = "SetBrightness",
		[BRIGHTNESS_RELATIVE] = "AdjustBrightness",
		[BRIGHTNESS_STEPS] = "StepBrightness",
		[BRIGHTNESS_NITS] = "SetLuminance",
	};
	struct error *error = &client->error;
	struct brightness_value value;
	uint32_t fade;
	const char *text = arguments->values[0];
	int r;

	/* The daemon clamps these to the panel's limits. */
	if (text_is_one_of(text, "min max"))
		text = text_is_one_of(text, "min") ? "0" : "100";
	r = brightness_value_parse(text, &value, error);
	if (r < 0)
		return r;

	fade = value.kind == BRIGHTNESS_STEPS ? FADE_DEFAULT : 0;
	r = arguments->fade ? value_parse_whole(arguments->fade, "ms", 0, FADE_MS_MAX, &fade, error)
			    : 0;
	if (r < 0)
		return error_set(error, r, "--fade: %s", error->message);

	if (value.kind == BRIGHTNESS_STEPS)
		return client_call(client, CALL_QUICK, NULL, BUS_BACKLIGHT, methods[value.kind],
				   "iu", (int32_t)value.amount, fade);
	return client_call(client, CALL_QUICK, NULL, BUS_BACKLIGHT, methods[value.kind], "du",
			   value.amount, fade);
}

int check_switch(const struct command *command, const char *value, struct error *error)
{
	if (value_parse_bool(value, &(bool){ 0 }, NULL) < 0)
		return error_set(error, -EINVAL, "'%.64s' is not one of: %s", value,
				 command->absolute_words);
	return 0;
}

int check_number(const struct command *command, const char *value, struct error *error)
{
	return value_parse_number(value, command->unit, command->min, command->max, &(double){ 0 },
				  error);
}

int check_level(const struct command *command, const char *value, struct error *error)
{
	struct brightness_value level;

	if (brightness_value_parse(value, &level, NULL) < 0 ||
	    (level.kind != BRIGHTNESS_ABSOLUTE && level.kind != BRIGHTNESS_NITS))
		return error_set(error, -EINVAL,
				 "'%.64s' is not a level; give 0 to 100, a luminance such as "
				 "200nits, min or max",
				 value);
	return 0;
}
