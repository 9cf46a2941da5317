/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/agent/backends/wayland.h"

/* wlr-output-management, which the sway backend builds on. desktop->state begins with this. */
struct wlr {
	struct wayland wayland;
	struct zwlr_output_manager_v1 *manager;
	struct zwlr_output_configuration_v1 *configuration;
	uint32_t serial;
};

int wlr_open(struct desktop *desktop, void (*settled)(struct wayland *));
void wlr_close(struct desktop *desktop);
int wlr_set_mode(struct desktop *desktop, const struct mode *mode, struct error *error);
void wlr_abandon(struct desktop *desktop);

/* Whether the compositor's version of the protocol has adaptive sync. */
bool wlr_has_sync(const struct wlr *wlr);
