/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/bus/call.h"
#include "daemon/bus/properties.h"
#include "lib/common/bus-names.h"

/* The interfaces that dbus/ documents. Each has a file with its table and its methods. */
struct interface {
	const char *name;
	const sd_bus_vtable *vtable;
	/* Optional: reads a panel's devices before a client reads the properties. */
	void (*look)(struct panel *panel);
};

/* The object of these is a struct bus_context. */
extern const struct interface manager_interface, registry_interface;

/* The object of these is a struct panel. */
extern const struct interface panel_interface, backlight_interface, desktop_interface,
	features_interface, refresh_interface;

#define PANEL_INTERFACES 5
static const struct interface *const panel_interfaces[PANEL_INTERFACES] = {
	&panel_interface,    &backlight_interface, &desktop_interface,
	&features_interface, &refresh_interface,
};

#define SIGNALLED SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE
#define CONSTANT SD_BUS_VTABLE_PROPERTY_CONST
#define ARG SD_BUS_PARAM

#define OF_PANEL(name, type, getter, field)                                                        \
	SD_BUS_PROPERTY(name, type, getter, offsetof(struct panel, field), SIGNALLED)

/* call_start() does the authorisation that UNPRIVILEGED turns off in sd-bus. */
#define METHOD(name, run, types, names)                                                            \
	SD_BUS_METHOD_WITH_NAMES(name, types, names, "", , on_##run, SD_BUS_VTABLE_UNPRIVILEGED)
#define METHOD_WITH_NOTES(name, run, types, names)                                                 \
	SD_BUS_METHOD_WITH_NAMES(name, types, names, "as", ARG(notes), on_##run,                   \
				 SD_BUS_VTABLE_UNPRIVILEGED)
