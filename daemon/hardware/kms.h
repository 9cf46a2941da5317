/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/connector.h"
#include "lib/model/rates.h"

struct kms_state {
	bool owned;		/* another program is the card's master */
	double rate;		/* 0 if the panel is off */
	struct rate_list rates; /* at the resolution in use */
	bool vrr_capable;
	bool vrr_enabled;
};

/* Opens the card for a moment, which wakes a sleeping GPU. It does not probe the connector. */
int kms_query(const struct connector *connector, struct kms_state *ret, struct error *error);

/*
 * Sets the mode of rate, unless that is 0, and VRR_ENABLED, unless vrr is NULL; -ENOTCONN if
 * another program owns the display. Master is held for the commit alone. Once the card's last
 * descriptor closes, fbdev puts its own mode back, so the caller keeps the one that is returned.
 */
int kms_commit(const struct connector *connector, double rate, const bool *vrr,
	       struct kms_state *ret, struct error *error);
