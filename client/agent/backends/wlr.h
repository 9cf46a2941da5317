/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/agent/backends/wayland.h"

/* wlr-output-management, which other backends build on. Their state begins with struct wlr. */

struct zwlr_output_configuration_head_v1;

/* All but the first are for an extension of the protocol, and may be NULL. */
struct wlr_hooks {
	/* The outputs are complete, and the compositor has no more to send. */
	void (*settled)(struct desktop *desktop);
	void (*global)(struct desktop *desktop, uint32_t name, const char *interface,
		       uint32_t version);
	/* The output is about to be freed. */
	void (*forget)(struct desktop *desktop, const struct output *output);
	/* Adds an output that is on to wlr->configuration. */
	struct zwlr_output_configuration_head_v1 *(*enable_head)(struct desktop *desktop,
								 const struct output *output);
	/* Used by wlr_set_sync() if wlr->ignores_sync is set. */
	void (*set_sync)(struct desktop *desktop, struct zwlr_output_configuration_head_v1 *head,
			 enum sync_mode sync);
	/* wlr->configuration is about to be destroyed. */
	void (*drop_configuration)(struct desktop *desktop);
};

struct wlr {
	struct wayland wayland;
	const struct wlr_hooks *hooks;
	bool ignores_sync; /* the backend has a better way to read and set it */
	struct zwlr_output_manager_v1 *manager;
	struct zwlr_output_configuration_v1 *configuration;
	uint32_t serial;
};

int wlr_open(struct desktop *desktop, const struct wlr_hooks *hooks);
void wlr_close(struct desktop *desktop);
int wlr_set_mode(struct desktop *desktop, const struct mode *mode, struct error *error);
int wlr_set_sync(struct desktop *desktop, const struct output *output, enum sync_mode sync,
		 struct error *error);
void wlr_abandon(struct desktop *desktop);

/* Whether the compositor's version of the protocol has adaptive sync. */
bool wlr_has_sync(const struct wlr *wlr);
