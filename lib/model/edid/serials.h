/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>
#include <stdint.h>

/*
 * Blanks what tells one display from another of its model. Any bytes will do: a checksum that was
 * right stays right, and one that was wrong stays wrong.
 */
void edid_erase_serials(uint8_t *bytes, size_t size);
