/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/profile.h"
#include "tests/unit/testing.h"

#define DA5_1 "MNG007DA5-1"
#define DA5_2 "MNG007DA5-2"
#define DA1_9 "MNG007DA1-9"

/* Offsets that the three datasheet EDIDs have in common. */
#define SAMPLE_REVISION 0x13
#define SAMPLE_FEATURES 0x18
#define SAMPLE_FIRST_TIMING 0x36
#define SAMPLE_LIMITS 0x48
#define SAMPLE_NAME 0x5f
#define SAMPLE_EXTENSION_COUNT 0x7e

#define AUTO_EDID CLEANUP(edid_freep)

#define assert_range(range, low, high)                                                             \
	do {                                                                                       \
		assert_int_equal((range).min, low);                                                \
		assert_int_equal((range).max, high);                                               \
	} while (0)

#define assert_same_timing(a, b) assert_memory_equal(a, b, offsetof(struct edid_mode, interlaced))

/* An EDID's bytes, to be altered. */
struct sample {
	uint8_t bytes[8 * EDID_BLOCK_SIZE];
	size_t size;
};

struct sample sample_of(const char *model);

/* The MNG007DA5-1 without its extension. */
struct sample sample_base(void);

/* Appends a block that begins with these bytes, and counts it in the base block. */
void sample_append(struct sample *sample, const char *bytes, size_t size);

/* Puts right the checksums of every block and DisplayID section. */
void sample_mend(struct sample *sample);

struct edid *sample_parse(const struct sample *sample);
struct edid *sample_parse_mended(struct sample *sample);
struct edid *edid_of(const char *model);

/* The shipped profile. */
struct profile profile_of(const char *model);
struct profile generic_profile(const struct edid *edid);
