/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/devices.h"

/* Listens to the brightness keys of every input device, including those plugged in later. */
struct keys;

/* direction is 1 or -1, for each press and each repeat. */
typedef void (*key_handler)(int direction, void *userdata);

/* Whether this is an input device's node with a brightness key. */
bool keys_are_on(struct udev_device *device);

int keys_new(key_handler handler, void *userdata, struct keys **ret);

/* Why a keyboard cannot be read, or "". keys may be NULL. */
const char *keys_problem(const struct keys *keys);
void keys_rescan(struct keys *keys);
void keys_free(struct keys *keys);
DEFINE_CLEANUP(struct keys *, keys_free)
