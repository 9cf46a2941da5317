/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "daemon/seat.h"
#include "lib/model/rates.h"

#define AGENT_OUTPUTS_MAX 4

struct manager;
struct panel;

struct agent_output {
	char connector[32];
	double rate; /* 0 if it is off */
	struct rate_list rates;
	bool vrr;
	char sync_obstacle[MESSAGE_MAX];
};

struct agent_report {
	struct agent_output outputs[AGENT_OUTPUTS_MAX];
	size_t count;
};

/* A registered paneld-agent. */
struct agent {
	struct manager *manager;
	struct agent *next; /* the newest first */
	sd_bus_track *track;
	char name[64];	 /* unique, on the bus */
	uint64_t serial; /* new with each registration */
	uid_t uid;
	char session[SESSION_ID_MAX];
	char backend[16];
	struct agent_report report;
};

/* These take the arguments of the methods of the same names from message. */
int agents_register(struct manager *manager, sd_bus_message *message, uid_t uid,
		    struct error *error);
int agents_update(struct manager *manager, sd_bus_message *message, struct error *error);

/* Reads the outputs that come next in message. */
int agent_read_report(struct agent *agent, sd_bus_message *message, struct error *error);

/* Each gives NULL for none. */
struct agent *agents_find(const struct manager *manager, const char *name);
struct agent *agents_active(const struct manager *manager);
const struct agent_output *agent_find_output(const struct agent *agent, const struct panel *panel);

void agents_clear(struct manager *manager);
