/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "lib/common/name-watch.h"

/* Follows, on the session bus, whether Feral's GameMode has a client. It never starts gamemoded. */
struct games {
	void (*changed)(bool running, void *userdata);
	void *userdata;

	sd_bus *bus;
	struct name_watch owner;
	sd_bus_slot *query;
	bool has_told, running;
};

/* Set changed and userdata first. Each start is followed by one call of changed, then by news. */
int games_watch(struct games *games, sd_event *event);
void games_stop(struct games *games);
