/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "client/agent/output.h"

/*
 * A request to Mutter must describe every monitor, and whatever it leaves out is reset. So this
 * reads a reply to GetCurrentState, and writes it back with one mode replaced.
 */
struct mutter_layout {
	sd_bus_message *state; /* the handles of the outputs and modes point into it */
	uint32_t serial;
	uint32_t layout_mode;
	bool can_set_layout_mode;
	bool is_x11;
};

/* layout and outputs must be empty. Clear them after a failure too. */
int mutter_layout_read(struct mutter_layout *layout, struct wl_list *outputs,
		       sd_bus_message *state);
void mutter_layout_clear(struct mutter_layout *layout, struct wl_list *outputs);

/* Appends the arguments of ApplyMonitorsConfig. */
int mutter_layout_write(const struct mutter_layout *layout, const struct wl_list *outputs,
			const struct mode *replacement, sd_bus_message *call);

/* Reads a reply that holds the property Backlight. -ENODEV if the connector has none. */
int mutter_read_backlight(sd_bus_message *reply, const char *connector, uint32_t *ret_serial,
			  int32_t *ret_max);
