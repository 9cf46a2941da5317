/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/bus.h"
#include "lib/common/macros.h"

struct delay_lock {
	int fd;
	sd_bus_slot *call;
	const bool *down;
};

/* Tells of sleep and shutdown. It must last for as long as the bus is served. */
struct sleep_watch {
	sd_bus *bus;
	/* Once this is called with true, logind delays the sleep or shutdown until we proceed. */
	void (*handler)(bool going_down, void *userdata);
	void *userdata;
	struct delay_lock locks[2]; /* for sleep and for shutdown; each fd is -1 at first */

	struct name_watch logind;
	bool down;
};

int sleep_watch_start(struct sleep_watch *watch);
void sleep_watch_proceed(struct sleep_watch *watch);
void sleep_watch_finish(struct sleep_watch *watch);
