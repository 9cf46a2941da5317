/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/agent/backends/ipc.h"

/*
 * The command that gives a monitor a rule by its name. Hyprland merges it only with a Lua rule of
 * the same name. It takes the place of any other, such as one by description or for all monitors,
 * and no request reads a rule back. So it repeats what the monitor is seen to have.
 */

#define HYPRLAND_SIDES 4

/* The values of vrr in a rule and of the option misc:vrr. Higher ones are automatic too. */
enum hyprland_vrr {
	HYPRLAND_VRR_UNSET = -1,
	HYPRLAND_VRR_OFF,
	HYPRLAND_VRR_ON,
	HYPRLAND_VRR_FULL_SCREEN,
};

struct hyprland_rule {
	bool is_lua;
	const struct ipc_change *change;
	/* A fourth decimal of the rate, too small to choose another mode. */
	unsigned mark;
	enum hyprland_vrr vrr;
	bool has_position, has_reserved;
	int x, y;
	int reserved[HYPRLAND_SIDES]; /* left, top, right, bottom */
};

/* monitors is the reply to "monitors all". */
void hyprland_rule_write(const struct hyprland_rule *rule, const char *monitors,
			 char command[static IPC_COMMAND_MAX]);
