/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/reader.h"

#include "lib/common/text.h"

#define WARNINGS_MAX 32

void reader_warn(struct edid_reader *reader, const char *format, ...)
{
	struct strlist *warnings = &reader->edid->warnings;
	char text[MESSAGE_MAX];
	int r = 0;

	TEXT_SET_FROM_ARGUMENTS(text, format);
	if (warnings->count < WARNINGS_MAX)
		r = strlist_add(warnings, "block %zu: %s", reader->block, text);
	else if (warnings->count == WARNINGS_MAX)
		r = strlist_add(warnings, "further warnings are left out");
	if (r < 0)
		reader->out_of_memory = true;
}

static void *append(struct edid_reader *reader, void *array, size_t *count, const void *item,
		    size_t item_size)
{
	char *larger = reallocarray(array, *count + 1, item_size);

	if (!larger) {
		reader->out_of_memory = true;
		return array;
	}
	memcpy(larger + (*count)++ * item_size, item, item_size);
	return larger;
}

void reader_add_mode(struct edid_reader *reader, const struct edid_mode *mode)
{
	struct edid *edid = reader->edid;
	struct edid_mode added = *mode;

	if (mode->width == 0 || mode->height == 0) {
		reader_warn(reader, "ignored a detailed timing that has no picture");
		return;
	}
	if (reader->block > 0 && !block_is_accepted(edid->bytes + reader->block * EDID_BLOCK_SIZE))
		added.ignored = "its EDID block has a wrong checksum";
	edid->modes = append(reader, edid->modes, &edid->n_modes, &added, sizeof(added));
}

void reader_add_adaptive_sync(struct edid_reader *reader, struct hz_range range)
{
	struct edid *edid = reader->edid;

	edid->adaptive_sync =
		append(reader, edid->adaptive_sync, &edid->n_adaptive_sync, &range, sizeof(range));
}

void reader_add_range(struct edid_reader *reader, const char *source, const uint8_t *floor,
		      struct hz_range range)
{
	struct edid *edid = reader->edid;
	struct edid_floor place = { .offset = (size_t)(floor - edid->bytes), .max = range.max };

	if (range.min == 0 || range.min > range.max) {
		reader_warn(reader, "%s gives the impossible range %u-%u Hz", source, range.min,
			    range.max);
		return;
	}
	edid->floors = append(reader, edid->floors, &edid->n_floors, &place, sizeof(place));
}
