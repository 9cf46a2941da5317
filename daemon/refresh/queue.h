/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/request.h"
#include "daemon/refresh/trial.h"

/* One panel's changes of rate and sync. They go one by one to the active agent or the kernel. */
struct queue {
	struct view *view;
	bool applies_on_console; /* whether a restore or a rule may open the card */
	double desktop_rate;	 /* the last one that the desktop has taken by itself, or 0 */

	struct job *jobs;
	struct trial trial;
	struct question {
		uint64_t ticket;
		const char *setting;
		double value, before;
	} question; /* the last request to an agent, whose answer may come after a timeout */
	struct timer runner, timer;
};

/* Needs the fields at the top of the struct set. */
void queue_init(struct queue *queue);
void queue_finish(struct queue *queue);

/*
 * A failed request is never saved. If the compositor still carries it out, it is undone. An
 * unconfirmed rate begins a trial, and is not saved either.
 */
int queue_request_rate(struct queue *queue, double hz, struct request *request);
int queue_request_sync(struct queue *queue, enum sync_mode mode, struct request *request);
/* which is "min", "max" or "toggle". */
int queue_request_extreme(struct queue *queue, const char *which, struct request *request);

/* Ends a trial that is running, and goes back. request may be NULL. */
int queue_request_return(struct queue *queue, struct request *request);

/* Brings rate and sync to what the host wants. Nobody waits for it, so a failure is logged. */
void queue_apply(struct queue *queue);

/* The same for one of them. on_console overrides applies_on_console. request may be NULL. */
int queue_apply_setting(struct queue *queue, const char *setting, bool on_console,
			struct request *request);

/* Tries the waiting changes again, as the active agent has changed. */
void queue_wake(struct queue *queue);

/* Takes any agent's answer, which may be to another panel's request. */
void queue_take_answer(struct queue *queue, const struct agent_answer *answer);
