/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/request.h"
#include "daemon/refresh/view.h"

/* One panel's changes of rate and sync. The active agent or the kernel gets one at a time. */
struct queue {
	struct view *view;
	const struct profile *profile;
	const struct rate_list *pending_rates; /* added modes that wait for a reboot */
	bool applies_on_console;	       /* saved values and rules may open the card */

	struct job *jobs;
	struct question {
		uint64_t ticket;
		const char *setting;
		double value, before;
	} question; /* the last one put to an agent; it can outlive its job */
	sd_event_source *runner, *timer;
};

/* Needs the fields at the top of the struct set. Finish it also after a failure. */
int queue_init(struct queue *queue);
void queue_finish(struct queue *queue);

/* A request that has failed is never saved, and is undone if the compositor still carries it out.
 */
int queue_request_rate(struct queue *queue, double hz, struct request *request);
int queue_request_sync(struct queue *queue, enum sync_mode mode, struct request *request);

/* Brings rate and sync to what the host wants, where that is possible without being asked. */
void queue_apply(struct queue *queue);

/* Call these when the active agent has changed, and when any agent has answered. */
void queue_wake(struct queue *queue);
void queue_take_answer(struct queue *queue, const struct agent_answer *answer);
