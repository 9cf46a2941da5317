/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/brightness.h"

/*
 * Finds the backlight, gives it its limits, and restores the level of a new one. taken names the
 * backlights of other panels. Faults in the configuration are added to warnings.
 */
void binding_update(struct brightness *brightness, const struct strlist *taken,
		    struct strlist *warnings);

/* Lets go of the backlight because it or its panel has gone. A wired one goes dark. */
void binding_drop(struct brightness *brightness);

/* Lets go of a backlight that stays, and lights it if we had switched it off. */
void binding_release(struct brightness *brightness);
