/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/panel.h"

/* Carries a change of the rules, the holds or the dimming to the devices. */

enum apply_flags {
	APPLY_FADING = 1 << 0,
	APPLY_STRICTLY =
		1 << 1, /* a device that fails makes the request fail, and not just a note */
};

/* Makes machine->apply_soon. */
void apply_init(struct machine *machine);

/*
 * Sets what the stack's changes have touched, on every panel. request may be NULL. Call
 * machine_look() before the change, so that what others wrote is judged by the old stack.
 */
int apply_stack(struct machine *machine, unsigned flags, struct request *request);

/* Whether the panel could ever take this value of a rule or a hold. */
int apply_check(const struct panel *panel, const struct setting *item, struct error *error);

/* Adds "PREFIX KEY = VALUE cannot work: CAUSE" for each value that fails that check. */
void apply_warn(const struct panel *panel, const struct settings *values, const char *prefix,
		struct strlist *warnings);
void apply_warn_of_rules(const struct panel *panel, struct strlist *warnings);
