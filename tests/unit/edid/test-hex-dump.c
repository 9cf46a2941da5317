/* SPDX-License-Identifier: MIT */

/* The forms that no installed tool prints. tests/edid/ reads the output of the real tools. */

#include <stdio.h>

#include "tests/unit/edid/sample.h"

struct style {
	const char *head, *row_head, *byte_head, *byte_tail, *row_tail, *tail;
	size_t row_size;
	bool upper_case, unpadded, offsets;
};

static const struct style plain = { "", "", "", " ", "\n", "", .row_size = 16 };
static const struct style xrandr = { "\tEDID: \n",	 "\t\t",	"", "", "\n",
				     "\tBROADCAST: 0\n", .row_size = 16 };
static const struct style offsets = {
	"", "", " ", "", "  ab cd\n", "", .row_size = 16, .offsets = true
};

static void write_dump(FILE *out, const struct style *style, const struct sample *sample)
{
	fputs(style->head, out);
	for (size_t at = 0; at < sample->size; at++) {
		if (at % style->row_size == 0)
			fputs(style->row_head, out);
		if (at % style->row_size == 0 && style->offsets)
			fprintf(out, "%04zx:", at);
		fprintf(out, style->upper_case ? "%s%0*X%s" : "%s%0*x%s", style->byte_head,
			style->unpadded ? 1 : 2, sample->bytes[at], style->byte_tail);
		if ((at + 1) % style->row_size == 0)
			fputs(at == style->row_size - 1 && style->offsets ? "  ....\n"
									  : style->row_tail,
			      out);
	}
	fputs(style->tail, out);
}

static char *dump(const struct style *style, const char *model)
{
	struct sample sample = sample_of(model);
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	write_dump(out, style, &sample);
	assert_int_equal(fclose(out), 0);
	return text;
}

static struct edid *read_as(const char *text, const char *model)
{
	AUTO_EDID struct edid *expected = edid_of(model);
	struct edid *edid = NULL;
	struct error error;

	if (edid_parse_file(text, strlen(text), &edid, &error) < 0)
		fail_msg("%s in:\n%s", error.message, text);
	else if (!edid_equal(edid, expected))
		fail_msg("misread:\n%s", text);
	return edid;
}

static void assert_reads_cleanly(const char *text, const char *model)
{
	AUTO_EDID struct edid *edid = read_as(text, model);

	assert_no_problem(&edid->warnings);
}

static void assert_refused(const char *text, const char *cause)
{
	struct edid *edid = NULL;
	struct error error;

	assert_int_equal(edid_parse_file(text, strlen(text), &edid, &error), -EINVAL);
	assert_contains(error.message, cause);
}

static void every_style_reads_the_same(void **state)
{
	static const struct style styles[] = {
		{ "", "", "", "", "", "", .row_size = 1 },
		{ "", "", "", "", "\r\n", "", .row_size = 1, .upper_case = true },
		{ "EDID=", "", "", ":", "", "", .row_size = 16 },
		{ "", "", "", "-", "", "\n", .row_size = 16, .upper_case = true },
		{ "My panel, 00 or so:\n```\n", "", "", " ", "\n\n", "```\nbe 2560x1600?\n",
		  .row_size = 16 },
		{ "", "> ", "", " ", "\n", "\nadd a face\n", .row_size = 8 },
		{ "static const u8 edid[0x180] = { ", "/* row */ ", "0x", ", ", "// 0xff\n",
		  "};\nint size = 384;\n", .row_size = 12 },
		{ "", "\033[K", "\033[1;32m", "\033[0m", "\n", "$ \033[", .row_size = 16 },
		{ "[", "", "0X", ",", "", "]", .row_size = 16, .unpadded = true },
		{ "edid = (\n", "b\"", "\\x", "", "\"\n", ")\n", .row_size = 384 },
		{ "\"EDID\"=hex:", "  ", "", ",", "\\\r\n", "", .row_size = 25 },
		{ "      0  1  2  3\n", "", " ", "", " |ab|\n", "", .row_size = 32,
		  .offsets = true },
	};

	for (size_t i = 0; i < ARRAY_SIZE(styles); i++) {
		AUTO_FREE char *text = dump(&styles[i], DA1_9);

		assert_reads_cleanly(text, DA1_9);
	}
}

static void a_column_of_characters_is_not_data(void **state)
{
	AUTO_FREE char *text = dump(&offsets, DA5_1);

	assert_reads_cleanly(text, DA5_1);
}

static void a_line_may_be_wrapped_inside_a_byte(void **state)
{
	static const struct style one_line = { "", "", "", "", "", "", .row_size = 1 };
	AUTO_FREE char *line = dump(&one_line, DA5_1), *text = NULL;

	assert_true(asprintf(&text, "%.255s\n%.250s\n%s\n", line, line + 255, line + 505) > 0);
	assert_reads_cleanly(text, DA5_1);
}

static void blocks_may_have_headings(void **state)
{
	AUTO_FREE char *rows = dump(&plain, DA5_1), *text = NULL;
	int half = (int)strlen(rows) / 2;

	assert_true(asprintf(&text, "Block 0:\n%.*s\nBlock 1:\n%s", half, rows, rows + half) > 0);
	assert_reads_cleanly(text, DA5_1);
}

static void the_internal_panel_is_chosen_among_outputs(void **state)
{
	AUTO_FREE char *monitor = dump(&xrandr, DA1_9), *panel = dump(&xrandr, DA5_1), *text = NULL;

	assert_true(asprintf(&text,
			     "Screen 0: minimum 320 x 200\neDP-2 disconnected\nDP-1 connected\n%s"
			     "eDP-1 connected primary 2560x1600+0+0 (0x48)\n%sHDMI-1 connected\n%s",
			     monitor, panel, monitor) > 0);
	assert_reads_cleanly(text, DA5_1);
}

static void a_choice_among_several_is_told(void **state)
{
	AUTO_FREE char *first = dump(&plain, DA5_1), *second = dump(&plain, DA1_9), *text = NULL;
	AUTO_EDID struct edid *edid = NULL;

	assert_true(asprintf(&text, "\n%s%s", first, second) > 0);
	edid = read_as(text, DA5_1);
	assert_one_problem(&edid->warnings, "the text holds 2 EDIDs", "from line 2");
}

static char *line_start(char *text, unsigned number)
{
	while (--number > 0)
		text = strchr(text, '\n') + 1;
	return text;
}

static void a_typing_error_is_named_with_its_line(void **state)
{
	static const unsigned lines[] = { 1, 3, 9, 16 };

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		AUTO_FREE char *text = dump(&plain, DA5_1);
		char cause[32];

		line_start(text, lines[i])[30] = 'O';
		assert_refused(text, TEXT_SET(cause, "line %u: 'O", lines[i]));
	}
}

static void a_missing_row_is_named(void **state)
{
	AUTO_FREE char *text = dump(&offsets, DA5_1);
	char *row = line_start(text, 11), *next = line_start(text, 12);

	memmove(row, next, strlen(next) + 1);
	assert_refused(text, "line 11: the offset is 0xb0 where 0xa0 was due");
}

static void what_is_no_whole_dump_is_refused(void **state)
{
	assert_refused("", "empty");
	assert_refused("eDP-1 connected\n", "no hex dump");
	assert_refused("00 ff ff ff ff ff ff 00 0e 6f\n", "truncated: it has 10 of");
	assert_refused("00 ff ff ff ff ff ff 00\n*\n00\n", "line 2: '*' hides rows");
}

static void sizes_are_bounded(void **state)
{
	AUTO_FREE char *huge = repeated("00ffffffffffff00", "00", EDID_FILE_MAX / 2, "");
	const char *repeats = "000000 00 ff ff ff ff ff ff 00\n*\nffffffffffff\n";
	AUTO_EDID struct edid *edid = NULL, *repeating = NULL;
	struct error error;

	assert_int_equal(edid_parse_file(huge, strlen(huge), &edid, &error), -EFBIG);
	assert_contains(error.message, "1024 KiB");
	assert_int_equal(edid_parse_file(huge, EDID_FILE_MAX, &edid, &error), 0);
	assert_int_equal(edid->size, EDID_BLOCK_SIZE);
	assert_int_equal(edid_parse_file(repeats, strlen(repeats), &repeating, &error), 0);
	assert_true(repeating->size <= EDID_SIZE_MAX);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_style_reads_the_same),
		cmocka_unit_test(a_column_of_characters_is_not_data),
		cmocka_unit_test(a_line_may_be_wrapped_inside_a_byte),
		cmocka_unit_test(blocks_may_have_headings),
		cmocka_unit_test(the_internal_panel_is_chosen_among_outputs),
		cmocka_unit_test(a_choice_among_several_is_told),
		cmocka_unit_test(a_typing_error_is_named_with_its_line),
		cmocka_unit_test(a_missing_row_is_named),
		cmocka_unit_test(what_is_no_whole_dump_is_refused),
		cmocka_unit_test(sizes_are_bounded),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
