/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/refresh/override-client.h"
#include "lib/files/override-record.h"
#include "lib/model/rates.h"

struct panel;

struct override_order {
	enum {
		ORDER_RANGE,
		ORDER_ADD,
		ORDER_RESET
	} kind;
	uint32_t min;
	uint32_t hz; /* the range's ceiling, or the rate to add */
};

/* A panel's EDID override: what is installed, and the change under way. */
struct override {
	struct override_record record; /* without an original if there is none */
	const char *status;
	char detail[MESSAGE_MAX];
	struct hz_range pending_range;
	struct rate_list pending_rates;

	struct request *request; /* the caller's, or NULL */
	struct override_order order;
	struct request step; /* ours: to the helper, then for the ceiling's mode */
	struct override_client *client;
};

/* Reads the record again, and compares it with the panel's EDID. Adds warnings. */
void override_update(struct panel *panel);

/* The panel's EDID without our changes, or NULL. */
const struct edid *override_original(const struct panel *panel);

/* Whether the helper would take the order; so nobody types a password for a bad one. */
int override_check(const struct panel *panel, struct override_order order, struct error *error);
int override_request(struct panel *panel, struct override_order order, struct request *request);
void override_finish(struct panel *panel);
