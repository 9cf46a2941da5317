/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/brightness.h"

/* Follows what other programs and the firmware write to the backlight. */

int outside_init(struct brightness *brightness);

/* Starts from what a newly attached device shows. */
void outside_start(struct brightness *brightness);

/* Reads the device, and adopts any change. During a write of ours, that happens after it. */
int outside_look(struct brightness *brightness, struct error *error);
