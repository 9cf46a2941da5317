/* SPDX-License-Identifier: MIT */
#pragma once

#include "helper/override-set.h"

/* Gives the running kernel the set's overrides. False, with a note, if that fails. */
bool activate_parameter(const struct override_set *set);

/*
 * Also has the driver read the connector's EDID again, and notes what it then holds and what
 * waits for a reboot, or for the steps that the user is about to be told.
 */
void activate_override(const struct override_set *set, const struct override *override,
		       const char *connector, bool steps_remain);
