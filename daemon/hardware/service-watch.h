/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <systemd/sd-bus.h>

/* Tells when another service of the system bus starts or stops. */
struct service_watch {
	void (*changed)(bool present, void *userdata);
	void *userdata;
	sd_bus_slot *slot;
};

int service_watch_start(struct service_watch *watch, sd_bus *bus, const char *name);
void service_watch_stop(struct service_watch *watch);
