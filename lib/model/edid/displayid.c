/* SPDX-License-Identifier: MIT */

/* DisplayID 1.3 and 2.0. Panels mix the two versions' tags, and Linux takes both from either. */

#include "lib/model/edid/reader.h"

enum {
	DYNAMIC_RANGE_SIZE = 9,
	DYNAMIC_RANGE_MIN_RATE = 6,
	DYNAMIC_RANGE_MAX_RATE = 7,

	ADAPTIVE_SYNC_SIZE = 6,
	ADAPTIVE_SYNC_MIN_RATE = 2,
	ADAPTIVE_SYNC_MAX_RATE = 3,
};

struct data_block {
	uint8_t tag;
	uint8_t revision;
	const uint8_t *data;
	size_t size;
};

/* How many whole items of this size the block has. */
static size_t count_items(struct edid_reader *reader, const struct data_block *block, size_t size)
{
	if (block->size % size != 0)
		reader_warn(reader, "DisplayID block 0x%02X has %zu bytes, not a multiple of %zu",
			    block->tag, block->size, size);
	return block->size / size;
}

/* Every field holds its value less one. */
static void read_timing(struct edid_reader *reader, const struct data_block *block,
			const uint8_t *t)
{
	uint32_t clock_unit_khz = block->tag == DISPLAYID_TYPE_7_TIMINGS ? 1 : 10;
	struct edid_mode mode = {
		.clock_khz = ((read_le16(t) | (uint32_t)t[2] << 16) + 1) * clock_unit_khz,
		.interlaced = t[DISPLAYID_TIMING_FLAGS] & DISPLAYID_FLAG_INTERLACED,
		.width = read_le16(t + 4) + 1,
		.hfront = (read_le16(t + 8) & 0x7fff) + 1,
		.hsync_positive = t[9] & 0x80,
		.hsync = read_le16(t + 10) + 1,
		.height = read_le16(t + 12) + 1,
		.vfront = (read_le16(t + 16) & 0x7fff) + 1,
		.vsync_positive = t[17] & 0x80,
		.vsync = read_le16(t + 18) + 1,
	};

	/* An unused descriptor is left as zeros, which would read as a picture of one pixel. */
	if (mode.width == 1 || mode.height == 1)
		return;
	mode.htotal = mode.width + read_le16(t + 6) + 1;
	mode.vtotal = mode.height + read_le16(t + 14) + 1;
	if (t[DISPLAYID_TIMING_FLAGS] & DISPLAYID_FLAG_PREFERRED)
		mode.preferred_at = (size_t)(t + DISPLAYID_TIMING_FLAGS - reader->edid->bytes);
	if (reader->after_damaged_section)
		mode.ignored = "a DisplayID section of the EDID has a wrong checksum or length";
	else if (block->size % DISPLAYID_TIMING_SIZE != 0)
		mode.ignored = "its DisplayID block is not made of 20-byte timings";
	else if (!edid_mode_is_sound(&mode))
		mode.ignored = "its figures do not add up";
	reader_add_mode(reader, &mode);
}

/* In later revisions, three bits of the revision byte make each item longer. */
static size_t extra_item_size(const struct data_block *block)
{
	return block->revision >> 4 & 0x07;
}

static void read_timings(struct edid_reader *reader, const struct data_block *block)
{
	bool type_7 = block->tag == DISPLAYID_TYPE_7_TIMINGS;
	size_t size = DISPLAYID_TIMING_SIZE + (type_7 ? extra_item_size(block) : 0);
	size_t count = count_items(reader, block, size);

	for (size_t i = 0; i < count; i++)
		read_timing(reader, block, block->data + i * size);
}

static void read_dynamic_range(struct edid_reader *reader, const struct data_block *block)
{
	uint32_t max_mask = block->revision & 0x07 ? 0x3ff : 0xff;
	struct hz_range range;

	if (count_items(reader, block, DYNAMIC_RANGE_SIZE) == 0)
		return;
	range.min = block->data[DYNAMIC_RANGE_MIN_RATE];
	range.max = read_le16(block->data + DYNAMIC_RANGE_MAX_RATE) & max_mask;
	reader_add_range(reader, "DisplayID block 0x25", block->data + DYNAMIC_RANGE_MIN_RATE,
			 range);
	if (reader->edid->displayid_range.max > 0)
		return;
	reader->edid->displayid_range = range;
	reader->edid->displayid_range_is_seamless = block->data[DYNAMIC_RANGE_MAX_RATE + 1] & 0x80;
}

static void read_adaptive_sync(struct edid_reader *reader, const struct data_block *block)
{
	size_t size = ADAPTIVE_SYNC_SIZE + extra_item_size(block);
	size_t count = count_items(reader, block, size);

	for (size_t i = 0; i < count; i++) {
		const uint8_t *descriptor = block->data + i * size;
		struct hz_range range = {
			.min = descriptor[ADAPTIVE_SYNC_MIN_RATE],
			.max = (read_le16(descriptor + ADAPTIVE_SYNC_MAX_RATE) & 0x3ff) + 1,
		};

		reader_add_range(reader, "DisplayID block 0x2B",
				 descriptor + ADAPTIVE_SYNC_MIN_RATE, range);
		reader_add_adaptive_sync(reader, range);
	}
}

static void read_data_block(struct edid_reader *reader, const struct data_block *block)
{
	switch (block->tag) {
	case DISPLAYID_TYPE_1_TIMINGS:
	case DISPLAYID_TYPE_7_TIMINGS:
		read_timings(reader, block);
		break;
	case DISPLAYID_DYNAMIC_RANGE:
		read_dynamic_range(reader, block);
		break;
	case DISPLAYID_ADAPTIVE_SYNC:
		read_adaptive_sync(reader, block);
		break;
	case DISPLAYID_CTA:
		cta_read_data_blocks(reader, block->data, block->size);
		break;
	default:
		break;
	}
}

void displayid_read(struct edid_reader *reader, const uint8_t *block)
{
	const uint8_t *data = block + DISPLAYID_DATA_BLOCKS;
	size_t size = block[DISPLAYID_LENGTH];

	if (size > DISPLAYID_LENGTH_MAX) {
		reader_warn(reader, "the DisplayID section is longer than its block");
		size = DISPLAYID_LENGTH_MAX;
	} else if (!displayid_is_intact(block)) {
		reader_warn(reader,
			    "the DisplayID checksum is wrong, so Linux ignores the section");
	}

	if (block_is_accepted(block) && !displayid_is_intact(block))
		reader->after_damaged_section = true;

	/* Zero padding reads as empty blocks of an unknown kind. */
	for (size_t at = 0; at + DISPLAYID_BLOCK_HEADER_SIZE <= size;) {
		struct data_block next = {
			.tag = data[at],
			.revision = data[at + 1],
			.size = data[at + DISPLAYID_BLOCK_LENGTH],
			.data = data + at + DISPLAYID_BLOCK_HEADER_SIZE,
		};

		at += DISPLAYID_BLOCK_HEADER_SIZE + next.size;
		if (at > size)
			reader_warn(reader, "DisplayID block 0x%02X runs past its section",
				    next.tag);
		else
			read_data_block(reader, &next);
	}
}
