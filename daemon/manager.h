/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/discovery.h"
#include "daemon/hardware/keys.h"
#include "daemon/holds.h"
#include "daemon/situations.h"
#include "daemon/system/sleep.h"

/* Reads the configuration, and passes the events of the whole computer on to its panels. */
struct manager {
	struct machine machine;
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

/* Needs bus and the machine's options and observer set. Finish it also after a failure. */
int manager_start(struct manager *manager);
void manager_finish(struct manager *manager);

/* -EINVAL for a bad configuration, and the old one stays. */
int manager_reload(struct manager *manager, struct error *error);
