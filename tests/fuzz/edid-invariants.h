/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/edid/edid.h"

/* What the daemon and the editor take for granted of any EDID that was read. */
void require_sound_edid(const struct edid *edid);

bool sums_to_zero(const uint8_t *bytes, size_t size);
