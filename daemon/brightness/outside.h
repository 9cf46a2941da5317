/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/brightness.h"

/* Follows what other programs and the firmware write to the backlight. */

void outside_init(struct brightness *brightness);

/* Starts from what a newly attached device shows. */
void outside_start(struct brightness *brightness);

/* Reads the device, and adopts any change. During a write of ours, that happens after it. */
int outside_look(struct brightness *brightness, struct error *error);

/*
 * While a desktop writes the device too, a change is judged only once the device has been quiet
 * for a while. outside_wait() starts that wait again, and outside_judge() cuts it short.
 */
void outside_wait(struct brightness *brightness);
void outside_judge(struct brightness *brightness);

/* Starts or ends a longer wait of that kind, for a desktop whose agent has yet to report. */
void outside_await_slider(struct brightness *brightness, bool awaits);
