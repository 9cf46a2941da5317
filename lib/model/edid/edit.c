/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/edit.h"

#include <string.h>

#include "lib/model/edid/layout.h"

#define DESCRIPTOR_CLOCK_MAX_KHZ 655350
#define DESCRIPTOR_SIZE_FIELD_MAX 4095
#define DESCRIPTOR_HSYNC_FIELD_MAX 1023
#define DESCRIPTOR_VSYNC_FIELD_MAX 63
#define DESCRIPTOR_IMAGE_SIZE 12 /* three bytes */
#define DESCRIPTOR_SEPARATE_SYNC 0x18

#define DISPLAYID_PORCH_MAX 32768
#define DISPLAYID_ASPECT_UNSTATED 0x08
#define DISPLAYID_ADDED_SIZE ((size_t)DISPLAYID_BLOCK_HEADER_SIZE + DISPLAYID_TIMING_SIZE)

/* A copy of an EDID, with room for one more block. */
struct draft {
	const struct edid *original;
	uint8_t *bytes;
	size_t size;
};

static void draft_clear(struct draft *draft)
{
	free(draft->bytes);
}

static int draft_start(struct draft *draft, const struct edid *edid, struct error *error)
{
	if (!edid_is_loadable(edid))
		return error_set(
			error, -EOPNOTSUPP,
			"the panel's EDID cannot be edited: a block is missing or damaged");

	*draft = (struct draft){ edid, calloc(1, edid->size + EDID_BLOCK_SIZE), edid->size };
	if (!draft->bytes)
		return error_set_errno(error, -ENOMEM, "cannot edit the EDID");
	memcpy(draft->bytes, edid->bytes, edid->size);
	return 0;
}

/* A wrong checksum is kept wrong: otherwise Linux would start to use a section that it skips. */
static void mend_displayid(uint8_t *block, const uint8_t *before)
{
	size_t end = displayid_end(block);
	uint8_t fault = 0;

	if (end >= BLOCK_CHECKSUM)
		return;
	if (before && !displayid_is_intact(before))
		fault = (uint8_t)(before[end] - checksum_of(before + 1, end - 1));
	block[end] = (uint8_t)(checksum_of(block + 1, end - 1) + fault);
}

static int draft_finish(struct draft *draft, struct edid **ret, struct error *error)
{
	for (size_t at = 0; at < draft->size; at += EDID_BLOCK_SIZE) {
		const uint8_t *before =
			at < draft->original->size ? draft->original->bytes + at : NULL;
		uint8_t *block = draft->bytes + at;

		if (before && memcmp(block, before, EDID_BLOCK_SIZE) == 0)
			continue;
		if (block[0] == EXTENSION_DISPLAYID)
			mend_displayid(block, before);
		block[BLOCK_CHECKSUM] = checksum_of(block, BLOCK_CHECKSUM);
	}
	return edid_parse(draft->bytes, draft->size, ret, error);
}

/* The line rates in descriptor 0xFD stay, as adaptive sync stretches frames and never lines. */
int edid_set_floor(const struct edid *edid, uint32_t floor, struct edid **ret, struct error *error)
{
	CLEANUP(draft_clear) struct draft draft = { 0 };
	int r;

	if (floor == 0 || floor > EDID_FLOOR_MAX)
		return error_set(error, -ERANGE, "an EDID can state a floor of 1-%d Hz, not %u Hz",
				 EDID_FLOOR_MAX, floor);
	r = draft_start(&draft, edid, error);
	if (r < 0)
		return r;

	for (size_t i = 0; i < edid->n_floors; i++) {
		const struct edid_floor *place = &edid->floors[i];

		draft.bytes[place->offset] = (uint8_t)(MIN(floor, place->max));
	}
	/* The old minimum may have used the flag that adds 255, and the new one must not. */
	if (edid->limits.min >= EDID_FLOOR_MAX && edid->limits.min <= edid->limits.max)
		draft.bytes[edid->limits_offset + LIMITS_FLAGS] &= (uint8_t)~LIMITS_FLAG_MIN_RATE;
	return draft_finish(&draft, ret, error);
}

static bool is_padding(const uint8_t *block, size_t from, size_t to)
{
	for (size_t at = from; at < to; at++)
		if (block[at] != 0)
			return false;
	return true;
}

/* Returns NULL if an HDMI block overrules the count of extensions, or a block map is needed. */
static uint8_t *append_extension(struct draft *draft, enum extension_tag tag)
{
	uint8_t *base = draft->bytes, *block = base + draft->size;
	size_t count = draft->size / EDID_BLOCK_SIZE - 1;

	if (count != base[BASE_EXTENSION_COUNT] || count == UINT8_MAX ||
	    (count > 0 &&
	     (base[BASE_REVISION] < 4 || base[EDID_BLOCK_SIZE] == EXTENSION_BLOCK_MAP)))
		return NULL;
	base[BASE_EXTENSION_COUNT]++;
	if (edid_declared_blocks(base, draft->size) != count + 2)
		return NULL;
	draft->size += EDID_BLOCK_SIZE;
	block[0] = tag;
	return block;
}

static uint8_t *write_le16(uint8_t *out, uint32_t value)
{
	out[0] = (uint8_t)value;
	out[1] = (uint8_t)(value >> 8);
	return out + 2;
}

/* Returns the offset of the first DisplayID section that Linux reads, or 0. */
static size_t find_displayid(const struct edid *edid)
{
	for (size_t at = EDID_BLOCK_SIZE; at < edid->size; at += EDID_BLOCK_SIZE)
		if (edid->bytes[at] == EXTENSION_DISPLAYID && displayid_is_intact(edid->bytes + at))
			return at;
	return 0;
}

static bool cta_blocks_overrun(const uint8_t *data, size_t size)
{
	size_t at = 0;

	while (at < size)
		at += 1 + (data[at] & CTA_BLOCK_LENGTH_MASK);
	return at > size;
}

/* Returns the offset at which a section has room for one more timing, or 0. */
static size_t find_displayid_room(const uint8_t *block)
{
	size_t end = displayid_end(block), at = DISPLAYID_DATA_BLOCKS;
	bool overrun = false;

	if (block[0] != EXTENSION_DISPLAYID || !displayid_is_intact(block))
		return 0;
	while (at + DISPLAYID_BLOCK_HEADER_SIZE <= end &&
	       (block[at] != 0 || block[at + DISPLAYID_BLOCK_LENGTH] != 0)) {
		size_t data = at + DISPLAYID_BLOCK_HEADER_SIZE;
		size_t size = block[at + DISPLAYID_BLOCK_LENGTH];

		if (data + size > end)
			return 0;
		/* Some panels' AMD block runs on into the padding, and drivers read it there. */
		overrun = block[at] == DISPLAYID_CTA && cta_blocks_overrun(block + data, size);
		at = data + size;
	}
	if (overrun || at + DISPLAYID_ADDED_SIZE >= BLOCK_CHECKSUM || !is_padding(block, at, end) ||
	    !is_padding(block, end + 1, BLOCK_CHECKSUM))
		return 0;
	return at;
}

static void write_displayid_timing(uint8_t *block, size_t at, const struct edid_mode *mode)
{
	bool type_7 = block[DISPLAYID_VERSION] >= DISPLAYID_VERSION_2;
	uint32_t clock = (type_7 ? mode->clock_khz : mode->clock_khz / 10) - 1;
	uint8_t *out = block + at;

	if (at + DISPLAYID_ADDED_SIZE > displayid_end(block))
		block[DISPLAYID_LENGTH] =
			(uint8_t)(at + DISPLAYID_ADDED_SIZE - DISPLAYID_DATA_BLOCKS);

	*out++ = type_7 ? DISPLAYID_TYPE_7_TIMINGS : DISPLAYID_TYPE_1_TIMINGS;
	*out++ = type_7 ? 0 : 1; /* the revision */
	*out++ = DISPLAYID_TIMING_SIZE;
	out = write_le16(out, clock);
	*out++ = (uint8_t)(clock >> 16);
	*out++ = DISPLAYID_ASPECT_UNSTATED;
	out = write_le16(out, mode->width - 1);
	out = write_le16(out, mode->htotal - mode->width - 1);
	out = write_le16(out, (mode->hfront - 1) | (mode->hsync_positive ? 0x8000 : 0));
	out = write_le16(out, mode->hsync - 1);
	out = write_le16(out, mode->height - 1);
	out = write_le16(out, mode->vtotal - mode->height - 1);
	out = write_le16(out, (mode->vfront - 1) | (mode->vsync_positive ? 0x8000 : 0));
	write_le16(out, mode->vsync - 1);
}

static bool add_to_displayid(struct draft *draft, uint8_t *first, const struct edid_mode *mode)
{
	uint8_t *block;

	for (block = first; block < draft->bytes + draft->size; block += EDID_BLOCK_SIZE) {
		size_t at = find_displayid_room(block);

		if (at > 0) {
			write_displayid_timing(block, at, mode);
			return true;
		}
	}

	block = append_extension(draft, EXTENSION_DISPLAYID);
	if (!block)
		return false;
	first[DISPLAYID_EXTENSION_COUNT]++;
	block[DISPLAYID_VERSION] = first[DISPLAYID_VERSION];
	block[DISPLAYID_LENGTH] = DISPLAYID_LENGTH_MAX;
	write_displayid_timing(block, DISPLAYID_DATA_BLOCKS, mode);
	return true;
}

/* Claims the place of one more 18-byte timing in an extension, or returns NULL. */
static uint8_t *claim_descriptor(uint8_t *block)
{
	size_t at = block[CTA_TIMINGS_START];

	if (block[0] == EXTENSION_VTB && block[VTB_VERSION] == 1) {
		at = VTB_TIMINGS + block[VTB_TIMING_COUNT] * DESCRIPTOR_SIZE;
		if (block[VTB_TIMING_COUNT] >= VTB_TIMINGS_MAX ||
		    !is_padding(block, at, BLOCK_CHECKSUM))
			return NULL;
		block[VTB_TIMING_COUNT]++;
		return block + at;
	}
	if (block[0] != EXTENSION_CTA || at < CTA_DATA_BLOCKS)
		return NULL;
	for (; at + DESCRIPTOR_SIZE <= BLOCK_CHECKSUM; at += DESCRIPTOR_SIZE)
		if (read_le16(block + at) == 0)
			return is_padding(block, at, BLOCK_CHECKSUM) ? block + at : NULL;
	return NULL;
}

/* A descriptor has six bits for the front porch, so the rest goes to the back porch. */
static void write_descriptor(uint8_t *d, const struct edid_mode *mode, const uint8_t *first)
{
	uint32_t hblank = mode->htotal - mode->width, vblank = mode->vtotal - mode->height;
	uint32_t vfront = MIN(mode->vfront, DESCRIPTOR_VSYNC_FIELD_MAX);

	write_le16(d, mode->clock_khz / 10);
	d[2] = (uint8_t)mode->width;
	d[3] = (uint8_t)hblank;
	d[4] = (uint8_t)(mode->width >> 8 << 4 | hblank >> 8);
	d[5] = (uint8_t)mode->height;
	d[6] = (uint8_t)vblank;
	d[7] = (uint8_t)(mode->height >> 8 << 4 | vblank >> 8);
	d[8] = (uint8_t)mode->hfront;
	d[9] = (uint8_t)mode->hsync;
	d[10] = (uint8_t)(vfront << 4 | (mode->vsync & 0x0f));
	d[11] = (uint8_t)(mode->hfront >> 8 << 6 | mode->hsync >> 8 << 4 | vfront >> 4 << 2 |
			  mode->vsync >> 4);
	if (read_le16(first) != 0)
		memcpy(d + DESCRIPTOR_IMAGE_SIZE, first + DESCRIPTOR_IMAGE_SIZE, 3);
	d[17] = DESCRIPTOR_SEPARATE_SYNC | (mode->hsync_positive ? 0x02 : 0) |
		(mode->vsync_positive ? 0x04 : 0);
}

/* A new extension is a VTB one, since CTA and DisplayID require data that we do not have. */
static bool add_descriptor(struct draft *draft, const struct edid_mode *mode)
{
	uint8_t *descriptor = NULL;

	for (size_t at = EDID_BLOCK_SIZE; at < draft->size && !descriptor; at += EDID_BLOCK_SIZE)
		descriptor = claim_descriptor(draft->bytes + at);
	if (!descriptor) {
		uint8_t *block = append_extension(draft, EXTENSION_VTB);

		if (!block)
			return false;
		block[VTB_VERSION] = 1;
		block[VTB_TIMING_COUNT] = 1;
		descriptor = block + VTB_TIMINGS;
	}
	write_descriptor(descriptor, mode, draft->bytes + BASE_DESCRIPTORS);
	return true;
}

uint32_t edid_max_vblank(const struct edid *edid)
{
	return find_displayid(edid) > 0 ? DISPLAYID_PORCH_MAX : DESCRIPTOR_SIZE_FIELD_MAX;
}

static bool within(uint32_t value, uint32_t max)
{
	return value >= 1 && value <= max;
}

static bool can_state(const struct edid *edid, const struct edid_mode *mode)
{
	bool wide = find_displayid(edid) > 0;
	uint32_t size_max = edid_max_vblank(edid);
	uint32_t hsync_max = wide ? size_max : DESCRIPTOR_HSYNC_FIELD_MAX;

	return !mode->interlaced &&
	       within(mode->clock_khz / 10, wide ? 0xffffff / 10 : DESCRIPTOR_CLOCK_MAX_KHZ / 10) &&
	       within(mode->width, size_max) && within(mode->htotal - mode->width, size_max) &&
	       within(mode->height, size_max) && within(mode->vtotal - mode->height, size_max) &&
	       within(mode->hfront, hsync_max) && within(mode->hsync, hsync_max) &&
	       within(mode->vfront, size_max) &&
	       within(mode->vsync, wide ? size_max : DESCRIPTOR_VSYNC_FIELD_MAX) &&
	       mode->width + mode->hfront + mode->hsync <= mode->htotal &&
	       mode->height + mode->vfront + mode->vsync <= mode->vtotal;
}

int edid_add_mode(const struct edid *edid, const struct edid_mode *mode, struct edid **ret,
		  struct error *error)
{
	CLEANUP(draft_clear) struct draft draft = { 0 };
	size_t displayid = find_displayid(edid);
	int r = draft_start(&draft, edid, error);

	if (r < 0)
		return r;
	/* The reader would take a side of one pixel for an unused descriptor. */
	if (mode->width == 1 || mode->height == 1 || !can_state(edid, mode))
		return error_set(error, -EOPNOTSUPP, "the panel's EDID cannot state such a timing");
	if (displayid > 0 ? !add_to_displayid(&draft, draft.bytes + displayid, mode)
			  : !add_descriptor(&draft, mode))
		return error_set(
			error, -EOPNOTSUPP,
			"the panel's EDID has no room for a mode, and cannot take another block");
	return draft_finish(&draft, ret, error);
}
