/* SPDX-License-Identifier: MIT */
#pragma once

/* The running kernel, even with --root. A connector is named as in sysfs: "card0-eDP-1". */

#include "helper/parameter.h"

#define KERNEL_COMMAND_LINE_PATH "/proc/cmdline"
/* This exists only if drm is a module. */
#define KERNEL_DRM_MODULE_PATH "/sys/module/drm/initstate"
/* This exists only if the kernel can load an EDID. */
#define KERNEL_PARAMETER_PATH "/sys/module/drm/parameters/edid_firmware"

int kernel_write_parameter(const char *value, struct error *error);

/* Returns the "eDP-1" in "card0-eDP-1", or NULL if the text is not of that form. */
const char *kernel_connector_name(const char *connector);

/* Finds the existing connector, such as "card0-eDP-1", that has a name such as "eDP-1". */
bool kernel_find_connector(const char *name, char ret[static NAME_MAX]);

/* Returns the row of the driver of the connector's card, or NULL if sysfs does not tell. */
const struct driver *kernel_driver(const char *connector);

/* Fails if this kernel, or that driver on it, would not load an edited EDID. */
int kernel_check_loads_override(const char *connector, struct error *error);

int kernel_read_edid(const char *connector, struct edid **ret, struct error *error);

/* Asks the driver to read the EDID again. Most drivers of built-in panels do not. */
int kernel_reprobe(const char *connector, struct error *error);

/* Sends a uevent, which the kernel does not do when only the EDID has changed. */
void kernel_announce_change(const char *connector);
