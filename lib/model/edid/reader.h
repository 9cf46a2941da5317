/* SPDX-License-Identifier: MIT */
#pragma once

/* What the readers of the three specifications share. Every pointer is into edid->bytes. */

#include "lib/model/edid/layout.h"

struct edid_reader {
	struct edid *edid;
	size_t block;		    /* the one being read */
	bool after_damaged_section; /* Linux reads no DisplayID from there on */
	bool out_of_memory;
};

void reader_warn(struct edid_reader *reader, const char *format, ...) PRINTF(2, 3);
void reader_add_mode(struct edid_reader *reader, const struct edid_mode *mode);
void reader_add_adaptive_sync(struct edid_reader *reader, struct hz_range range);

/* Notes a range whose minimum is stored at floor. An impossible one gives a warning. */
void reader_add_range(struct edid_reader *reader, const char *source, const uint8_t *floor,
		      struct hz_range range);

void base_read(struct edid_reader *reader, const uint8_t *block);
void cta_read(struct edid_reader *reader, const uint8_t *block);
void displayid_read(struct edid_reader *reader, const uint8_t *block);

/* Extensions hold the base block's 18-byte timings too, and DisplayID holds CTA data blocks. */
void base_read_timing(struct edid_reader *reader, const uint8_t *descriptor);
void cta_read_data_blocks(struct edid_reader *reader, const uint8_t *data, size_t size);
