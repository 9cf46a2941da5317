/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* What differs between the kernel's drivers. driver.c gives the source of each fact. */

/* Where a driver looks for the adaptive-sync range. */
enum range_source {
	RANGE_DESCRIPTOR,		 /* only in the EDID's range descriptor */
	RANGE_DESCRIPTOR_THEN_DISPLAYID, /* if that has none, in DisplayID */
	RANGE_DISPLAYID_THEN_DESCRIPTOR, /* for the mode in use; NVIDIA's own block comes first */
};

/* What writing bl_power does. */
enum power_switch {
	POWER_SWITCH_UNSURE, /* it may do nothing, so level 0 is written too */
	POWER_SWITCH_WORKS,
	POWER_SWITCH_IGNORED, /* and level 0 is not dark either */
};

/* What it means when a connector's `enabled` or `dpms` says that the panel is off. */
enum off_report {
	OFF_REPORT_UNSURE, /* paneld fades all the same, and writes again if the panel comes on */
	OFF_REPORT_TRUE,
	OFF_REPORT_MEANINGLESS,
};

struct driver {
	const char *name;
	const char *backlight; /* how the names of its backlights begin, or NULL */
	enum range_source range;
	enum power_switch edp_power, other_power; /* by the kind of the panel's connector */
	enum off_report off_report;
	bool caches_edid; /* an override takes effect only at the next boot */
	bool loads_override;
	const char *override_from_linux; /* the first release on which it does, or NULL for any */
	const char *modeset_option;	 /* the kernel option without which it has no connectors */
};

/* By the name of a device's driver, which may be NULL. An unknown one gets the cautious row. */
const struct driver *driver_find(const char *name);

/* Returns the rows in order, and NULL after the last. */
const struct driver *driver_at(size_t index);

/* Completes "it takes the sync range from ". */
const char *driver_range_source(const struct driver *driver);

/* Whether drm.edid_firmware reaches it on this release of Linux: "6.1.0-18", or "" if unknown. */
bool driver_loads_override(const struct driver *driver, const char *release);

/* Finds a backlight's row. Its own name goes first, as firmware hangs its backlights off a GPU. */
const struct driver *driver_of_backlight(const char *backlight, const char *parent_driver);
