/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#define PANEL_INTERFACES 4
#define INTERFACE_PROPERTIES_MAX 16

/* What dbus/ documents. */
struct interface {
	const char *name;
	const sd_bus_vtable *vtable;
};

/* These are of a struct service. */
extern const struct interface manager_interface, registry_interface;

/* These are of a struct panel. */
extern const struct interface panel_interfaces[PANEL_INTERFACES];
