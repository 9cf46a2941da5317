/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/bus.h"
#include "lib/common/macros.h"

/* Tells of sleep and shutdown. It must last for as long as the bus is served. */
struct sleep_watch {
	sd_bus *bus;
	/* Once this is called with true, logind delays the sleep or shutdown until we proceed. */
	void (*handler)(bool going_down, void *userdata);
	void *userdata;
	int lock; /* -1 at first */

	struct name_watch logind;
	sd_bus_slot *call;
	bool down;
};

int sleep_watch_start(struct sleep_watch *watch);
void sleep_watch_proceed(struct sleep_watch *watch);
void sleep_watch_finish(struct sleep_watch *watch);
