/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/devices.h"
#include "daemon/hardware/fd-store.h"
#include "daemon/hardware/sysfs.h"

/* An output line. True is electrically high; the caller allows for a pin that is active low. */
struct gpio_line {
	struct fd_store *store; /* NULL while closed */
	int fd;
	bool held; /* paneld drove it before this open, in an earlier run or for another panel */
	char name[SYSNAME_MAX];
	char chip_syspath[SYSPATH_MAX];
};

/*
 * name is a line's name or CHIP:OFFSET. A line that is an output already keeps its level, so that
 * taking over from an earlier run or the boot loader changes nothing; any other starts at level.
 */
int gpio_line_open(struct fd_store *store, const char *name, bool level, struct gpio_line *ret,
		   struct error *error);
int gpio_line_get(const struct gpio_line *line, bool *ret, struct error *error);
int gpio_line_set(const struct gpio_line *line, bool level, struct error *error);
void gpio_line_close(struct gpio_line *line);

/* Visits each chip that has a line of this name. */
int gpio_walk_chips(const char *name, device_visitor visit, void *userdata);
