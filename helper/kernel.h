/* SPDX-License-Identifier: MIT */
#pragma once

/* The running kernel, whatever the root. A connector is named as in sysfs: "card0-eDP-1". */

#include "helper/parameter.h"

#define KERNEL_PARAMETER_PATH "/sys/module/drm/parameters/edid_firmware"

/* NULL if it cannot be read. */
char *kernel_command_line(void);

bool kernel_has_drm_module(void);

/* False, with ret empty, for a kernel that cannot load an EDID. */
bool kernel_read_parameter(char ret[static PARAMETER_MAX]);
int kernel_write_parameter(const char *value, struct error *error);

/* "eDP-1" in "card0-eDP-1", or NULL if that is no connector's name. */
const char *kernel_connector_name(const char *connector);

/* The reverse, among the connectors that exist. */
bool kernel_find_connector(const char *name, char ret[static NAME_MAX]);

int kernel_read_edid(const char *connector, struct edid **ret, struct error *error);

/* Asks the driver to read the EDID again. Most drivers of built-in panels do not. */
int kernel_reprobe(const char *connector, struct error *error);

/* The kernel itself tells nobody of an EDID that changed on a connected connector. */
void kernel_announce_change(const char *connector);
