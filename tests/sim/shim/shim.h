/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * Preloaded in front of umockdev, which serves /sys and udev from plain files. Files accept
 * anything, so this library hands whatever a driver would judge to the model in ../kernel/.
 * A simulated descriptor is one end of a socket pair: the model sees its last close, however the
 * process ends, and it survives dup() and systemd's descriptor store.
 */

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Defines wrap_NAME and exports it as NAME, which leaves libc's declarations alone. */
#define WRAP(type, name, parameters)                                                               \
	__attribute__((visibility("default"))) type wrap_##name parameters __asm__(#name);         \
	type wrap_##name parameters

/* The model's answer to an open that the plain file can serve. */
#define MODEL_PASS INT_MAX

/* Each returns what the system call would, or a negative errno. */
int model_open(const char *path, int flags);
int model_write(int fd, const void *data, size_t size);
int model_ioctl(int fd, unsigned long request, void *argument);
bool model_owns(int fd);
/* How many of an operation's steps the disk takes. It may kill the caller instead. */
int model_disk(const char *operation, size_t steps);

/* The directory that holds the simulated machine's files. */
const char *path_root(void);
/* What openat() means by path. Under a directory that was removed, nothing exists at the result. */
const char *path_from(int directory, const char *path, char buffer[static PATH_MAX]);
/* The path as the model knows it if it is under /sys or names hardware in /dev, else NULL. */
const char *path_of_hardware(const char *path);
/* Whether a path is under the simulated /var/lib/paneld, which is on the model's disk. */
bool path_is_on_disk(const char *path);
/* The simulated machine's version of a path that must not reach the host, else path itself. */
const char *path_redirect(const char *path, char buffer[static PATH_MAX]);
