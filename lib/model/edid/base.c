/* SPDX-License-Identifier: MIT */

/* The base block: VESA E-EDID 1.4, section 3. */

#include "lib/common/text.h"
#include "lib/model/edid/reader.h"

#define DESCRIPTOR_TEXT_SIZE 13
#define DESCRIPTOR_STEREO 0x20
#define LINUX_SIDE_MIN 64

enum {
	BASE_VENDOR = 0x08,
	BASE_PRODUCT = 0x0a,
	BASE_INPUT = 0x14,
};

enum descriptor_tag {
	DESCRIPTOR_NAME = 0xfc,
	DESCRIPTOR_LIMITS = 0xfd,
	DESCRIPTOR_TEXT = 0xfe,
};

static void read_identity(struct edid_reader *reader, const uint8_t *block)
{
	unsigned letters = (unsigned)block[BASE_VENDOR] << 8 | block[BASE_VENDOR + 1];
	struct edid *edid = reader->edid;

	for (unsigned i = 0; i < 3; i++)
		edid->vendor[i] = (char)('@' + (letters >> (10 - 5 * i) & 0x1f));
	if (strspn(edid->vendor, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != 3)
		reader_warn(reader, "the vendor code is not three letters");
	edid->product = (uint16_t)read_le16(block + BASE_PRODUCT);
}

static uint32_t read_depth(const uint8_t *block)
{
	bool digital = block[BASE_INPUT] & 0x80;
	uint32_t code = block[BASE_INPUT] >> 4 & 0x07;

	return digital && block[BASE_REVISION] >= 4 && code >= 1 && code <= 6 ? 4 + 2 * code : 0;
}

/* Section 3.10.2. The high bits of each field are packed into later bytes. */
void base_read_timing(struct edid_reader *reader, const uint8_t *descriptor)
{
	const uint8_t *d = descriptor;
	struct edid_mode mode = {
		.clock_khz = read_le16(d) * 10,
		.width = d[2] | (d[4] & 0xf0U) << 4,
		.hfront = d[8] | (d[11] & 0xc0U) << 2,
		.hsync = d[9] | (d[11] & 0x30U) << 4,
		.height = d[5] | (d[7] & 0xf0U) << 4,
		.vfront = d[10] >> 4 | (d[11] & 0x0cU) << 2,
		.vsync = (d[10] & 0x0fU) | (d[11] & 0x03U) << 4,
		.hsync_positive = d[17] & 0x02,
		.vsync_positive = d[17] & 0x04,
		.interlaced = d[17] & 0x80,
	};

	mode.htotal = mode.width + (d[3] | (d[4] & 0x0fU) << 8);
	mode.vtotal = mode.height + (d[6] | (d[7] & 0x0fU) << 8);
	/* These are the descriptors that drm_mode_detailed() makes no mode of. */
	if (mode.width < LINUX_SIDE_MIN || mode.height < LINUX_SIDE_MIN)
		mode.ignored = "its picture is too small";
	else if (mode.hsync == 0 || mode.vsync == 0)
		mode.ignored = "it lacks a sync pulse";
	else if (d[17] & DESCRIPTOR_STEREO)
		mode.ignored = "it is marked as stereo";
	if (mode.interlaced) {
		/* The descriptor gives one field, less its half line. */
		mode.height *= 2;
		mode.vfront *= 2;
		mode.vsync *= 2;
		mode.vtotal = 2 * mode.vtotal + 1;
	}
	reader_add_mode(reader, &mode);
}

static void read_text(struct edid_reader *reader, const uint8_t *bytes)
{
	char text[DESCRIPTOR_TEXT_SIZE + 1] = "";
	size_t length = 0;

	for (size_t i = 0; i < DESCRIPTOR_TEXT_SIZE; i++) {
		if (bytes[i] == '\n' || bytes[i] == 0x00 || bytes[i] == 0xff)
			break;
		text[i] = (char)(bytes[i] >= ' ' && bytes[i] <= '~' ? bytes[i] : '.');
		if (text[i] != ' ')
			length = i + 1;
	}
	text[length] = '\0';
	if (length > 0 && strlist_add(&reader->edid->names, "%s", text) < 0)
		reader->out_of_memory = true;
}

/* The flag of the minimum counts only together with that of the maximum. */
static struct hz_range read_limit_pair(const uint8_t *pair, unsigned flags)
{
	return (struct hz_range){
		.min = pair[0] + ((flags & 0x03) == 0x03 ? 255U : 0),
		.max = pair[1] + (flags & 0x02 ? 255U : 0),
	};
}

/* Section 3.10.3.3 */
static void read_limits(struct edid_reader *reader, const uint8_t *descriptor)
{
	struct edid *edid = reader->edid;
	unsigned flags = edid->bytes[BASE_REVISION] >= 4 ? descriptor[LIMITS_FLAGS] : 0;
	const uint8_t *rates = descriptor + LIMITS_MIN_RATE;

	if (edid->limits_offset > 0) {
		reader_warn(reader, "ignored a second descriptor 0xFD");
		return;
	}
	edid->limits_offset = (size_t)(descriptor - edid->bytes);
	edid->limits = read_limit_pair(rates, flags);
	edid->line_limits = read_limit_pair(rates + 2, flags >> 2);
	reader_add_range(reader, "descriptor 0xFD", rates, edid->limits);
}

void base_read(struct edid_reader *reader, const uint8_t *block)
{
	if (block[BASE_VERSION] != 1)
		reader_warn(reader, "read EDID version %u as version 1", block[BASE_VERSION]);
	read_identity(reader, block);
	reader->edid->bits_per_color = read_depth(block);

	for (size_t at = BASE_DESCRIPTORS; at < BASE_EXTENSION_COUNT; at += DESCRIPTOR_SIZE) {
		const uint8_t *descriptor = block + at;

		if (read_le16(descriptor) != 0)
			base_read_timing(reader, descriptor);
		else if (descriptor[3] == DESCRIPTOR_NAME || descriptor[3] == DESCRIPTOR_TEXT)
			read_text(reader, descriptor + DESCRIPTOR_SIZE - DESCRIPTOR_TEXT_SIZE);
		else if (descriptor[3] == DESCRIPTOR_LIMITS)
			read_limits(reader, descriptor);
	}
}
