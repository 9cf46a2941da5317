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
	enum sync_mode sync;
};

/*
 * result is 0 or a failure, which error describes. -EOPNOTSUPP, -EBUSY and -EPERM (the compositor
 * refused) are final. After any other failure the compositor may still make the change.
 */
typedef void (*transaction_handler)(void *userdata, int result, const struct error *error);

struct transaction {
	struct desktop *desktop;
	transaction_handler handler;
	void *userdata;
	struct timer deadline;

	enum {
		TRANSACTION_IDLE,
		TRANSACTION_SENT,
		TRANSACTION_ACCEPTED,
		TRANSACTION_OUTDATED
	} state;
	struct change change;
	unsigned attempts;
};

void transaction_init(struct transaction *transaction, struct desktop *desktop,
		      transaction_handler handler, void *userdata);
void transaction_clear(struct transaction *transaction);

/* The transaction must be idle. The handler is called once, possibly before this returns. */
void transaction_start(struct transaction *transaction, const struct change *change);

/* Ends the transaction under way, if any, as failed. */
void transaction_abort(struct transaction *transaction, const char *cause);

void transaction_on_answer(struct transaction *transaction, enum answer answer, const char *reason);
void transaction_on_change(struct transaction *transaction);
