/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/edit.h"

#include <string.h>

#include "lib/model/edid/encode.h"
#include "lib/model/edid/native.h"

#define BLOCK_MAP_TAGS_MAX 126

/* A copy of an EDID, with room for two more blocks. */
struct draft {
	const struct edid *original;
	uint8_t *bytes;
	size_t size;
	bool gained_map; /* which moved the extensions back by one block */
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

	*draft = (struct draft){ .original = edid, .size = edid->size };
	draft->bytes = calloc(1, edid->size + 2 * EDID_BLOCK_SIZE);
	if (!draft->bytes)
		return error_set_errno(error, -ENOMEM, "cannot edit the EDID");
	memcpy(draft->bytes, edid->bytes, edid->size);
	return 0;
}

/* A wrong checksum is kept wrong: otherwise Linux would start to use a section that it skips. */
static void seal_displayid(uint8_t *block, const uint8_t *before)
{
	size_t end = displayid_end(block);
	uint8_t fault = 0;

	if (end >= BLOCK_CHECKSUM)
		return;
	if (before && !displayid_is_intact(before))
		fault = (uint8_t)(before[end] - checksum_of(before + 1, end - 1));
	block[end] = (uint8_t)(checksum_of(block + 1, end - 1) + fault);
}

/* Returns what the draft's block at this offset was in the original, or NULL if it is new. */
static const uint8_t *block_before(const struct draft *draft, size_t at)
{
	if (draft->gained_map && at == EDID_BLOCK_SIZE)
		return NULL;
	if (draft->gained_map && at > 0)
		at -= EDID_BLOCK_SIZE;
	return at < draft->original->size ? draft->original->bytes + at : NULL;
}

static int draft_finish(struct draft *draft, struct edid **ret, struct error *error)
{
	for (size_t at = 0; at < draft->size; at += EDID_BLOCK_SIZE) {
		const uint8_t *before = block_before(draft, at);
		uint8_t *block = draft->bytes + at;

		if (before && memcmp(block, before, EDID_BLOCK_SIZE) == 0)
			continue;
		if (block[0] == EXTENSION_DISPLAYID)
			seal_displayid(block, before);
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

static void insert_block_map(struct draft *draft)
{
	uint8_t *map = draft->bytes + EDID_BLOCK_SIZE;
	size_t count = draft->bytes[BASE_EXTENSION_COUNT]++;

	memmove(map + EDID_BLOCK_SIZE, map, count * EDID_BLOCK_SIZE);
	memset(map, 0, EDID_BLOCK_SIZE);
	map[0] = EXTENSION_BLOCK_MAP;
	for (size_t i = 1; i <= count; i++)
		map[i] = map[i * EDID_BLOCK_SIZE];
	draft->size += EDID_BLOCK_SIZE;
	draft->gained_map = true;
}

/* Returns NULL if one block map could not list them all, or an HDMI block overrules their count. */
static uint8_t *append_extension(struct draft *draft, enum extension_tag tag)
{
	uint8_t *base = draft->bytes, *first = base + EDID_BLOCK_SIZE, *block;
	size_t count = draft->size / EDID_BLOCK_SIZE - 1;

	if (count >= BLOCK_MAP_TAGS_MAX || edid_count_is_overruled(base, draft->size))
		return NULL;
	/* Before EDID 1.4, two or more extensions need a map in front of them. */
	if (count > 0 && base[BASE_REVISION] < 4 && first[0] != EXTENSION_BLOCK_MAP)
		insert_block_map(draft);
	if (first[0] == EXTENSION_BLOCK_MAP)
		first[base[BASE_EXTENSION_COUNT]] = tag;

	block = base + draft->size;
	block[0] = tag;
	base[BASE_EXTENSION_COUNT]++;
	draft->size += EDID_BLOCK_SIZE;
	return block;
}

/* Returns the first block that holds a DisplayID section, or NULL. */
static uint8_t *find_displayid(const struct draft *draft)
{
	for (size_t at = EDID_BLOCK_SIZE; at < draft->size; at += EDID_BLOCK_SIZE)
		if (draft->bytes[at] == EXTENSION_DISPLAYID)
			return draft->bytes + at;
	return NULL;
}

static bool has_damaged_section(const struct edid *edid)
{
	for (size_t at = EDID_BLOCK_SIZE; at < edid->size; at += EDID_BLOCK_SIZE)
		if (edid->bytes[at] == EXTENSION_DISPLAYID &&
		    !displayid_is_intact(edid->bytes + at))
			return true;
	return false;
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

	if (block[0] != EXTENSION_DISPLAYID)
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

static bool add_to_displayid(struct draft *draft, const struct edid_mode *mode, bool preferred)
{
	uint8_t *block, *first;

	for (size_t start = EDID_BLOCK_SIZE; start < draft->size; start += EDID_BLOCK_SIZE) {
		size_t at = find_displayid_room(draft->bytes + start);

		if (at > 0) {
			encode_displayid_timing(draft->bytes + start, at, mode, preferred);
			return true;
		}
	}

	block = append_extension(draft, EXTENSION_DISPLAYID);
	if (!block)
		return false;
	block[DISPLAYID_LENGTH] = DISPLAYID_LENGTH_MAX;
	first = find_displayid(draft);
	if (block == first) {
		encode_displayid_timing(block, encode_first_section(block, draft->original), mode,
					preferred);
	} else {
		first[DISPLAYID_EXTENSION_COUNT] = 0;
		for (uint8_t *later = block; later > first; later -= EDID_BLOCK_SIZE)
			first[DISPLAYID_EXTENSION_COUNT] += later[0] == EXTENSION_DISPLAYID;
		block[DISPLAYID_VERSION] = first[DISPLAYID_VERSION];
		encode_displayid_timing(block, DISPLAYID_DATA_BLOCKS, mode, preferred);
	}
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
	if (block[0] != EXTENSION_CTA || at < CTA_DATA_BLOCKS || at > BLOCK_CHECKSUM)
		return NULL;
	/* A data block that runs on into the padding would swallow the timing. */
	if (cta_blocks_overrun(block + CTA_DATA_BLOCKS, at - CTA_DATA_BLOCKS))
		return NULL;
	for (; at + DESCRIPTOR_SIZE <= BLOCK_CHECKSUM; at += DESCRIPTOR_SIZE)
		if (read_le16(block + at) == 0)
			return is_padding(block, at, BLOCK_CHECKSUM) ? block + at : NULL;
	return NULL;
}

/* A new extension is a VTB one, which unlike CTA and DisplayID needs no data but the timing. */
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
	encode_descriptor(descriptor, mode, draft->bytes);
	return true;
}

int edid_add_mode(const struct edid *edid, const struct edid_mode *mode, struct edid **ret,
		  struct error *error)
{
	CLEANUP(draft_clear) struct draft draft = { 0 };
	bool damaged = has_damaged_section(edid), added;
	int r = draft_start(&draft, edid, error);

	if (r < 0)
		return r;
	if (fits_descriptor(mode) && (damaged || !find_displayid(&draft) || !fits_displayid(mode)))
		added = add_descriptor(&draft, mode);
	else if (!fits_displayid(mode))
		return error_set(error, -EOPNOTSUPP, "the panel's EDID cannot state such a timing");
	else if (damaged)
		return error_set(error, -EOPNOTSUPP,
				 "only DisplayID can state such a timing, and Linux stops reading "
				 "at the damaged DisplayID section that the panel's EDID has");
	else
		added = add_to_displayid(&draft, mode, false);
	if (!added)
		return error_set(
			error, -EOPNOTSUPP,
			"the panel's EDID has no room for a mode, and cannot take another block");
	return draft_finish(&draft, ret, error);
}

static int mend_checksums(const struct edid *edid, struct edid **ret, struct error *error)
{
	AUTO_FREE uint8_t *bytes = malloc(edid->size);

	if (!bytes)
		return error_set_errno(error, -ENOMEM, "cannot edit the EDID");
	memcpy(bytes, edid->bytes, edid->size);

	for (size_t at = EDID_BLOCK_SIZE; at < edid->size; at += EDID_BLOCK_SIZE) {
		uint8_t *block = bytes + at;

		if (block[0] != EXTENSION_DISPLAYID ||
		    block_is_intact(block) == displayid_is_intact(block))
			continue;
		block[DISPLAYID_LENGTH] = MIN(block[DISPLAYID_LENGTH], DISPLAYID_LENGTH_MAX);
		seal_displayid(block, NULL);
		block[BLOCK_CHECKSUM] = checksum_of(block, BLOCK_CHECKSUM);
	}
	return edid_parse(bytes, edid->size, ret, error);
}

/*
 * Of two preferred modes Linux takes the faster, so a mended one would run at boot, before any
 * trial. Its flag goes to a copy of the EDID's first timing, since DisplayID wants one that has it.
 */
static void keep_preferred_mode(struct draft *draft, const struct edid *unmended)
{
	const struct edid_mode *first = unmended->modes;
	bool moved = false;

	if (unmended->n_modes == 0 || first->ignored)
		return;
	for (const struct edid_mode *mode = first; mode < first + unmended->n_modes; mode++)
		if (mode->ignored && mode->preferred_at > 0 &&
		    edid_mode_hz(mode) != edid_mode_hz(first)) {
			draft->bytes[mode->preferred_at] &= (uint8_t)~DISPLAYID_FLAG_PREFERRED;
			moved = true;
		}
	if (moved && fits_displayid(first) && first->clock_khz % CLOCK_STEP_KHZ == 0)
		(void)add_to_displayid(draft, first, true);
}

int edid_mend_displayid(const struct edid *edid, struct edid **ret, struct error *error)
{
	CLEANUP(edid_freep) struct edid *mended = NULL;
	CLEANUP(draft_clear) struct draft draft = { 0 };
	int r = mend_checksums(edid, &mended, error);

	if (r >= 0)
		r = draft_start(&draft, mended, error);
	if (r < 0)
		return r;
	keep_preferred_mode(&draft, edid);
	return draft_finish(&draft, ret, error);
}
