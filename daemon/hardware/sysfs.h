/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/text.h"

#define SYSPATH_MAX 512
#define SYSNAME_MAX 128

/*
 * These read the attribute each time, whereas libudev would cache it. They fail as device_error()
 * does. held is a descriptor of the directory: once that device has gone each access gives -ENODEV,
 * even if its driver has put a new device at the same path. With -1 they go by the path.
 */
int sysfs_read_at(int held, const char *directory, const char *name, char *buffer, size_t size,
		  struct error *error);
int sysfs_read_number_at(int held, const char *directory, const char *name, int64_t *ret,
			 struct error *error);
int sysfs_write_at(int held, const char *directory, const char *name, const char *text,
		   struct error *error);
#define sysfs_write_number_at(held, directory, name, value, error)                                 \
	sysfs_write_at(held, directory, name, TEXT("%ju", (uintmax_t)(value)), error)

/* As sysfs_write_at(), but -EBUSY is passed on. */
int sysfs_try_write_at(int held, const char *directory, const char *name, const char *text,
		       struct error *error);

#define sysfs_read(...) sysfs_read_at(-1, __VA_ARGS__)
#define sysfs_read_number(...) sysfs_read_number_at(-1, __VA_ARGS__)
#define sysfs_write(...) sysfs_write_at(-1, __VA_ARGS__)
#define sysfs_write_number(...) sysfs_write_number_at(-1, __VA_ARGS__)

/* Gets access to the attribute now, so that no write has to wait for that or fails without it. */
int sysfs_check_writable(const char *directory, const char *name, struct error *error);

/* Whether the attribute can be read and holds exactly this text. */
bool sysfs_is(const char *directory, const char *name, const char *text);

/* Whether path is directory, or lies below it. */
bool syspath_is_within(const char *path, const char *directory);

/*
 * Writes the message and the description of code. Returns -ENODEV if the device is gone, and else
 * -EIO, because a driver's EINVAL does not mean that the user gave a bad value.
 */
int device_error(struct error *error, int code, const char *format, ...) PRINTF(3, 4);
