/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/edid/edid.h"

/* These read the values that an edit of the EDID takes. */
int parse_added_rate(const char *text, uint32_t *ret, struct error *error);
int parse_sync_range(const char *text, struct hz_range *ret, struct error *error);
