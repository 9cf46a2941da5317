/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/power.h"
#include "daemon/panel.h"
#include "lib/common/property-watch.h"

/*
 * Puts the rules on the machine's stack, and says which are in force. Only what a rule names is
 * watched: a battery reports often, and each report is a wake-up.
 */
struct situations {
	struct machine *machine;
	sd_bus *bus;
	struct power_watch supplies;
	struct property_watch upower, profiles[2];
	struct timer battery_timer;
};

void situations_init(struct situations *situations, struct machine *machine, sd_bus *bus);
void situations_finish(struct situations *situations);

/* Follows a new configuration. */
void situations_follow_rules(struct situations *situations);

/* Saves and applies the user's part of a rule. What cannot work becomes a note. */
int situations_set_rule(struct situations *situations, enum situation situation,
			const struct settings *rule, struct request *request);

/* Reads the power supplies now, and applies what has changed. */
void situations_read_power(struct situations *situations);

/* Call it when the active agent, or what it reports, may have changed. */
void situations_follow_game(struct situations *situations);
