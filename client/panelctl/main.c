/* SPDX-License-Identifier: MIT */
#include "client/panelctl/commands.h"
#include "lib/common/text.h"

static int run(struct client *client, const struct arguments *arguments)
{
	const struct command *command = arguments->command ? arguments->command : &commands[0];
	struct json json = { .out = stdout };

	client->wanted_panel = arguments->panel;
	if (arguments->help)
		command_print_help(arguments->command);
	else if (arguments->version && arguments->json)
		JSON_OBJECT(&json, NULL, json_string(&json, "version", PANELD_VERSION));
	else if (arguments->version)
		puts("panelctl " PANELD_VERSION);
	else
		return command->run(client, arguments);
	return 0;
}

int main(int argc, char *argv[])
{
	CLEANUP(client_disconnect) struct client client = { 0 };
	struct arguments arguments;
	int r;

	if (argc > 2 && streq(argv[1], "--complete"))
		return complete(argc - 1, argv + 1);

	r = arguments_parse(argc, argv, &arguments, &client.error);
	if (r >= 0)
		r = run(&client, &arguments);
	if (r >= 0 && output_flush(&client.error) < 0)
		r = FAILURE_OTHER;
	return r < 0 ? failure_report(r, &client.error, arguments.json) : r;
}
