/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/error.h"
#include "lib/common/strlist.h"
#include "lib/model/driver.h"

#define EDID_BLOCK_SIZE ((size_t)128)
#define EDID_SIZE_MAX (256 * EDID_BLOCK_SIZE)
#define EDID_FILE_MAX ((size_t)1024 * 1024)

/* 0-0 stands for none. */
struct hz_range {
	uint32_t min;
	uint32_t max;
};

struct edid_mode {
	uint32_t clock_khz;
	uint32_t width, hfront, hsync, htotal;
	uint32_t height, vfront, vsync, vtotal;
	bool hsync_positive, vsync_positive, interlaced;
	const char *ignored; /* completes "Linux ignores it, because "; NULL if Linux lists it */
	size_t preferred_at; /* the offset of its preferred flag in DisplayID; 0 if not set */
};

/* One place where an EDID states the lowest refresh rate of a range. */
struct edid_floor {
	size_t offset; /* of the byte */
	uint32_t max;  /* that range's highest rate */
};

struct edid {
	uint8_t *bytes;
	size_t size;

	char vendor[4];
	uint16_t product;
	struct strlist names; /* descriptors 0xFC and 0xFE in order, as printable ASCII */
	uint32_t width, height;
	uint32_t bits_per_color; /* 0 if not stated */
	double max_luminance;	 /* cd/m², 0 if not stated */

	struct edid_mode *modes;
	size_t n_modes;

	struct hz_range limits;		 /* descriptor 0xFD */
	struct hz_range displayid_range; /* DisplayID 0x25 */
	bool displayid_range_is_seamless;
	uint32_t nvidia_floor; /* 0 without NVIDIA's block */
	struct hz_range amd_range;
	struct hz_range *adaptive_sync; /* DisplayID 0x2B */
	size_t n_adaptive_sync;

	struct edid_floor *floors;
	size_t n_floors;
	size_t limits_offset;	     /* of descriptor 0xFD, 0 for none */
	struct hz_range line_limits; /* its line rates, in kHz */

	struct strlist warnings;
};

/* Fails only if the base block is cut short or lacks the header. Other faults are warnings. */
int edid_parse(const void *data, size_t size, struct edid **ret, struct error *error);

/* The same for the content of a file: binary, or one of the hex dumps that people paste. */
int edid_parse_file(const void *data, size_t size, struct edid **ret, struct error *error);

void edid_free(struct edid *edid);
DEFINE_CLEANUP(struct edid *, edid_free)

/* Whether both hold the same bytes. */
bool edid_equal(const struct edid *a, const struct edid *b);

/* Whether it has all its blocks, undamaged, as Linux demands of an override. */
bool edid_is_loadable(const struct edid *edid);

/* Returns the refresh rate, which for an interlaced mode counts fields. */
double edid_mode_hz(const struct edid_mode *mode);

/* Whether both sync pulses exist and lie inside the blanking, and Linux can hold the totals. */
bool edid_mode_is_sound(const struct edid_mode *mode);

/*
 * The adaptive-sync range that a driver takes from this EDID, in the mode of hz, or in the fastest
 * for 0. Without a driver it is the range descriptor's, or else that of DisplayID block 0x25.
 */
struct hz_range edid_driver_range(const struct edid *edid, const struct driver *driver, double hz);

/* Fails with -EOPNOTSUPP if the EDID states a range, but only where this driver does not look. */
int edid_check_range_is_read(const struct edid *edid, const struct driver *driver,
			     struct error *error);
