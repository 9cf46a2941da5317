/* SPDX-License-Identifier: MIT */

/* The CTA-861 extension, and the vendors' data blocks in it that state a refresh range. */

#include <math.h>

#include "lib/model/edid/reader.h"

#define OUI_SIZE 3
#define OUI_AMD 0x00001a
#define OUI_NVIDIA 0x00044b

enum data_block_tag {
	TAG_VENDOR = 3,
	TAG_EXTENDED = 7,
};

enum {
	EXTENDED_HDR_STATIC_METADATA = 6,
	HDR_MAX_LUMINANCE = 3,
};

/* Offsets after the OUI. */
enum {
	AMD_VERSION = 0,
	AMD_MIN_RATE = 2,
	AMD_MAX_RATE = 3,
	AMD_WIDE_MAX_RATE = 10, /* ten bits, from version 3 */

	NVIDIA_VERSION = 0,
	NVIDIA_MIN_RATE = 1,
};

static void read_amd(struct edid_reader *reader, const uint8_t *data, size_t size)
{
	struct hz_range range;

	if (size <= AMD_MAX_RATE) {
		reader_warn(reader, "the AMD block is too short to hold a range");
		return;
	}
	range = (struct hz_range){ data[AMD_MIN_RATE], data[AMD_MAX_RATE] };
	if (data[AMD_VERSION] >= 3 && size >= AMD_WIDE_MAX_RATE + 2)
		range.max = read_le16(data + AMD_WIDE_MAX_RATE) & 0x3ff;
	/* Some panels have the block for its other flags alone. */
	if (range.min == 0 && range.max == 0)
		return;
	reader_add_range(reader, "the AMD block", data + AMD_MIN_RATE, range);
	if (reader->edid->amd_range.max == 0)
		reader->edid->amd_range = range;
}

/* This block states only a lowest rate, which NVIDIA's driver prefers to any other. */
static void read_nvidia(struct edid_reader *reader, const uint8_t *data, size_t size)
{
	if (size <= NVIDIA_MIN_RATE || (data[NVIDIA_VERSION] != 1 && data[NVIDIA_VERSION] != 2))
		return;
	reader->edid->nvidia_floor = MAX(data[NVIDIA_MIN_RATE], 1);
	reader_add_range(reader, "the NVIDIA block", data + NVIDIA_MIN_RATE,
			 (struct hz_range){ reader->edid->nvidia_floor, UINT8_MAX });
}

static void read_vendor(struct edid_reader *reader, const uint8_t *data, size_t size)
{
	uint32_t oui = read_le16(data) | (uint32_t)data[2] << 16;

	if (oui == OUI_AMD)
		read_amd(reader, data + OUI_SIZE, size - OUI_SIZE);
	else if (oui == OUI_NVIDIA)
		read_nvidia(reader, data + OUI_SIZE, size - OUI_SIZE);
}

static void read_hdr(struct edid_reader *reader, const uint8_t *data, size_t size)
{
	if (size > HDR_MAX_LUMINANCE && data[HDR_MAX_LUMINANCE] > 0 &&
	    reader->edid->max_luminance == 0)
		reader->edid->max_luminance = 50 * exp2(data[HDR_MAX_LUMINANCE] / 32.0);
}

void cta_read_data_blocks(struct edid_reader *reader, const uint8_t *data, size_t size)
{
	for (size_t at = 0; at < size;) {
		unsigned tag = data[at] >> 5;
		size_t length = data[at] & CTA_BLOCK_LENGTH_MASK;

		at++;
		if (length > size - at) {
			reader_warn(reader,
				    "a CTA data block says it has %zu bytes, but %zu follow",
				    length, size - at);
			length = size - at;
		}
		if (tag == TAG_VENDOR && length >= OUI_SIZE)
			read_vendor(reader, data + at, length);
		else if (tag == TAG_EXTENDED && length > 0 &&
			 data[at] == EXTENDED_HDR_STATIC_METADATA)
			read_hdr(reader, data + at, length);
		at += length;
	}
}

void cta_read(struct edid_reader *reader, const uint8_t *block)
{
	size_t timings = block[CTA_TIMINGS_START];

	/* Zero stands for neither data blocks nor timings. */
	if (timings == 0)
		return;
	if (timings < CTA_DATA_BLOCKS || timings > BLOCK_CHECKSUM) {
		reader_warn(reader, "ignored a CTA extension whose timings start at byte %zu",
			    timings);
		return;
	}
	if (block[CTA_REVISION] >= 3)
		cta_read_data_blocks(reader, block + CTA_DATA_BLOCKS, timings - CTA_DATA_BLOCKS);
	for (size_t at = timings; at + DESCRIPTOR_SIZE <= BLOCK_CHECKSUM; at += DESCRIPTOR_SIZE)
		if (read_le16(block + at) != 0)
			base_read_timing(reader, block + at);
}
