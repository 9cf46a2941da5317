/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/encode.h"

#define DESCRIPTOR_CLOCK_MAX_KHZ 655350
#define DESCRIPTOR_SIZE_FIELD_MAX 4095
#define DESCRIPTOR_HSYNC_FIELD_MAX 1023
#define DESCRIPTOR_VSYNC_FIELD_MAX 63
#define DESCRIPTOR_SEPARATE_SYNC 0x18

#define DISPLAYID_CLOCK_MAX_KHZ 0xffffff
#define DISPLAYID_PORCH_MAX 32768
#define DISPLAYID_ASPECT_UNSTATED 0x08
#define DISPLAYID_TYPE_TRANSLATOR 5
#define DISPLAYID_PRODUCT_SIZE 12

static bool within(uint32_t value, uint32_t min, uint32_t max)
{
	return value >= min && value <= max;
}

/* The reader would take a side of one pixel for an unused timing. */
static bool can_be_stated(const struct edid_mode *mode)
{
	return edid_mode_is_sound(mode) && !mode->interlaced && mode->clock_khz >= 10 &&
	       mode->width > 1 && mode->height > 1;
}

bool fits_descriptor(const struct edid_mode *mode)
{
	return can_be_stated(mode) && mode->clock_khz <= DESCRIPTOR_CLOCK_MAX_KHZ &&
	       MAX(mode->width, mode->htotal - mode->width) <= DESCRIPTOR_SIZE_FIELD_MAX &&
	       MAX(mode->height, mode->vtotal - mode->height) <= DESCRIPTOR_SIZE_FIELD_MAX &&
	       MAX(mode->hfront, mode->hsync) <= DESCRIPTOR_HSYNC_FIELD_MAX &&
	       MAX(mode->vfront, mode->vsync) <= DESCRIPTOR_VSYNC_FIELD_MAX;
}

bool fits_displayid(const struct edid_mode *mode)
{
	return can_be_stated(mode) && mode->clock_khz <= DISPLAYID_CLOCK_MAX_KHZ &&
	       within(mode->hfront, 1, DISPLAYID_PORCH_MAX) &&
	       within(mode->vfront, 1, DISPLAYID_PORCH_MAX);
}

static uint8_t *write_le16(uint8_t *out, uint32_t value)
{
	out[0] = (uint8_t)value;
	out[1] = (uint8_t)(value >> 8);
	return out + 2;
}

void encode_descriptor(uint8_t *d, const struct edid_mode *mode, const uint8_t *base)
{
	/* If one of the two is 0, the other is an aspect ratio. */
	bool has_size = base[BASE_WIDTH_CM] > 0 && base[BASE_HEIGHT_CM] > 0;
	uint32_t width_mm = has_size ? base[BASE_WIDTH_CM] * 10U : 0;
	uint32_t height_mm = has_size ? base[BASE_HEIGHT_CM] * 10U : 0;
	uint32_t hblank = mode->htotal - mode->width, vblank = mode->vtotal - mode->height;

	write_le16(d, mode->clock_khz / 10);
	d[2] = (uint8_t)mode->width;
	d[3] = (uint8_t)hblank;
	d[4] = (uint8_t)(mode->width >> 8 << 4 | hblank >> 8);
	d[5] = (uint8_t)mode->height;
	d[6] = (uint8_t)vblank;
	d[7] = (uint8_t)(mode->height >> 8 << 4 | vblank >> 8);
	d[8] = (uint8_t)mode->hfront;
	d[9] = (uint8_t)mode->hsync;
	d[10] = (uint8_t)(mode->vfront << 4 | (mode->vsync & 0x0f));
	d[11] = (uint8_t)(mode->hfront >> 8 << 6 | mode->hsync >> 8 << 4 | mode->vfront >> 4 << 2 |
			  mode->vsync >> 4);
	d[12] = (uint8_t)width_mm;
	d[13] = (uint8_t)height_mm;
	d[14] = (uint8_t)(width_mm >> 8 << 4 | height_mm >> 8);
	d[17] = DESCRIPTOR_SEPARATE_SYNC | (mode->hsync_positive ? 0x02 : 0) |
		(mode->vsync_positive ? 0x04 : 0);
}

void encode_displayid_timing(uint8_t *block, size_t at, const struct edid_mode *mode,
			     bool preferred)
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
	*out++ = DISPLAYID_ASPECT_UNSTATED | (preferred ? DISPLAYID_FLAG_PREFERRED : 0);
	out = write_le16(out, mode->width - 1);
	out = write_le16(out, mode->htotal - mode->width - 1);
	out = write_le16(out, (mode->hfront - 1) | (mode->hsync_positive ? 0x8000 : 0));
	out = write_le16(out, mode->hsync - 1);
	out = write_le16(out, mode->height - 1);
	out = write_le16(out, mode->vtotal - mode->height - 1);
	out = write_le16(out, (mode->vfront - 1) | (mode->vsync_positive ? 0x8000 : 0));
	write_le16(out, mode->vsync - 1);
}

/*
 * A first section must have a product block and a preferred timing. The first stays blank, as the
 * base block names the product, and the second repeats the base block's. The section does not claim
 * to be a display's, for then it would have to describe the link, which we do not know.
 */
size_t encode_first_section(uint8_t *block, const struct edid *edid)
{
	size_t at = DISPLAYID_DATA_BLOCKS + DISPLAYID_BLOCK_HEADER_SIZE + DISPLAYID_PRODUCT_SIZE;

	block[DISPLAYID_VERSION] = DISPLAYID_VERSION_1_3;
	block[DISPLAYID_PRODUCT_TYPE] = DISPLAYID_TYPE_TRANSLATOR;
	block[DISPLAYID_DATA_BLOCKS] = DISPLAYID_PRODUCT;
	block[DISPLAYID_DATA_BLOCKS + DISPLAYID_BLOCK_LENGTH] = DISPLAYID_PRODUCT_SIZE;

	if (edid->n_modes == 0 || edid->modes[0].ignored || !fits_displayid(&edid->modes[0]))
		return at;
	encode_displayid_timing(block, at, &edid->modes[0], true);
	return at + DISPLAYID_ADDED_SIZE;
}
