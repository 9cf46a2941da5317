/* SPDX-License-Identifier: MIT */
#pragma once

#include "helper/override-set.h"

/*
 * Brings the records and the boot set-up in line with set. If a step fails, all is put back as it
 * was; but a removal goes on, since it is the way out. by_hand gets the steps that are left to the
 * user. Returns 1 if a boot file changed.
 */
int install_overrides(const struct override_set *set, bool is_removal, struct strlist *by_hand,
		      struct error *error);
