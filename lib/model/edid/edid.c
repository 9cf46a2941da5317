/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/edid.h"

#include <string.h>

#include "lib/model/edid/reader.h"

/* HDMI 2.1 lets the first data block of the first extension overrule the base block's count. */
bool edid_count_is_overruled(const uint8_t *bytes, size_t size)
{
	const uint8_t *cta = bytes + EDID_BLOCK_SIZE;

	return bytes[BASE_EXTENSION_COUNT] > 0 && size >= 2 * EDID_BLOCK_SIZE &&
	       cta[0] == EXTENSION_CTA && cta[CTA_DATA_BLOCKS] == 0xe2 &&
	       cta[CTA_DATA_BLOCKS + 1] == 0x78 && cta[CTA_DATA_BLOCKS + 2] > 0;
}

size_t edid_declared_blocks(const uint8_t *bytes, size_t size)
{
	if (edid_count_is_overruled(bytes, size))
		return 1U + bytes[EDID_BLOCK_SIZE + CTA_DATA_BLOCKS + 2];
	return 1U + bytes[BASE_EXTENSION_COUNT];
}

static void vtb_read(struct edid_reader *reader, const uint8_t *block)
{
	if (block[VTB_VERSION] != 1)
		return;
	for (size_t i = 0; i < block[VTB_TIMING_COUNT] && i < VTB_TIMINGS_MAX; i++) {
		const uint8_t *descriptor = block + VTB_TIMINGS + i * DESCRIPTOR_SIZE;

		if (read_le16(descriptor) != 0)
			base_read_timing(reader, descriptor);
	}
}

static void read_block(struct edid_reader *reader, const uint8_t *block)
{
	if (!block_is_intact(block))
		reader_warn(reader, "the checksum is 0x%02x but should be 0x%02x",
			    block[BLOCK_CHECKSUM], checksum_of(block, BLOCK_CHECKSUM));

	if (reader->block == 0)
		base_read(reader, block);
	else if (block[0] == EXTENSION_CTA)
		cta_read(reader, block);
	else if (block[0] == EXTENSION_DISPLAYID)
		displayid_read(reader, block);
	else if (block[0] == EXTENSION_VTB)
		vtb_read(reader, block);
	else if (block[0] != EXTENSION_BLOCK_MAP)
		reader_warn(reader, "ignored an extension with the unknown tag 0x%02x", block[0]);
}

static int check_base_block(const void *data, size_t size, struct error *error)
{
	if (size == 0)
		return error_set(error, -EINVAL, "the EDID is empty");
	if (memcmp(data, EDID_HEADER, size < EDID_HEADER_SIZE ? size : EDID_HEADER_SIZE) != 0)
		return error_set(error, -EINVAL,
				 "not an EDID: it lacks the header 00 ff ff ff ff ff ff 00");
	if (size < EDID_BLOCK_SIZE)
		return error_set(error, -EINVAL,
				 "the EDID is truncated: it has %zu of its first block's %zu bytes",
				 size, EDID_BLOCK_SIZE);
	return 0;
}

/* Keeps the whole blocks that the EDID declares. Linux reads no others. */
static int copy_blocks(struct edid *edid, const uint8_t *data, size_t size)
{
	size_t declared = edid_declared_blocks(data, size) * EDID_BLOCK_SIZE;

	edid->size = size < declared ? size - size % EDID_BLOCK_SIZE : declared;
	edid->bytes = malloc(edid->size);
	if (!edid->bytes)
		return -ENOMEM;
	memcpy(edid->bytes, data, edid->size);

	if (size < declared)
		return strlist_add(&edid->warnings,
				   "the EDID is truncated: it has %zu of the %zu bytes it declares",
				   size, declared);
	if (size > declared)
		return strlist_add(&edid->warnings,
				   "ignored %zu bytes past the %zu that the EDID declares",
				   size - declared, declared);
	return 0;
}

int edid_parse(const void *data, size_t size, struct edid **ret, struct error *error)
{
	CLEANUP(edid_freep) struct edid *edid = NULL;
	struct edid_reader reader = { 0 };
	int r = check_base_block(data, size, error);

	if (r < 0)
		return r;
	reader.edid = edid = calloc(1, sizeof(*edid));
	if (!edid || copy_blocks(edid, data, size) < 0)
		return error_set_errno(error, -ENOMEM, "cannot read the EDID");

	for (; reader.block < edid->size / EDID_BLOCK_SIZE; reader.block++)
		read_block(&reader, edid->bytes + reader.block * EDID_BLOCK_SIZE);
	if (reader.out_of_memory)
		return error_set_errno(error, -ENOMEM, "cannot read the EDID");

	if (edid->n_modes > 0) {
		edid->width = edid->modes[0].width;
		edid->height = edid->modes[0].height;
	}
	*ret = TAKE_PTR(edid);
	return 0;
}

void edid_free(struct edid *edid)
{
	if (!edid)
		return;
	strlist_clear(&edid->names);
	strlist_clear(&edid->warnings);
	free(edid->modes);
	free(edid->adaptive_sync);
	free(edid->floors);
	free(edid->bytes);
	free(edid);
}

bool edid_equal(const struct edid *a, const struct edid *b)
{
	return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

bool edid_is_loadable(const struct edid *edid)
{
	for (size_t at = 0; at < edid->size; at += EDID_BLOCK_SIZE)
		if (!block_is_accepted(edid->bytes + at))
			return false;
	return edid->size == edid_declared_blocks(edid->bytes, edid->size) * EDID_BLOCK_SIZE;
}
