/* SPDX-License-Identifier: MIT */
#include "tests/fuzz/edid-invariants.h"

#include <math.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"

bool sums_to_zero(const uint8_t *bytes, size_t size)
{
	unsigned sum = 0;

	for (size_t i = 0; i < size; i++)
		sum += bytes[i];
	return sum % 256 == 0;
}

static void require_sound_text(const struct edid *edid)
{
	REQUIRE(strnlen(edid->vendor, sizeof(edid->vendor)) == 3 && is_printable(edid->vendor));
	REQUIRE(edid->names.count <= 4);
	for (size_t i = 0; i < edid->names.count; i++) {
		const char *name = edid->names.items[i];

		REQUIRE(name[0] && strlen(name) <= 13 && name[strlen(name) - 1] != ' ');
		for (; *name; name++)
			REQUIRE(*name >= ' ' && *name <= '~');
	}
	REQUIRE(edid->warnings.count <= 40);
	for (size_t i = 0; i < edid->warnings.count; i++)
		REQUIRE(edid->warnings.items[i][0] && is_printable(edid->warnings.items[i]));
}

static void require_sound_modes(const struct edid *edid)
{
	REQUIRE((edid->width > 0 && edid->height > 0) == (edid->n_modes > 0));
	for (size_t i = 0; i < edid->n_modes; i++) {
		const struct edid_mode *mode = &edid->modes[i];

		REQUIRE(mode->width > 0 && mode->width <= mode->htotal);
		REQUIRE(mode->height > 0 && mode->height <= mode->vtotal);
		/* JSON has no infinity. */
		REQUIRE(isfinite(edid_mode_hz(mode)) && edid_mode_hz(mode) > 0);
	}
}

void require_sound_edid(const struct edid *edid)
{
	struct hz_range range = edid_driver_range(edid, NULL, 0);

	REQUIRE(edid->size >= EDID_BLOCK_SIZE && edid->size <= EDID_SIZE_MAX);
	REQUIRE(edid->size % EDID_BLOCK_SIZE == 0);
	for (size_t at = 0; at < edid->size; at += EDID_BLOCK_SIZE)
		REQUIRE(sums_to_zero(edid->bytes + at, EDID_BLOCK_SIZE) ||
			edid->warnings.count > 0);

	require_sound_text(edid);
	require_sound_modes(edid);
	REQUIRE(edid->bits_per_color % 2 == 0 && edid->bits_per_color <= 16);
	REQUIRE(isfinite(edid->max_luminance) && edid->max_luminance >= 0);
	REQUIRE(range.min <= range.max && (range.min == 0) == (range.max == 0));

	/* The editor writes to these bytes, and then to each block's last. */
	for (size_t i = 0; i < edid->n_floors; i++) {
		REQUIRE(edid->floors[i].offset < edid->size);
		REQUIRE(edid->floors[i].offset % EDID_BLOCK_SIZE != EDID_BLOCK_SIZE - 1);
	}
}
