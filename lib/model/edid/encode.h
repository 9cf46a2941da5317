/* SPDX-License-Identifier: MIT */
#pragma once

/* Writes a mode in the two forms that Linux reads: an 18-byte descriptor, and DisplayID. */

#include "lib/model/edid/layout.h"

#define DISPLAYID_ADDED_SIZE ((size_t)DISPLAYID_BLOCK_HEADER_SIZE + DISPLAYID_TIMING_SIZE)

/* Whether the form can state every figure of the mode. */
bool fits_descriptor(const struct edid_mode *mode);
bool fits_displayid(const struct edid_mode *mode);

/* The picture's size is taken from the base block. */
void encode_descriptor(uint8_t *d, const struct edid_mode *mode, const uint8_t *base);

/* Writes a data block of DISPLAYID_ADDED_SIZE, and lengthens the section if it ends too soon. */
void encode_displayid_timing(uint8_t *block, size_t at, const struct edid_mode *mode,
			     bool preferred);

/* Writes what an EDID's first DisplayID section must hold. Returns the offset that follows it. */
size_t encode_first_section(uint8_t *block, const struct edid *edid);
