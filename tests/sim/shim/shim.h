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

/* The model's answer to an open that the plain file can serve. */
#define MODEL_PASS INT_MAX

/* Each returns what the system call would, or a negative errno. */
int model_open(const char *path, int flags);
int model_write(int fd, const void *data, size_t size);
int model_ioctl(int fd, unsigned long request, void *argument);
bool model_owns(int fd);

/* The directory that holds the simulated machine's files. */
const char *path_root(void);
/* The path as the model knows it if it is under /sys or names hardware in /dev, else NULL. */
const char *path_of_hardware(const char *path);
/* The simulated machine's version of a path that must not reach the host, else path itself. */
const char *path_redirect(const char *path, char buffer[static PATH_MAX]);
