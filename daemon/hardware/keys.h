/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/macros.h"

/* The brightness keys of every input device that has them, for as long as this exists. */
struct keys;

/* direction is 1 or -1, for each press and each repeat. */
typedef void (*key_handler)(int direction, void *userdata);

int keys_new(key_handler handler, void *userdata, struct keys **ret);
void keys_free(struct keys *keys);
DEFINE_CLEANUP(struct keys *, keys_free)
