/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/discovery.h"
#include "daemon/hardware/keys.h"
#include "daemon/hardware/sleep.h"
#include "daemon/panel.h"
#include "daemon/refresh/agents.h"
#include "daemon/refresh/queue.h"
#include "daemon/state-store.h"

struct options {
	const char *config;
	const char *state_dir;
	const char *override_socket;
};

/* How the bus layer hears of the rest, which knows nothing of it. */
struct observer {
	void (*changed)(
		void *userdata); /* something may have; it must not look before the loop runs */
	void (*progress)(const struct panel *panel, const char *step, void *userdata);
	void *userdata;
};

/* The panels, and all that they share. */
struct manager {
	struct options options;
	struct observer observer;
	sd_bus *bus;

	struct config config;
	struct strlist config_problems;
	struct profile_set profiles;
	struct state_store state;
	struct strlist problems; /* those of all three */

	struct panel *panels;			      /* the main one first */
	struct departed_panel departed[DEPARTED_MAX]; /* the latest first */
	struct discovery discovery;
	struct fd_store fds;
	bool taking_over; /* from an earlier run, whose pins are still driven */

	struct ambient_sensor ambient;
	struct agent *agents;
	uint64_t agent_serial;
	struct refresh_queue refresh_queue;

	struct keys *keys;
	struct device_watch *power_watch;
	bool on_battery;
	uint64_t rule_serial; /* counts the times that a power rule was applied */
	struct sleep_watch *sleep_watch;
	bool asleep;
	struct seat_watch *seat_watch;
	struct active_session session;
};

/* Needs options, observer and bus set, and the rest zero. Finish it also after a failure. */
int manager_start(struct manager *manager);
void manager_finish(struct manager *manager);

/* -EINVAL for a bad configuration, and the old one stays. */
int manager_reload(struct manager *manager, struct error *error);

/* NULL for none. */
struct panel *manager_find_panel(const struct manager *manager, const char *id);

/* Reads logind's active session now; its notification may still be on the way. */
void manager_update_session(struct manager *manager);

static inline void manager_changed(struct manager *manager)
{
	manager->observer.changed(manager->observer.userdata);
}
