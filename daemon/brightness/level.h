/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/brightness.h"

/* Fades to the level that the host wants. It lights nothing that is dark. request may be NULL. */
int level_apply(struct brightness *brightness, uint32_t fade_ms, struct request *request);

/* Reports a level that the user chose and the device has. */
void level_chosen(struct brightness *brightness, double level);

/* Like dimmer_move(), and tells systemd-backlight that the level is now ours to restore. */
void level_move(struct brightness *brightness, struct dimmer_goal goal, uint32_t fade_ms,
		unsigned flags, struct request *request);
