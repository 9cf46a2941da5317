/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/devices.h"

/* What UPower, and so the desktop's battery icon, would say. It needs no UPower. */
struct power {
	bool on_battery;
	int percent; /* the charge of all batteries together, or -1 if none tells it */
};

struct power power_read(void);

/* Calls the handler whenever power_read() may give something new. */
struct power_watch {
	void (*handler)(void *userdata);
	void *userdata;
	struct device_watch devices;
	struct timer recheck_timer;
	unsigned rechecks_left;
};

/* Starts or stops it, unless it is so already. The handler must not stop it. */
int power_watch_enable(struct power_watch *watch, bool enabled);
