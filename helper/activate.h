/* SPDX-License-Identifier: MIT */
#pragma once

#include "helper/override-set.h"

/* Whether the parameter has, in this boot, named an edit of that model for "eDP-1" or the like. */
bool activate_may_hold_edit(const char *name, const char *model);

/* Sets the running kernel's parameter. If that fails, sends a note and returns false. */
bool activate_parameter(const struct override_set *set);

/*
 * Does the same, and has the driver read the EDID again. Its notes say what is in force and what
 * waits for a reboot. steps_remain says that the user has to do something before that reboot.
 */
void activate_override(const struct override_set *set, const struct override *override,
		       const char *connector, bool steps_remain);
