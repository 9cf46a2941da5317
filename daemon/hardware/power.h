/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/macros.h"

/* What UPower, and so the desktop's battery icon, would say. It needs no UPower. */
struct power {
	bool on_battery;
	int percent; /* the charge of all batteries together, or -1 if none tells it */
};

struct power power_read(void);

/* Calls the handler whenever power_read() may give something new. It must not free the watch. */
struct power_watch;

int power_watch_new(void (*handler)(void *userdata), void *userdata, struct power_watch **ret);
void power_watch_free(struct power_watch *watch);
DEFINE_CLEANUP(struct power_watch *, power_watch_free)
