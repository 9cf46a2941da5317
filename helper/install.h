/* SPDX-License-Identifier: MIT */
#pragma once

#include "helper/survey.h"

/*
 * Brings the records and the boot set-up in line with set, or on failure puts them back as they
 * were. by_hand gets the steps that are left to the user. Returns 1 if a boot file changed.
 */
int install_overrides(const struct override_set *set, const struct survey *survey,
		      struct strlist *by_hand, struct error *error);
