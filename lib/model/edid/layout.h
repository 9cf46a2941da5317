/* SPDX-License-Identifier: MIT */
#pragma once

/* Where things are in an EDID's blocks, for the readers and the editor. */

#include "lib/model/edid/edid.h"

#define EDID_HEADER "\x00\xff\xff\xff\xff\xff\xff\x00"
#define EDID_HEADER_SIZE ((size_t)8)
#define BLOCK_CHECKSUM (EDID_BLOCK_SIZE - 1)
#define DESCRIPTOR_SIZE ((size_t)18)

enum extension_tag {
	EXTENSION_CTA = 0x02,
	EXTENSION_VTB = 0x10,
	EXTENSION_DISPLAYID = 0x70,
	EXTENSION_BLOCK_MAP = 0xf0,
};

/* VESA E-EDID 1.4 */
enum {
	BASE_VERSION = 0x12,
	BASE_REVISION = 0x13,
	BASE_WIDTH_CM = 0x15,
	BASE_HEIGHT_CM = 0x16,
	BASE_FEATURES = 0x18,
	BASE_DESCRIPTORS = 0x36,
	BASE_EXTENSION_COUNT = 0x7e,

	/* These are in the range limits descriptor, 0xFD. A rate whose flag is set gains 255. */
	LIMITS_FLAGS = 4,
	LIMITS_FLAG_MIN_RATE = 0x01,
	LIMITS_MIN_RATE = 5,
	LIMITS_KIND = 10,
	LIMITS_KIND_BARE = 0x01,
};

/* CTA-861 */
enum {
	CTA_REVISION = 1,
	CTA_TIMINGS_START = 2,
	CTA_DATA_BLOCKS = 4,
	CTA_BLOCK_LENGTH_MASK = 0x1f, /* in a data block's first byte */
};

/* VESA Video Timing Block extension */
enum {
	VTB_VERSION = 1,
	VTB_TIMING_COUNT = 2,
	VTB_TIMINGS = 5,
	VTB_TIMINGS_MAX = 6,
};

/* These offsets count from the start of the extension block that holds a DisplayID section. */
enum {
	DISPLAYID_VERSION = 1,
	DISPLAYID_LENGTH = 2,
	DISPLAYID_PRODUCT_TYPE = 3,
	DISPLAYID_EXTENSION_COUNT = 4,
	DISPLAYID_DATA_BLOCKS = 5,
	DISPLAYID_LENGTH_MAX = 121,
	DISPLAYID_VERSION_1_3 = 0x13,
	DISPLAYID_VERSION_2 = 0x20,

	/* These describe one of the section's data blocks. */
	DISPLAYID_BLOCK_LENGTH = 2,
	DISPLAYID_BLOCK_HEADER_SIZE = 3,
	DISPLAYID_TIMING_SIZE = 20,

	/* This is in one timing. */
	DISPLAYID_TIMING_FLAGS = 3,
	DISPLAYID_FLAG_INTERLACED = 0x10,
	DISPLAYID_FLAG_PREFERRED = 0x80,
};

enum displayid_tag {
	DISPLAYID_PRODUCT = 0x00,
	DISPLAYID_TYPE_1_TIMINGS = 0x03,
	DISPLAYID_TYPE_7_TIMINGS = 0x22,
	DISPLAYID_DYNAMIC_RANGE = 0x25,
	DISPLAYID_ADAPTIVE_SYNC = 0x2b,
	DISPLAYID_CTA = 0x81,
};

/* Returns the checksum: the byte that brings the sum of these bytes to 0, modulo 256. */
static inline uint8_t checksum_of(const uint8_t *bytes, size_t size)
{
	unsigned sum = 0;

	for (size_t i = 0; i < size; i++)
		sum += bytes[i];
	return (uint8_t)-sum;
}

static inline bool block_is_intact(const uint8_t *block)
{
	return checksum_of(block, BLOCK_CHECKSUM) == block[BLOCK_CHECKSUM];
}

/* Linux accepts a wrong checksum only in a CTA extension. */
static inline bool block_is_accepted(const uint8_t *block)
{
	return block_is_intact(block) || block[0] == EXTENSION_CTA;
}

/* Returns the offset of the section's own checksum, which follows its data. */
static inline size_t displayid_end(const uint8_t *block)
{
	return (size_t)DISPLAYID_DATA_BLOCKS + block[DISPLAYID_LENGTH];
}

/* Linux ignores a section that overruns its block or has a wrong checksum. */
static inline bool displayid_is_intact(const uint8_t *block)
{
	size_t end = displayid_end(block);

	return end < BLOCK_CHECKSUM && checksum_of(block + 1, end - 1) == block[end];
}

static inline uint32_t read_le16(const uint8_t *bytes)
{
	return bytes[0] | (uint32_t)bytes[1] << 8;
}

/* Returns how many blocks the EDID says that it has. size must be at least one block. */
size_t edid_declared_blocks(const uint8_t *bytes, size_t size);
bool edid_count_is_overruled(const uint8_t *bytes, size_t size);
