/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "client/settings/paneld1.proxies.h"

/*
 * The link to the daemon: proxies for the manager and for the panel on show. They are made anew
 * when the daemon or the panel returns, and nothing here waits for the bus.
 */

/* Each state has all that the one before it has. */
enum link_state {
	LINK_CONNECTING,
	LINK_NO_DAEMON, /* see problem */
	LINK_NO_PANEL,	/* manager can be used */
	LINK_LOADING,	/* there is a panel, whose properties are on their way */
	LINK_READY,	/* every proxy can be used */
};

struct link {
	enum link_state state;
	char *problem;
	PaneldManager *manager;
	PaneldPanel *panel;
	PaneldBacklight *backlight;
	PaneldFeatures *features;
	PaneldRefresh *refresh;
	char *path;	     /* of the panel on show, or NULL */
	unsigned generation; /* changes whenever the panel's proxies are dropped */
	char *no_sensor;     /* why there is no light sensor to follow, or NULL */
	char *step;	     /* of the last Progress signal, or NULL */

	/* The rest is private. */
	GDBusConnection *bus;
	char *chosen_path;
	GCancellable *loading;
	GHookList watchers;
	unsigned telling, name_watch;
};

void link_start(struct link *link);

/* Calls changed soon after anything has changed, once for a burst of changes. */
void link_watch(struct link *link, GHookFunc changed, void *userdata);

/* Has the watchers called, for a change that is the window's own. */
void link_changed(struct link *link);

/* Shows this panel whenever it is there, and otherwise the main one. */
void link_choose_panel(struct link *link, const char *path);

/* Makes the daemon read the devices that change without an event, and try the light sensor. */
void link_look(struct link *link);
