/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/refresh/queue.h"

/*
 * The part that makes one panel's refresh rate and adaptive sync what they should be. Its files
 * call each other in this order: refresh.c, queue.c, trial.c and rate-choice.c, view.c, agents.c.
 */
struct refresh {
	struct view view;
	struct queue queue;
	uint64_t agent_serial; /* of the registration that lists the panel, or 0 */
	double reported_rate;  /* by that agent; 0 if the output was off */
};

/* Needs the pointers at the top of view set. Call refresh_update() after view_take_original(). */
void refresh_init(struct refresh *refresh, const struct edid *edid);
void refresh_finish(struct refresh *refresh);

/* Follows a change of the active session, of the agents, or of the other panels. */
void refresh_update(struct refresh *refresh);
