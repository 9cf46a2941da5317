/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "daemon/loop.h"
#include "daemon/request.h"

struct manager;
struct panel;

/* Changes of rate and sync, carried out one at a time by the active agent or on the console. */
struct refresh_queue {
	struct refresh_job *jobs;
	sd_bus_slot *call; /* to an agent, for the first job */
	sd_event_source *runner, *timer;
};

int refresh_queue_init(struct manager *manager);
void refresh_queue_finish(struct manager *manager);

/* Fails the jobs of a panel that goes. */
void refresh_queue_forget(struct panel *panel);

int refresh_request_rate(struct panel *panel, double hz, struct request *request);
int refresh_request_sync(struct panel *panel, bool on, struct request *request);

/* Brings rate and sync to what the panel's choices want, where that is possible unasked. */
void refresh_apply(struct panel *panel);
