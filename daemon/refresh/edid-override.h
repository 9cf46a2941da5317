/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/refresh/helper-call.h"
#include "daemon/refresh/queue.h"
#include "lib/files/override-record.h"

struct edid_order {
	enum {
		ORDER_RANGE,
		ORDER_ADD,
		ORDER_RESET
	} kind;
	uint32_t min;
	uint32_t hz; /* the range's ceiling, or the rate to add */
};

/* A panel's EDID override: what is installed, and the change under way. */
struct edid_override {
	struct queue *queue;
	const struct profile *profile;
	const char *state_dir, *helper_socket;

	struct override_record record; /* original is NULL if there is no override */
	const char *status;
	char detail[MESSAGE_MAX];
	struct hz_range pending_range;
	struct rate_list pending_rates;

	struct request *request; /* the caller's, or NULL */
	struct edid_order order;
	struct rate_list rates_before; /* of the installed EDID, when the order was given */
	struct request step; /* ours: first to the helper, then to switch to the range's top rate */
	struct helper_call *call;
};

/* Reads the record again, and compares it with the panel's EDID. */
void edid_override_update(struct edid_override *override, struct strlist *warnings);

/* The panel's EDID without our changes, or NULL. */
const struct edid *edid_override_original(const struct edid_override *override);

/* Tells whether the helper would take the order, so that nobody types a password for a bad one. */
int edid_override_check(const struct edid_override *override, struct edid_order order,
			struct error *error);
int edid_override_request(struct edid_override *override, struct edid_order order,
			  struct request *request);
void edid_override_finish(struct edid_override *override);
