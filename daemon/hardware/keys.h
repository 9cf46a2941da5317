/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/macros.h"

/* Listens to the brightness keys of every input device, including those plugged in later. */
struct keys;

/* direction is 1 or -1, for each press and each repeat. */
typedef void (*key_handler)(int direction, void *userdata);

int keys_new(key_handler handler, void *userdata, struct keys **ret);
void keys_free(struct keys *keys);
DEFINE_CLEANUP(struct keys *, keys_free)
