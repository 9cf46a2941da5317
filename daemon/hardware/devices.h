/* SPDX-License-Identifier: MIT */
#pragma once

#include <libudev.h>

#include "lib/common/loop.h"
#include "lib/common/macros.h"

DEFINE_CLEANUP(struct udev_device *, udev_device_unref)

/* A visitor that returns anything but 0 ends the walk with that result. */
typedef int (*device_visitor)(struct udev_device *device, void *userdata);
int devices_walk(const char *subsystem, device_visitor visit, void *userdata);

/* Whether the device, or its parent, has this name. */
bool device_is_named(struct udev_device *device, const char *name);

/* The driver of the device or of the nearest one above it that has any; "" for none. */
const char *device_driver(struct udev_device *device);

/* device is NULL if events were lost. A handler must not stop its watch. */
typedef void (*device_handler)(struct udev_device *device, void *userdata);

struct device_watch {
	device_handler handler;
	void *userdata;
	struct udev *udev;
	struct udev_monitor *monitor;
	sd_event_source *source; /* NULL unless it runs */
};

/* subsystems ends in NULL. Stop the watch also after a failure. */
int device_watch_start(struct device_watch *watch, const char *const *subsystems,
		       device_handler handler, void *userdata);
void device_watch_stop(struct device_watch *watch);
