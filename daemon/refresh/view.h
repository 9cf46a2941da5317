/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/host.h"
#include "daemon/hardware/fd-store.h"
#include "daemon/hardware/kms.h"
#include "daemon/refresh/agents.h"

#define NO_EDID_TO_EDIT "this panel has no EDID to edit"

/* What is known of one panel's rate and sync, and of who can change them. */
struct view {
	struct host *host;
	const struct connector *connector;
	const struct edid *edid; /* NULL for none */
	struct agents *agents;
	struct agent_listener listener;
	struct fd_store *fds;
	const struct rate_list *pending_rates; /* added modes that wait for a reboot */

	/* From the kernel or the active agent, whichever was heard last. */
	double rate;
	struct rate_list rates;
	enum sync_mode sync;

	struct hz_range addable;
	char add_obstacle[MESSAGE_MAX];
	struct rate_list unvouched;   /* the added modes that rest on no datasheet */
	struct rate_list unconfirmed; /* those of rates that are such modes, and were never kept */

	const char *capable; /* the connector's vrr_capable: "yes", "no" or "unknown" */
	bool owned;	     /* another program was the card's master at the last look */
	int held_fd;	     /* the open card, or -1; closing it resets a console's mode */

	struct hz_range driver_range, sync_range;
	char controller[16];
	char rate_obstacle[MESSAGE_MAX], sync_obstacle[MESSAGE_MAX];
};

/* The panel as the active agent last reported it, or NULL. */
const struct agent_output *view_output(struct view *view);

/* A setting's value as the compositor reports it, or the kernel's if there is no agent. */
double view_controller_value(struct view *view, const char *setting);

/* Shows what the active agent reports, or that nothing is known if there is none. */
void view_take_report(struct view *view);
void view_take_edid(struct view *view, const struct edid *edid);

/* Takes the panel's own EDID, or NULL. It tells which rates can be added, and which were. */
void view_take_original(struct view *view, const struct edid *original,
			const struct profile *profile);

/* Whether the mode that a request for this rate would get needs a trial. */
bool view_is_unconfirmed(const struct view *view, double hz);

/* Works out the controller, the obstacles and the unconfirmed rates again, and tells the host. */
void view_publish(struct view *view);

/* Opens the card, and shows what the kernel has. */
int view_query(struct view *view, struct error *error);

/* Changes a setting in the kernel, which works only while nothing owns the display. */
int view_commit(struct view *view, const char *setting, double value, struct error *error);

/* Takes held_fd over from the daemon's last run, and closes it when a desktop takes the card. */
void view_claim_card(struct view *view);
void view_release_card(struct view *view);
