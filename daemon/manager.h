/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/discovery.h"
#include "daemon/hardware/keys.h"
#include "daemon/holds.h"
#include "daemon/situations.h"
#include "daemon/system/sleep.h"

/* The bus layer fills this in, to hear of what it has to signal. */
struct observer {
	/* A property may have changed. Read them later, from the loop: the change may be half made.
	 */
	void (*changed)(void *userdata);
	void (*progress)(const char *panel_id, const char *step, void *userdata);
	void *userdata;
};

/* Reads the configuration, and passes the events of the whole computer on to its panels. */
struct manager {
	struct machine machine;
	struct observer observer;
	sd_bus *bus;

	struct strlist config_problems;
	struct strlist problems; /* of the configuration, the profiles and the state file */

	struct discovery discovery;
	struct keys *keys;
	struct situations situations;
	struct holds holds;
	struct seat_watch seat_watch;
	struct sleep_watch sleep_watch;
	struct timer sleep_timer; /* runs while a sleep waits for the backlights */
};

/* Needs machine.options, observer and bus set, and the rest zero. Finish it also after a failure.
 */
int manager_start(struct manager *manager);
void manager_finish(struct manager *manager);

/* -EINVAL for a bad configuration, and the old one stays. */
int manager_reload(struct manager *manager, struct error *error);
