/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>

#include "client/panelctl/failure.h"
#include "client/panelctl/snapshot.h"
#include "lib/common/bus-names.h"

/* There is no event for the return of the bus, so those who wait for it try this often. */
#define RECONNECT_MS 1000

/* The connection to the daemon, made by the first call. A failure leaves its message in error. */
struct client {
	const char *wanted_panel; /* an ID or a connector; NULL for the main panel */
	bool unattended;	  /* a call may neither start the daemon nor ask for a password */
	struct error error;

	sd_bus *bus;
	char panel_path[NAME_MAX]; /* "" until it is known */
	char daemon[NAME_MAX];	   /* the unique name that last answered */
	char session[SHORT_TEXT_MAX];
};

#define ASSIGNMENTS_MAX 24

/* The settings of a hold or a rule, named as the daemon knows them. */
struct assignments {
	struct assignment {
		char name[SHORT_TEXT_MAX];
		const char *value;
		bool is_profile_switch; /* no command has this name, so only a profile can */
	} items[ASSIGNMENTS_MAX];
	size_t count;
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

/* Returns our login session, or "" to have the daemon take the user's active one. */
const char *client_session(struct client *client);

/* Fills in panel_path. */
int client_find_panel(struct client *client);

/* Calls a method of the daemon. ret may be NULL. Signal handlers run while it waits. */
int client_call_at(struct client *client, const char *path, enum call_kind kind,
		   sd_bus_message **ret, const char *interface, const char *method,
		   const char *types, ...);

/* These are its two halves, for arguments that a string of types cannot describe. */
int client_new_call(struct client *client, sd_bus_message **ret, const char *path,
		    const char *interface, const char *method);
int client_exchange(struct client *client, sd_bus_message *call, enum call_kind kind,
		    sd_bus_message **ret);

/* Appends them to a call as an a{ss}. */
int assignments_append(const struct assignments *assignments, sd_bus_message *call);

/* Does what client_call_at() does, for the panel. */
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
