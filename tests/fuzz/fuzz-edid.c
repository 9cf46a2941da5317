/* SPDX-License-Identifier: MIT */

/* The input is a binary EDID, as sysfs gives it. */
#include <string.h>

#include "tests/fuzz/edid-invariants.h"
#include "tests/fuzz/fuzz.h"

/* The daemon saves these bytes as the original, and reads them again at the next start. */
static void require_same_when_read_again(const struct edid *edid)
{
	CLEANUP(edid_freep) struct edid *again = NULL;

	REQUIRE(edid_parse_file(edid->bytes, edid->size, &again, NULL) == 0);
	REQUIRE(edid_equal(edid, again));
	REQUIRE(strlist_equal(&edid->names, &again->names));
	REQUIRE(edid->n_modes == again->n_modes && edid->n_floors == again->n_floors);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	bool usable = size >= EDID_BLOCK_SIZE && memcmp(data, "\0\xff\xff\xff\xff\xff\xff", 8) == 0;
	CLEANUP(edid_freep) struct edid *edid = NULL;
	struct error error = { "" };

	/* Oddities give warnings, not refusals. */
	REQUIRE((edid_parse(data, size, &edid, &error) == 0) == usable);
	if (!usable) {
		REQUIRE(!edid && error.message[0] && is_printable(error.message));
		return 0;
	}

	require_sound_edid(edid);
	REQUIRE(edid->size <= size && memcmp(edid->bytes, data, edid->size) == 0);
	REQUIRE(edid->size == size || edid->warnings.count > 0);
	require_same_when_read_again(edid);
	return 0;
}
