/* SPDX-License-Identifier: MIT */

/* The input is a file given to "panelctl edid". What it yields is dumped and read again. */
#include <string.h>

#include "tests/fuzz/edid-invariants.h"
#include "tests/fuzz/fuzz.h"

#define ROW_SIZE 16

enum format {
	PLAIN,
	XRANDR,
	XXD,
	FORMAT_COUNT,
};

static void dump_row(FILE *out, enum format format, const uint8_t *row, size_t offset)
{
	if (format == XRANDR)
		fputs("\t\t", out);
	if (format == XXD)
		fprintf(out, "%08zx: ", offset);
	for (size_t i = 0; i < ROW_SIZE; i++)
		fprintf(out, "%02x%s", row[i],
			format == PLAIN || (format == XXD && i % 2 == 1) ? " " : "");
	if (format == XXD) {
		fputc(' ', out);
		for (size_t i = 0; i < ROW_SIZE; i++)
			fputc(row[i] >= ' ' && row[i] <= '~' ? row[i] : '.', out);
	}
	fputc('\n', out);
}

static void require_dump_reads_back(const struct edid *edid, enum format format)
{
	CLEANUP(edid_freep) struct edid *again = NULL;
	AUTO_FREE char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	REQUIRE(out);
	if (format == XRANDR)
		fputs("eDP-1 connected primary 2560x1600+0+0\n\tEDID: \n", out);
	for (size_t at = 0; at < edid->size; at += ROW_SIZE)
		dump_row(out, format, edid->bytes + at, at);
	if (format == XRANDR)
		fputs("\tscaling mode: None\n", out);
	REQUIRE(fclose(out) == 0);

	REQUIRE(edid_parse_file(text, size, &again, NULL) == 0);
	REQUIRE(edid_equal(edid, again));
}

/* In a plain dump, a block that begins like an EDID is taken for the next one. */
static bool holds_second_header(const struct edid *edid)
{
	for (size_t at = EDID_BLOCK_SIZE; at < edid->size; at += EDID_BLOCK_SIZE)
		if (memcmp(edid->bytes + at, edid->bytes, 8) == 0)
			return true;
	return false;
}

static void require_same_from_notepad(const uint8_t *data, size_t size, const struct edid *edid)
{
	CLEANUP(edid_freep) struct edid *twin = NULL;
	AUTO_FREE uint8_t *saved = as_notepad_saves(data, size, &size);

	if (!saved)
		return;
	(void)edid_parse_file(saved, size, &twin, NULL);
	REQUIRE(edid ? twin && edid_equal(edid, twin) : !twin);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	CLEANUP(edid_freep) struct edid *edid = NULL;
	struct error error = { "" };

	if (edid_parse_file(data, size, &edid, &error) < 0) {
		REQUIRE(!edid && error.message[0] && is_printable(error.message));
	} else {
		require_sound_edid(edid);
		if (!holds_second_header(edid))
			require_dump_reads_back(edid, size % FORMAT_COUNT);
	}
	require_same_from_notepad(data, size, edid);
	return 0;
}
