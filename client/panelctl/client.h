/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>

#include "client/panelctl/failure.h"
#include "client/panelctl/snapshot.h"
#include "lib/common/bus-names.h"

/* The connection to the daemon, made by the first call. A failure leaves its message in error. */
struct client {
	const char *wanted_panel; /* an ID or a connector; NULL for the main panel */
	bool no_activation;	  /* do not have the bus start the daemon */
	struct error error;

	sd_bus *bus;
	char panel_path[NAME_MAX]; /* "" until it is known */
	char daemon[NAME_MAX];	   /* the unique name that last answered */
};

/* What a method may have to wait for, which decides its timeout. */
enum call_kind {
	CALL_AUTHORIZED, /* someone typing a password */
	CALL_QUICK,	 /* only the device */
	CALL_UNLIMITED,	 /* a password and a new initramfs */
};

int client_connect(struct client *client);

/* Also serves CLEANUP(). The next call connects again. */
void client_disconnect(struct client *client);

/* Fills in panel_path. */
int client_find_panel(struct client *client);

/* Calls a method of the daemon. ret may be NULL. Signal handlers run while it waits. */
int client_call_at(struct client *client, const char *path, enum call_kind kind,
		   sd_bus_message **ret, const char *interface, const char *method,
		   const char *types, ...);

/* Does the same for the panel. */
#define client_call(client, ...)                                                                   \
	({                                                                                         \
		int found = client_find_panel(client);                                             \
		found < 0 ? found : client_call_at(client, (client)->panel_path, __VA_ARGS__);     \
	})

/* Reads the properties of one of the panel's interfaces; "" reads all four at one instant. */
int client_read_panel(struct client *client, const char *interface, struct snapshot *panel);

int client_read_manager(struct client *client, struct snapshot *panel);

/*
 * Has the daemon ask the kernel for the rate and the sync state. Not getting them is no failure:
 * the reason goes to panel->query_failure.
 */
int client_query_refresh(struct client *client, struct snapshot *panel);

/* Reads all that `status` shows. */
int client_read_all(struct client *client, struct snapshot *panel);
