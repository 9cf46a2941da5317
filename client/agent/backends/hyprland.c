/* SPDX-License-Identifier: MIT */
/* Hyprland: a monitor rule through "eval" if it is configured in Lua, and otherwise "keyword". */

#include <errno.h>
#include <math.h>

#include "client/agent/backends/hyprland-rule.h"
#include "client/agent/backends/json.h"
#include "lib/common/text.h"

/* The replies follow one another. Versions without Lua do not know the last request. */
#define QUERY "[[BATCH]]j/monitors all;j/getoption misc:vrr;j/status"

struct hyprland {
	struct ipc ipc;
	bool is_lua;
	struct hyprland_rule rule; /* the last one, with the place that the panel had before it */
	bool is_checked;	   /* for what that rule has displaced */
};

static int whole(const char *value)
{
	return (int)CLAMP(json_number(value, 0), -1e6, 1e6);
}

static int global_vrr(const char *reply)
{
	return whole(json_member(json_after(reply), "int"));
}

static bool is_lua(const char *reply)
{
	return json_equals(json_member(json_after(json_after(reply)), "configProvider"), "lua");
}

static enum ipc_event read_event(const struct ipc *ipc, const char *event)
{
	return text_after(event, "configreloaded>>") ? IPC_EVENT_RELOAD : IPC_EVENT_OTHER;
}

static bool is_enabled(const char *monitor)
{
	return json_is_false(json_member(monitor, "disabled"));
}

static bool has_mode(const char *monitor, int32_t width, int32_t height, uint32_t millihertz)
{
	double hz = json_number(json_member(monitor, "refreshRate"), 0);

	return whole(json_member(monitor, "width")) == width &&
	       whole(json_member(monitor, "height")) == height &&
	       fabs(hz * 1000 - millihertz) < 0.5;
}

static void read_output(struct ipc *ipc, const char *reply, struct output *output)
{
	const char *monitor = json_find(reply, "name", output->name);
	struct mode *mode;

	CONTAINER_OF(ipc, struct hyprland, ipc)->is_lua = is_lua(reply);

	/* When a monitor is switched on or off, Wayland's events give the state before that. */
	output->enabled = is_enabled(monitor);
	wl_list_for_each (mode, &output->modes, link)
		if (has_mode(monitor, mode->width, mode->height, mode->millihertz))
			output->current = mode;

	if (global_vrr(reply) >= HYPRLAND_VRR_FULL_SCREEN && !streq(ipc->policy.name, output->name))
		output->sync = SYNC_AUTO;
	else
		output->sync = json_is_true(json_member(monitor, "vrr")) ? SYNC_ON : SYNC_OFF;
}

static enum hyprland_vrr choose_vrr(const struct ipc *ipc, const char *reply, const char *monitor)
{
	static const enum hyprland_vrr values[] = {
		[SYNC_OFF] = HYPRLAND_VRR_OFF,
		[SYNC_ON] = HYPRLAND_VRR_ON,
		[SYNC_AUTO] = HYPRLAND_VRR_FULL_SCREEN,
	};
	const char *solitary = json_member(monitor, "solitary");
	int seen = json_is_true(json_member(monitor, "vrr")) ? HYPRLAND_VRR_ON : HYPRLAND_VRR_OFF;

	if (ipc->sent.is_sync)
		return values[ipc->sent.sync];
	if (streq(ipc->policy.name, ipc->sent.name))
		return values[ipc->policy.sync];
	/* Under a full-screen window, what is seen says nothing about the user's rule. */
	if (solitary && !json_equals(solitary, "0"))
		return HYPRLAND_VRR_UNSET;
	if (seen == global_vrr(reply) || (!seen && global_vrr(reply) > HYPRLAND_VRR_ON))
		return HYPRLAND_VRR_UNSET;
	return seen;
}

/*
 * The position is left out, because a fixed one in place of "auto" would move the monitors that
 * are placed beside the panel, now or when they are plugged in. write_sequel() mends a move.
 */
static void write_command(struct ipc *ipc, const char *reply, char command[static IPC_COMMAND_MAX])
{
	struct hyprland *hyprland = CONTAINER_OF(ipc, struct hyprland, ipc);
	const char *monitor = json_find(reply, "name", ipc->sent.name);
	const char *side = json_first(json_member(monitor, "reserved"));
	struct hyprland_rule *rule = &hyprland->rule;

	rule->is_lua = is_lua(reply);
	rule->change = &ipc->sent;
	rule->vrr = choose_vrr(ipc, reply, monitor);
	/*
	 * Hyprland skips a rule that differs from the last in vrr alone, so the rate must differ
	 * too: from that of the last rule, and from what an earlier agent wrote for another vrr.
	 */
	rule->mark = ipc->sent.is_sync ? 1 + rule->vrr + (rule->mark > 4 ? 0 : 4) : 0;
	/* Only Lua's rules keep a position that an earlier one has mended. */
	rule->has_position = rule->has_position && ipc->is_in_hand && !rule->is_lua;
	rule->has_reserved = false;
	rule->x = whole(json_member(monitor, "x"));
	rule->y = whole(json_member(monitor, "y"));
	for (size_t i = 0; i < HYPRLAND_SIDES; i++, side = json_next(side))
		rule->reserved[i] = whole(side);
	hyprland->is_checked = false;
	hyprland_rule_write(rule, reply, command);
}

static bool write_sequel(struct ipc *ipc, const char *reply, char command[static IPC_COMMAND_MAX])
{
	struct hyprland *hyprland = CONTAINER_OF(ipc, struct hyprland, ipc);
	const char *monitor = json_find(reply, "name", ipc->sent.name);
	const char *side = json_first(json_member(monitor, "reserved"));
	struct hyprland_rule *rule = &hyprland->rule;
	bool has_moved = rule->x != whole(json_member(monitor, "x")) ||
			 rule->y != whole(json_member(monitor, "y"));

	if (!ipc->is_in_hand || hyprland->is_checked || !is_enabled(monitor) ||
	    !has_mode(monitor, ipc->sent.width, ipc->sent.height, ipc->sent.millihertz))
		return false;
	hyprland->is_checked = true;

	/* What is reserved is the sum of the rule's area and the bars', which stays. */
	for (size_t i = 0; i < HYPRLAND_SIDES; i++, side = json_next(side)) {
		rule->reserved[i] = MAX(rule->reserved[i] - whole(side), 0);
		rule->has_reserved |= rule->is_lua && rule->reserved[i] > 0;
	}
	rule->has_position |= has_moved;
	hyprland_rule_write(rule, reply, command);
	/* eval looks at vrr before it applies the rule, so that takes a second one. */
	return has_moved || rule->has_reserved || ipc->sent.is_sync;
}

static bool is_accepted(const char *reply, char reason[static MESSAGE_MAX])
{
	if (streq(reply, "ok"))
		return true;
	text_format(reason, MESSAGE_MAX, "%.*s", (int)strcspn(reply, "\n"), reply);
	return false;
}

static const struct ipc_dialect dialect = {
	.pattern = "hypr/*/.socket2.sock",
	.sibling = ".socket.sock",
	.subscription = { .framing = IPC_FRAMING_LINE, .text = "" },
	.query = { .framing = IPC_FRAMING_CLOSE, .text = QUERY },
	.sync_kinds = SYNC_KINDS_BOTH,
	.restates = true,
	.read_event = read_event,
	.read_output = read_output,
	.write_command = write_command,
	.write_sequel = write_sequel,
	.is_accepted = is_accepted,
};

/* "keyword" takes vrr, but Hyprland acts on it only at the next change of workspace. */
static int set_sync(struct desktop *desktop, const struct output *output, enum sync_mode sync,
		    struct error *error)
{
	const struct hyprland *hyprland = desktop->state;

	if (hyprland->is_lua)
		return ipc_set_sync(desktop, output, sync, error);
	if (output->sync == sync)
		return 1;
	return error_set(error, -EOPNOTSUPP,
			 "Hyprland switches adaptive sync on request only if it is configured in "
			 "Lua; set vrr in hyprland.conf instead");
}

const struct backend hyprland_backend = {
	.name = "hyprland",
	.state_size = sizeof(struct hyprland),
	.variant = &dialect,
	.open = ipc_open,
	.close = ipc_close,
	.set_mode = ipc_set_mode,
	.set_sync = set_sync,
	.abandon = ipc_abandon,
};
