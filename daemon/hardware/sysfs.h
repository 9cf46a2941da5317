/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lib/common/error.h"

#define SYSPATH_MAX 512
#define SYSNAME_MAX 128

/*
 * Attributes are read afresh each time; libudev would cache them. Failures come back as from
 * device_error().
 */
int sysfs_read(const char *directory, const char *name, char *buffer, size_t size,
	       struct error *error);
int sysfs_read_number(const char *directory, const char *name, int64_t *ret, struct error *error);
bool sysfs_is(const char *directory, const char *name, const char *text);
int sysfs_write(const char *directory, const char *name, const char *text, struct error *error);
int sysfs_write_number(const char *directory, const char *name, uint64_t value,
		       struct error *error);

/*
 * Holds a device's directory open. Once the device has gone, each access gives -ENODEV, even if a
 * driver that was bound again has put another at the same path.
 */
struct sysfs_device {
	int fd;
	char syspath[SYSPATH_MAX];
};

int sysfs_device_open(struct sysfs_device *device, const char *syspath, struct error *error);
void sysfs_device_close(struct sysfs_device *device);
int sysfs_device_read(const struct sysfs_device *device, const char *name, int64_t *ret,
		      struct error *error);
int sysfs_device_write(const struct sysfs_device *device, const char *name, uint64_t value,
		       struct error *error);

/* Whether path is directory, or lies below it. */
bool syspath_is_within(const char *path, const char *directory);

/*
 * Keeps the description of code in the message, and returns -ENODEV for a device that is gone and
 * -EIO for all else: a driver's EINVAL is no fault in the caller's value.
 */
int device_error(struct error *error, int code, const char *format, ...) PRINTF(3, 4);
