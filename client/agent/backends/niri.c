/* SPDX-License-Identifier: MIT */
/* niri, whose socket takes and gives a line of JSON. An action changes one setting of an output. */

#include <stdio.h>

#include "client/agent/backends/ipc.h"
#include "client/agent/backends/json.h"

#define ACTION(json) "{\"Output\":{\"output\":\"%s\",\"action\":" json "}}\n"
#define SYNC_ACTION ACTION("{\"Vrr\":{\"vrr\":{\"vrr\":%s,\"on_demand\":%s}}}")
#define MODE_ACTION                                                                                \
	ACTION("{\"Mode\":{\"mode\":{\"Specific\":"                                                \
	       "{\"width\":%d,\"height\":%d,\"refresh\":" IPC_RATE_FORMAT "}}}}")

static enum ipc_event read_event(const struct ipc *ipc, const char *event)
{
	const char *failed = json_member(json_member(event, "ConfigLoaded"), "failed");

	return json_is_false(failed) ? IPC_EVENT_RELOAD : IPC_EVENT_OTHER;
}

static void read_output(struct ipc *ipc, const char *reply, struct output *output)
{
	const char *outputs = json_member(json_member(reply, "Ok"), "Outputs");
	const char *entry = json_member(outputs, output->name);

	output->sync = json_is_true(json_member(entry, "vrr_enabled")) ? SYNC_ON : SYNC_OFF;
	output->sync_obstacle = json_is_false(json_member(entry, "vrr_supported"))
					? "niri finds no adaptive sync in this output's driver"
					: NULL;
}

static void write_command(struct ipc *ipc, const char *reply, char command[static IPC_COMMAND_MAX])
{
	const struct ipc_change *change = &ipc->sent;

	if (change->is_sync)
		snprintf(command, IPC_COMMAND_MAX, SYNC_ACTION, change->name,
			 change->sync != SYNC_OFF ? "true" : "false",
			 change->sync == SYNC_AUTO ? "true" : "false");
	else
		snprintf(command, IPC_COMMAND_MAX, MODE_ACTION, change->name, change->width,
			 change->height, IPC_RATE(change->millihertz));
}

static bool is_accepted(const char *reply, char reason[static MESSAGE_MAX])
{
	json_string(json_member(reply, "Err"), reason, MESSAGE_MAX);
	return json_equals(json_member(json_member(reply, "Ok"), "OutputConfigChanged"), "Applied");
}

static const struct ipc_dialect dialect = {
	.variable = "NIRI_SOCKET",
	.pattern = "niri.*.sock",
	.subscription = { .framing = IPC_FRAMING_LINE, .text = "\"EventStream\"\n" },
	.query = { .framing = IPC_FRAMING_LINE, .text = "\"Outputs\"\n" },
	.sync_kinds = SYNC_KINDS_BOTH,
	.read_event = read_event,
	.read_output = read_output,
	.write_command = write_command,
	.is_accepted = is_accepted,
};

const struct backend niri_backend = {
	.name = "niri",
	.state_size = sizeof(struct ipc),
	.variant = &dialect,
	.open = ipc_open,
	.close = ipc_close,
	.set_mode = ipc_set_mode,
	.set_sync = ipc_set_sync,
	.abandon = ipc_abandon,
};
