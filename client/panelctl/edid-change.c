/* SPDX-License-Identifier: MIT */
/* The commands `refresh add` and `vrr range`, which install an edited EDID. */
#include <strings.h>

#include "client/panelctl/commands.h"
#include "client/panelctl/edid-values.h"
#include "client/panelctl/properties.h"
#include "client/panelctl/screen.h"
#include "client/panelctl/trial.h"
#include "lib/common/text.h"

static int print_progress(sd_bus_message *signal, void *userdata, sd_bus_error *unused)
{
	const char *step;

	if (sd_bus_message_read(signal, "s", &step) > 0) {
		screen_styled(stderr, STYLE_DETAIL, TEXT("%s...", step));
		fputc('\n', stderr);
	}
	return 0;
}

static int follow_progress(struct client *client)
{
	int r = client_connect(client);

	if (r >= 0)
		r = client_find_panel(client);
	if (r < 0)
		return r;
	r = sd_bus_match_signal(client->bus, NULL, BUS_NAME, client->panel_path, BUS_REFRESH,
				"Progress", print_progress, NULL);
	return r < 0 ? failure_from_errno(&client->error, r, "cannot follow the progress") : 0;
}

static int print_outcome(struct client *client, const struct strlist *notes)
{
	CLEANUP(snapshot_clear) struct snapshot panel = { 0 };
	struct json document = { .out = stdout };
	int r = client_read_panel(client, BUS_REFRESH, &panel);

	/* The change is made, and its notes matter, even if trying it made the panel vanish. */
	json_begin_object(&document, NULL);
	json_strings(&document, "notes", notes);
	if (r >= 0)
		json_group(&document, &panel, GROUP_REFRESH);
	json_end(&document);
	return 0;
}

/* types takes as many of first and second as the method has arguments. */
static int change_edid(struct client *client, const struct arguments *arguments, const char *method,
		       const char *types, uint32_t first, uint32_t second)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	CLEANUP(strlist_clear) struct strlist notes = { 0 };
	int r = arguments->json ? 0 : follow_progress(client);

	if (r >= 0)
		r = client_call(client, CALL_UNLIMITED, &reply, BUS_REFRESH, method, types, first,
				second);
	if (r < 0)
		return r;
	r = strlist_read(&notes, reply);
	if (r < 0)
		return failure_from_errno(&client->error, r, "done, but cannot read the notes");

	if (arguments->json)
		return print_outcome(client, &notes);
	for (size_t i = 0; i < notes.count; i++)
		puts(notes.items[i]);
	return streq(method, "SetSyncRange") ? trial_follow(client, arguments) : 0;
}

int command_refresh_add(struct client *client, const struct arguments *arguments)
{
	const char *text = arguments->values[0];
	uint32_t hz;

	if (!text)
		return error_set(&client->error, FAILURE_USAGE,
				 "which rate? For instance: panelctl refresh add 120");
	if (parse_added_rate(text, &hz, &client->error) < 0)
		return -EINVAL;
	return change_edid(client, arguments, "AddRate", "u", hz, 0);
}

int command_vrr_range(struct client *client, const struct arguments *arguments)
{
	const char *text = arguments->values[0];
	struct hz_range range;
	int r;

	if (!text)
		return command_setting(client, arguments);
	if (strcasecmp(text, "reset") == 0)
		return change_edid(client, arguments, "ResetOverride", "", 0, 0);

	r = parse_sync_range(text, &range, &client->error);
	if (r < 0)
		return r;
	return change_edid(client, arguments, "SetSyncRange", "uu", range.min, range.max);
}
