/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/config.h"
#include "daemon/hardware/sysfs.h"

struct panel;

/* Which backlight a panel has, and why. */
struct binding {
	char key[SYSPATH_MAX]; /* differs whenever another device has to be opened */
	const char *backend;
	char name[SYSNAME_MAX];
	char reason[MESSAGE_MAX];
	struct hz_range pwm_range;
	uint32_t configured_hz;
	bool claimed;
};

/* Finds the backlight, gives it its limits, and restores a new one's level. Adds warnings. */
void binding_update(struct panel *panel);

/* Lets go of the backlight, which is gone or whose panel is. A wired one goes dark. */
void binding_drop(struct panel *panel);

/* Tells systemd-backlight, through its drop-in, that the level is now ours to restore. */
void binding_claim(struct panel *panel);
