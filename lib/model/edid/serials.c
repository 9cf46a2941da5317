/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/serials.h"

#include <string.h>

#include "lib/model/edid/layout.h"

#define BASE_SERIAL 12
#define SERIAL_SIZE 4
#define SERIAL_DESCRIPTOR "\0\0\0\xff"
#define DESCRIPTOR_TEXT 5
#define BLANK_TEXT "0\n           "
#define CTA_VENDOR_TAG 3
#define MICROSOFT_OUI "\x5c\x12\xca"
#define MICROSOFT_CONTAINER_ID 6

/* The DisplayID data blocks that hold a serial number, and where in their payload. */
static const struct {
	uint8_t tag, offset, size;
} displayid_serials[] = {
	{ 0x00, 5, SERIAL_SIZE },  /* product identification */
	{ 0x20, 5, SERIAL_SIZE },  /* the same in version 2 */
	{ 0x12, 18, SERIAL_SIZE }, /* tiled topology */
	{ 0x28, 18, SERIAL_SIZE }, /* the same in version 2 */
	{ 0x0a, 0, UINT8_MAX },	   /* the serial number as text */
	{ 0x29, 0, UINT8_MAX },	   /* container ID */
};

/* Every function here takes offsets into one block, and stops before end. */
static void erase(uint8_t *block, size_t at, size_t end)
{
	if (at < end)
		memset(block + at, 0, end - at);
}

static void erase_in_descriptors(uint8_t *block, size_t at, size_t end)
{
	for (; at + DESCRIPTOR_SIZE <= end; at += DESCRIPTOR_SIZE)
		if (memcmp(block + at, SERIAL_DESCRIPTOR, sizeof(SERIAL_DESCRIPTOR) - 1) == 0)
			memcpy(block + at + DESCRIPTOR_TEXT, BLANK_TEXT, sizeof(BLANK_TEXT) - 1);
}

static void erase_in_cta_blocks(uint8_t *block, size_t at, size_t end)
{
	for (size_t next; at + MICROSOFT_CONTAINER_ID < end; at = next) {
		next = at + 1 + (block[at] & CTA_BLOCK_LENGTH_MASK);
		if (block[at] >> 5 == CTA_VENDOR_TAG &&
		    memcmp(block + at + 1, MICROSOFT_OUI, sizeof(MICROSOFT_OUI) - 1) == 0)
			erase(block, at + MICROSOFT_CONTAINER_ID, MIN(next, end));
	}
}

static void erase_in_displayid(uint8_t *block)
{
	size_t end = MIN(displayid_end(block), BLOCK_CHECKSUM), next;
	uint8_t before = checksum_of(block, end);

	for (size_t at = DISPLAYID_DATA_BLOCKS; at + DISPLAYID_BLOCK_HEADER_SIZE < end; at = next) {
		size_t payload = at + DISPLAYID_BLOCK_HEADER_SIZE;

		next = MIN(payload + block[at + DISPLAYID_BLOCK_LENGTH], end);
		if (block[at] == DISPLAYID_CTA)
			erase_in_cta_blocks(block, payload, next);
		for (size_t i = 0; i < ARRAY_SIZE(displayid_serials); i++) {
			size_t start = payload + displayid_serials[i].offset;

			if (block[at] == displayid_serials[i].tag)
				erase(block, start, MIN(start + displayid_serials[i].size, next));
		}
	}
	if (end < BLOCK_CHECKSUM)
		block[end] += checksum_of(block, end) - before;
}

static void erase_in_extension(uint8_t *block)
{
	size_t timings = block[CTA_TIMINGS_START];

	if (block[0] == EXTENSION_CTA && timings >= CTA_DATA_BLOCKS) {
		erase_in_cta_blocks(block, CTA_DATA_BLOCKS, MIN(timings, BLOCK_CHECKSUM));
		erase_in_descriptors(block, timings, BLOCK_CHECKSUM);
	} else if (block[0] == EXTENSION_DISPLAYID) {
		erase_in_displayid(block);
	} else if (block[0] != EXTENSION_VTB && block[0] != EXTENSION_BLOCK_MAP) {
		/* We read nothing from it, and it may be a block of strings or a second base. */
		erase(block, block[0] == EXTENSION_CTA ? CTA_DATA_BLOCKS : 1, BLOCK_CHECKSUM);
	}
}

void edid_erase_serials(uint8_t *bytes, size_t size)
{
	size_t at = 0;

	for (; at + EDID_BLOCK_SIZE <= size; at += EDID_BLOCK_SIZE) {
		uint8_t *block = bytes + at, before = checksum_of(block, BLOCK_CHECKSUM);

		if (at == 0) {
			erase(block, BASE_SERIAL, BASE_SERIAL + SERIAL_SIZE);
			erase_in_descriptors(block, BASE_DESCRIPTORS, BASE_EXTENSION_COUNT);
		} else {
			erase_in_extension(block);
		}
		block[BLOCK_CHECKSUM] += checksum_of(block, BLOCK_CHECKSUM) - before;
	}
	erase(bytes, at, size);
}
