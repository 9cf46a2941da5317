/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/control.h"
#include "daemon/features/features.h"
#include "daemon/policy/config.h"
#include "daemon/policy/passing.h"
#include "daemon/refresh/edid-override.h"
#include "daemon/refresh/refresh.h"
#include "daemon/state-store.h"

#define DEPARTED_MAX 4

struct options {
	const char *config;
	const char *state_dir;
	const char *override_socket;
};

/* The bus layer fills this in, to hear of what it has to signal. */
struct observer {
	/* A property may have changed. Read it later, as the change may be half made. */
	void (*changed)(void *userdata);
	void (*progress)(const char *panel_id, const char *step, void *userdata);
	void *userdata;
};

/* The panels of this computer, and all that they share. The manager owns it. */
struct machine {
	void (*changed)(struct machine *machine); /* tells the manager, and it the observer */
	struct observer observer;
	struct timer rescan; /* start it to have the connectors listed again */

	struct options options;
	struct config config;
	struct profile_set profiles;
	struct state_store state;
	struct fd_store fds;
	struct ambient_sensor sensor;
	struct agents agents;
	struct stack stack;
	struct timer apply_soon; /* start it to have the panels follow the stack */
	bool asleep;

	struct panel *panels; /* the main one first */
	/* Panels that have gone, the latest first. One that returns goes on where it was. */
	struct departed_panel {
		char id[PANEL_ID_MAX];
		struct layers layers;
	} * departed[DEPARTED_MAX];
};

/* A connected built-in panel. It connects its parts to its layers, and decides nothing itself. */
struct panel {
	struct host host;
	struct machine *machine;
	struct panel *next;
	bool configured; /* it has the configuration's devices and pins, which no other inherits */
	/* Its ID before a late EDID. It is saved under that too, for the next boot's first seconds.
	 */
	char early_id[PANEL_ID_MAX];
	bool level_stored; /* the state file is known to have a brightness for it */

	struct connector connector;
	struct edid *edid; /* NULL if there is none that can be read */
	struct error edid_fault;
	struct profile profile;
	char profile_reason[MESSAGE_MAX];
	struct strlist warnings;

	struct layers layers;
	struct passing passing;
	struct brightness brightness;
	struct features features;
	struct refresh refresh;
	struct edid_override override;
};

/* Adds a panel to the machine's. It touches no device until panel_update(). */
int panel_add(struct machine *machine, const struct connector *connector);

/* Also fails the requests that wait for it. */
void panel_remove(struct panel *panel);

/* Both give NULL for none. A twin is the same panel, claimed by the other GPU of a multiplexer. */
struct panel *panel_find(const struct machine *machine, const char *id);
struct panel *panel_find_twin(const struct panel *panel);

/* Whether the connector's EDID still names the same model. If so, it replaces the panel's. */
bool panel_confirm_identity(struct panel *panel);

/* Follows a change of the devices, the configuration or the profiles. */
void panel_update(struct panel *panel);

/* Reads the devices of all panels, since not every change by another program raises an event. */
void machine_look(struct machine *machine);

/* Has the layers follow the machine's stack. It writes no device. */
void panel_follow_stack(struct panel *panel);

/* Follows the machine's asleep. */
void panel_follow_sleep(struct panel *panel);

/* Follows the active session, and the brightness slider that its agent reports. */
void panel_follow_desktop(struct panel *panel);
