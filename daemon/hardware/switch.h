/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>

#include "daemon/hardware/fd-store.h"
#include "daemon/hardware/sysfs.h"
#include "lib/model/profile.h"

struct panel_switch;

/* True means that the feature is on, even where its pin is active low. */
struct switch_ops {
	int (*read)(struct panel_switch *device, bool *ret, struct error *error);
	int (*write)(struct panel_switch *device, bool on, struct error *error);
	/* Optional: whether its driver was unbound since it was opened, even if it is back. */
	bool (*is_stale)(const struct panel_switch *device);
	void (*free)(struct panel_switch *device);
};

struct panel_switch {
	const struct switch_ops *ops;
	char source[MESSAGE_MAX / 2]; /* for the user */
	char syspath[SYSPATH_MAX];    /* the switch is gone once this device is removed */
	bool held;		      /* as in struct gpio_line */

	/* Optional: called when another program has switched it, if the driver reports that. */
	void (*changed)(void *userdata);
	void *userdata;
};

/* on is the starting state, unless the line is an output already. */
int switch_gpio_open(struct fd_store *store, const char *line,
		     const struct profile_feature *feature, bool on, struct panel_switch **ret,
		     struct error *error);

/* The file of each known firmware switch, present or not, counted from 0. False after the last. */
bool switch_vendor_path(size_t index, char ret[static PATH_MAX]);

/* The laptop firmware's overdrive switch. -ENOENT, without a message, if none is known. */
int switch_vendor_open(struct panel_switch **ret, struct error *error);
