/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/connector.h"
#include "lib/common/strlist.h"

struct backlight_choice {
	char syspath[SYSPATH_MAX];
	char reason[MESSAGE_MAX]; /* why this one, or why none */
};

/*
 * Finds the device of the backlight class that drives the panel on connector, leaving out those
 * named in taken; or the one named forced, if that is not "". -ENODEV for none.
 */
int backlight_choose(const struct connector *connector, const char *forced,
		     const struct strlist *taken, struct backlight_choice *ret);
