/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/client.h"
#include "lib/model/edid/changes.h"

#define VALUES_MAX ASSIGNMENTS_MAX
#define OTHER_SWITCHES "abot apolc" /* those of the shipped profiles, for completion */
#define SITUATIONS "ac battery power-saver performance game low-battery"

struct arguments {
	const struct command *command;	/* NULL if none was named */
	const char *values[VALUES_MAX]; /* NULL where not given */
	size_t n_values;
	struct assignments settings; /* those of the values that are SETTING=VALUE */
	char *const *program; /* what follows the -- of `hold`, up to a NULL; NULL without the -- */
	const char *panel, *fade;
	const char *added[ADDED_RATES_MAX], *range, *output; /* the options of `edid` */
	size_t n_added;
	bool json, help, version, report;
};

/* ret->json is right even after a failure, so that the failure can be reported in JSON. */
int arguments_parse(int argc, char *const argv[], struct arguments *ret, struct error *error);

/* Its last step, for a command that takes assignments: fills in settings from values. */
int assignments_parse(struct arguments *arguments, struct error *error);

/* Prints what the last argument could be, and returns the exit status. argv[0] is --complete. */
int complete(int argc, char *argv[]);

/* Returns an exit status, or a failure with its message in client->error. */
typedef int command_function(struct client *client, const struct arguments *arguments);

/* Fails unless value is an absolute one of the command's. */
typedef int value_check(const struct command *command, const char *value, struct error *error);

struct command {
	const char *name;
	const char *subcommand;
	const char *alias;
	command_function *run;
	size_t max_values;
	bool takes_fade, takes_file, takes_program, takes_report;
	bool for_all_panels;	/* so it refuses --panel */
	bool takes_assignments; /* its last values are SETTING=VALUE */
	const char *syntax;	/* what follows the name */
	const char *words[2];	/* what to complete, if not the words in syntax */
	const char *summary;
	const char *help;

	/* These are for command_setting(). */
	const char *field; /* the name of a row in properties.c */
	command_function *set;
	const char *method;
	enum call_kind wait;
	const char *unit; /* of a number from min to max */
	uint32_t min, max;
	const char *refusal; /* completes "'VALUE' is " for a bad value; a switch needs none */

	/* With these, `hold` and `rule` take the setting too: a value is one of the words, or
	 * passes. */
	const char *absolute_words;
	value_check *check;
};

extern const struct command commands[]; /* up to one without a name; the first is the default */

command_function command_status, command_monitor, command_edid, command_doctor;
command_function command_overdrive, command_feature, command_refresh_add, command_vrr_range;
command_function command_setting, set_switch, set_whole, set_rate, set_brightness, set_sync;
command_function command_hold, command_rule, command_dim, command_undim, command_end_trial;
value_check check_switch, check_number, check_level;

/* Finds a command by its name or alias. next, which may be NULL, can name a subcommand. */
const struct command *command_find(const char *name, const char *next);

/* "vrr range [MIN-MAX|reset]" */
#define COMMAND_USAGE_MAX 64
char *command_usage(const struct command *command, char buffer[static COMMAND_USAGE_MAX]);

/* Prints the help for one command, or for all if it is NULL. */
void command_print_help(const struct command *command);
