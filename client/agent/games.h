/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/property-watch.h"

/* Follows, on the session bus, whether Feral's GameMode has a client. It never starts gamemoded. */
struct games {
	void (*changed)(bool running, void *userdata);
	void *userdata;

	sd_bus *bus;
	struct property_watch clients;
	bool has_told, running;
};

/* Set changed and userdata first. Each start is followed by one call of changed, then by news. */
int games_watch(struct games *games);
void games_stop(struct games *games);
