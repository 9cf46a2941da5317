/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "lib/common/name-watch.h"

/* Follows one property of a service that may come and go. It never starts the service. */
struct property_watch {
	const char *service, *path, *interface, *property;
	/*
	 * Gets a message that holds the value as a variant, or NULL while there is none to be had.
	 * Called once soon after the start, and whenever the object changes. It may stop the watch.
	 */
	void (*changed)(sd_bus_message *value, void *userdata);
	void *userdata;

	struct name_watch owner;
	sd_bus_slot *match, *call;
};

/* Fill in the fields down to userdata first. Stop the watch even if this fails. */
int property_watch_start(struct property_watch *watch, sd_bus *bus);
void property_watch_stop(struct property_watch *watch);
