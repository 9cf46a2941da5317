/* SPDX-License-Identifier: MIT */
#include <stdio.h>

#include "client/panelctl/arguments.h"
#include "client/panelctl/json.h"

static void print_version(bool json)
{
	struct json document = { .out = stdout };

	if (!json) {
		puts("panelctl " PANELD_VERSION);
		return;
	}
	json_begin_object(&document, NULL);
	json_string(&document, "version", PANELD_VERSION);
	json_end_object(&document);
}

static int run(struct client *client, const struct arguments *arguments)
{
	const struct command *command = arguments->command ? arguments->command : &commands[0];

	if (arguments->help) {
		command_print_help(arguments->command);
		return 0;
	}
	if (arguments->version) {
		print_version(arguments->request.json);
		return 0;
	}
	client->wanted_panel = arguments->panel;
	return command->run(client, &arguments->request);
}

int main(int argc, char *argv[])
{
	CLEANUP(client_disconnect) struct client client = { 0 };
	struct arguments arguments;
	int r = arguments_parse(argc, argv, &arguments, &client.error);

	if (r >= 0)
		r = run(&client, &arguments);
	if (r >= 0 && output_flush(&client.error) < 0)
		r = FAILURE_OTHER;
	return r < 0 ? failure_report(r, &client.error, arguments.request.json) : r;
}
