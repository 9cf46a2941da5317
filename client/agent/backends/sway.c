/* SPDX-License-Identifier: MIT */
/* sway, through sway-ipc(7). It merges an output command into the settings that it has. */

#include "client/agent/backends/ipc.h"
#include "client/agent/backends/json.h"
#include "lib/common/text.h"

#define TYPE_SUBSCRIBE 2
#define TYPE_GET_OUTPUTS 3

static enum ipc_event read_event(const struct ipc *ipc, const char *event)
{
	if (json_equals(json_member(event, "change"), "reload"))
		return IPC_EVENT_RELOAD;
	/* Before 1.8, sway announces no change of sync. One may follow a key binding. */
	return ipc->wlr.manager && !wlr_has_sync(&ipc->wlr) ? IPC_EVENT_HINT : IPC_EVENT_OTHER;
}

static void read_output(struct ipc *ipc, const char *reply, struct output *output)
{
	const char *entry = json_find(reply, "name", output->name);
	bool is_on = json_equals(json_member(entry, "adaptive_sync_status"), "enabled");

	output->sync = is_on ? SYNC_ON : SYNC_OFF;
	output->sync_obstacle =
		json_is_false(json_member(json_member(entry, "features"), "adaptive_sync"))
			? "sway finds no adaptive sync in this output's driver"
			: NULL;
}

static void write_command(struct ipc *ipc, const char *reply, char command[static IPC_COMMAND_MAX])
{
	const struct ipc_change *change = &ipc->sent;

	if (change->is_sync)
		text_format(command, IPC_COMMAND_MAX, "output %s adaptive_sync %s", change->name,
			    change->sync == SYNC_ON ? "on" : "off");
	else
		text_format(command, IPC_COMMAND_MAX, "output %s mode %dx%d@" IPC_RATE_FORMAT "Hz",
			    change->name, change->width, change->height,
			    IPC_RATE(change->millihertz));
}

static bool is_accepted(const char *reply, char reason[static MESSAGE_MAX])
{
	json_string(json_member(json_first(reply), "error"), reason, MESSAGE_MAX);
	return json_is_true(json_member(json_first(reply), "success"));
}

static const struct ipc_dialect dialect = {
	.variable = "SWAYSOCK",
	.pattern = "sway-ipc.*.sock",
	.subscription = { IPC_FRAMING_I3, TYPE_SUBSCRIBE, "[\"binding\", \"workspace\"]" },
	.query = { IPC_FRAMING_I3, TYPE_GET_OUTPUTS, "" },
	.sync_kinds = SYNC_KINDS_ALWAYS,
	.read_event = read_event,
	.read_output = read_output,
	.write_command = write_command,
	.is_accepted = is_accepted,
};

const struct backend sway_backend = {
	.name = "sway",
	.state_size = sizeof(struct ipc),
	.variant = &dialect,
	.open = ipc_open,
	.close = ipc_close,
	.set_mode = ipc_set_mode,
	.set_sync = ipc_set_sync,
	.abandon = ipc_abandon,
};
