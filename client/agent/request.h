/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/agent/desktop.h"

/* One change at a time: asks the compositor, and succeeds only once it reports the result. */

struct change {
	char connector[OUTPUT_NAME_MAX];
	enum {
		CHANGE_RATE,
		CHANGE_SYNC
	} kind;
	uint32_t millihertz;
	bool sync;
};

/* result is 0, -EOPNOTSUPP, -EBUSY or another failure, which error describes. */
typedef void (*request_handler)(void *userdata, int result, const struct error *error);

struct request {
	struct desktop *desktop;
	request_handler handler;
	void *userdata;
	sd_event_source *deadline;

	enum {
		REQUEST_IDLE,
		REQUEST_SENT,
		REQUEST_ACCEPTED,
		REQUEST_OUTDATED
	} state;
	struct change change;
	unsigned attempts;
};

int request_init(struct request *request, struct desktop *desktop, request_handler handler,
		 void *userdata);
void request_clear(struct request *request);

/* The request must be idle. The handler is called once, possibly before this returns. */
void request_start(struct request *request, const struct change *change);

/* Ends the request under way, if any, as failed. */
void request_abort(struct request *request, const char *cause);

void request_on_answer(struct request *request, enum answer answer, const char *reason);
void request_on_change(struct request *request);
