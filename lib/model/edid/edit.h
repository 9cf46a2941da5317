/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/edid/edid.h"

#define EDID_FLOOR_MAX 255 /* most places have one byte for it */

/*
 * Both make an edited copy, with checksums mended and every other byte kept. -EOPNOTSUPP
 * for an EDID that Linux would not load, or that has no room.
 */

/* Sets the lowest rate of every range, but never above that range's highest rate. */
int edid_set_floor(const struct edid *edid, uint32_t floor, struct edid **ret, struct error *error);

/* Uses an extension's padding where there is enough, and otherwise adds an extension. */
int edid_add_mode(const struct edid *edid, const struct edid_mode *mode, struct edid **ret,
		  struct error *error);

/*
 * Makes a copy in which Linux reads the DisplayID sections. Each has two checksums, its own and its
 * block's. One is corrected only if the other holds, which shows that the bytes are the maker's.
 * The preferred mode stays the one that Linux had.
 */
int edid_mend_displayid(const struct edid *edid, struct edid **ret, struct error *error);
