/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/connector.h"
#include "lib/common/strlist.h"

struct backlight_choice {
	char syspath[SYSPATH_MAX];
	enum power_switch power_switch;
	char reason[MESSAGE_MAX]; /* why this one, or why none */
};

/*
 * Finds the kernel's backlight device for the panel on connector, and skips those named in taken.
 * If forced is not "", only the device of that name will do. Returns -ENODEV if there is none.
 */
int backlight_choose(const struct connector *connector, const char *forced,
		     const struct strlist *taken, struct backlight_choice *ret);
