/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/bus.h"
#include "lib/common/macros.h"

struct bus_property {
	const char *service, *path, *interface, *name;
	uint64_t timeout_us; /* 0 for the default */
};

/* Follows one property of a service that may come and go. It never starts the service. */
struct property_watch {
	const struct bus_property *property;
	/* Called once soon after the start, and whenever the object changes. */
	void (*changed)(void *userdata);
	void *userdata;

	bool present;	/* the service runs, and has answered */
	char text[32];	/* the value if it is a string, or else "" */
	int32_t number; /* the value if it is an int32, or else 0 */

	struct name_watch owner;
	sd_bus_slot *match, *call;
};

/* Starts or stops it, unless it is so already. Fill in the fields down to userdata first. */
void property_watch_enable(struct property_watch *watch, sd_bus *bus, bool enabled);
