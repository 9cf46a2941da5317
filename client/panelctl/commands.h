/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/client.h"

#define VALUES_MAX 2

struct arguments {
	const struct command *command;	/* NULL if none was named */
	const char *values[VALUES_MAX]; /* NULL where not given */
	size_t n_values;
	const char *panel, *fade;
	bool json, help, version;
};

/* ret->json is right even after a failure, so that the failure can be reported in JSON. */
int arguments_parse(int argc, char *const argv[], struct arguments *ret, struct error *error);

/* Prints what the last argument could be, and returns the exit status. argv[0] is --complete. */
int complete(int argc, char *argv[]);

/* Returns an exit status, or a failure with its message in client->error. */
typedef int command_function(struct client *client, const struct arguments *arguments);

struct command {
	const char *name;
	const char *subcommand;
	const char *alias;
	command_function *run;
	size_t max_values;
	bool takes_fade, takes_file;
	const char *syntax;	       /* what follows the name */
	const char *words[VALUES_MAX]; /* what to complete, if not the words in syntax */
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
};

extern const struct command commands[]; /* up to one without a name; the first is the default */

command_function command_status, command_monitor, command_edid, command_doctor;
command_function command_overdrive, command_feature, command_refresh_add, command_vrr_range;
command_function command_setting, set_switch, set_whole, set_real, set_brightness, set_sync;

/* "vrr range [MIN-MAX|reset]" */
#define COMMAND_USAGE_MAX 64
char *command_usage(const struct command *command, char buffer[static COMMAND_USAGE_MAX]);

/* Prints the help for one command, or for all if it is NULL. */
void command_print_help(const struct command *command);
