/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/dimmer.h"
#include "lib/model/brightness-value.h"

/* What users, rules and sleep do to a panel's backlight. */

int brightness_request(struct panel *panel, struct brightness_value value, uint32_t fade_ms,
		       struct request *request);
int brightness_request_enabled(struct panel *panel, bool enabled, struct request *request);
int brightness_request_frequency(struct panel *panel, uint32_t hz, struct request *request);
void brightness_key(struct panel *panel, int direction);

/* Fades to what the panel's choices want. It lights nothing that is dark. */
void brightness_apply(struct panel *panel);

/* Record a choice that the device has taken. */
void brightness_chosen(struct panel *panel, double level);
void brightness_frequency_chosen(struct panel *panel, uint32_t hz);

/* Follows the manager's asleep. */
void brightness_sleep(struct panel *panel);

/* Leaves the light on, since nothing could switch it on afterwards. */
void brightness_stop(struct panel *panel);
