/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/kms.h"
#include "daemon/settings.h"

struct manager;
struct panel;

/* What is known of a panel's rate and sync, from the kernel or from the active agent. */
struct refresh {
	double rate;
	struct rate_list rates;
	enum choice vrr, capable;
	bool owned;	       /* another program was the card's master at the last look */
	uint64_t agent_serial; /* of the agent that speaks for the panel, or 0 */
	int held_fd;	       /* keeps a console's mode in force; -1 for none */

	struct hz_range driver_range, sync_range;
	char controller[16];
	char rate_obstacle[MESSAGE_MAX], sync_obstacle[MESSAGE_MAX];
};

void refresh_start(struct panel *panel);
void refresh_finish(struct panel *panel);
void refresh_edid_changed(struct panel *panel);

/* Opens the card. */
int refresh_query(struct panel *panel, struct error *error);

/* Sets the rate, unless that is 0, and sync, unless vrr is NULL, while nothing owns the display. */
int refresh_commit(struct panel *panel, double rate, const bool *vrr, struct error *error);

/* The active agent has answered a request. */
void refresh_follow_agent(struct manager *manager);

/* The active agent tells of a change in the desktop's own settings, which is the user's choice. */
void refresh_follow_desktop(struct manager *manager);

/* The active session or the agents may have changed. */
void refresh_follow_controller(struct manager *manager);
