/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "client/panelctl/client.h"

#define VALUES_MAX 2

/* What the command line asks of a command. */
struct request {
	const char *values[VALUES_MAX]; /* NULL where not given */
	const char *fade;
	bool json;
};

/* A change is silent, except that --json shows its outcome. */
static inline bool request_prints(const struct request *request)
{
	return !request->values[0] || request->json;
}

/* Returns an exit status, or a failure with its message in client->error. */
typedef int command_function(struct client *client, const struct request *request);

struct command {
	const char *name;
	const char *subcommand;
	const char *alias;
	command_function *run;
	size_t max_values;
	bool takes_fade;
	const char *syntax; /* what follows the name */
	const char *summary;
	const char *help;
};

extern const struct command commands[]; /* up to one without a name; the first is the default */

command_function command_status, command_monitor, command_edid, command_doctor;
command_function command_brightness, command_backlight, command_pwm, command_ambient;
command_function command_overdrive, command_feature;
command_function command_refresh, command_refresh_add, command_vrr, command_vrr_range;

/* "vrr range [MIN-MAX|reset]" */
#define COMMAND_USAGE_MAX 64
char *command_usage(const struct command *command, char buffer[static COMMAND_USAGE_MAX]);

/* Prints the help for one command, or for all if it is NULL. */
void command_print_help(const struct command *command);
