/* SPDX-License-Identifier: MIT */
#pragma once

/* The running kernel, even with --root. A connector is named as in sysfs: "card0-eDP-1". */

#include "helper/parameter.h"
#include "lib/common/file.h"

/* This exists only if the kernel can load an EDID. */
#define KERNEL_PARAMETER_PATH OVERRIDE_PARAMETER_PATH
#define KERNEL_FIRMWARE_PATH "/sys/module/firmware_class/parameters/path"

#define KERNEL_RELEASE                                                                             \
	file_read_value("/proc/sys/kernel/osrelease", (char[NAME_MAX]){ 0 }, NAME_MAX)

int kernel_write(const char *path, const char *text, struct error *error);

/* Finds NAME=VALUE on the kernel command line. ret stays as it is if there is none. */
bool kernel_read_argument(const char *name, char ret[static PARAMETER_MAX]);

/* Whether it was started from a unified kernel image. */
bool kernel_is_unified(void);

/* False for a module that is built in. */
bool kernel_module_is_loadable(const char *module);

/* Returns the "eDP-1" in "card0-eDP-1", or NULL if the text is not of that form. */
const char *kernel_connector_name(const char *connector);

/* Appends the connectors whose names begin with a prefix such as "eDP". */
void kernel_find_connectors(const char *prefix, struct strlist *connectors);

bool kernel_is_connected(const char *connector);

/* Appends the module of the connector's driver. 0 if that is built in, -ENOENT if unknown. */
int kernel_add_module(const char *connector, struct strlist *modules);

/* Returns the row of the driver of the connector's card, or NULL if sysfs does not tell. */
const struct driver *kernel_driver(const char *connector);

/* Fails if this kernel, or that driver on it, would not load an edited EDID. */
int kernel_check_loads_override(const char *connector, struct error *error);

int kernel_read_edid(const char *connector, struct edid **ret, struct error *error);

/* Asks the driver to read the EDID again. Most drivers of built-in panels do not. */
int kernel_reprobe(const char *connector, struct error *error);

/* Sends a uevent, which the kernel does not do when only the EDID has changed. */
void kernel_announce_change(const char *connector);
