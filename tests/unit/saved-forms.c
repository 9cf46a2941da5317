/* SPDX-License-Identifier: MIT */
#include "tests/unit/saved-forms.h"

#include <ctype.h>
#include <iconv.h>
#include <stdio.h>

#include "tests/unit/testing.h"

#define BYTE_ORDER_MARK "\ufeff"

static const struct style {
	const char *name;
	const char *indent, *before_value, *after_value, *comment;
	bool capitals;
} styles[] = {
	{ "plain", "", " = ", "", "", false },
	{ "no spaces", "", "=", "", "", false },
	{ "colons", "", ": ", "", "", false },
	{ "indented", "    ", " = ", "", "", false },
	{ "tabs", "\t", "\t=\t", "", "\t", false },
	{ "capitals", "", " = ", "", "", true },
	{ "# comments", "", " = ", "", "  # it's \"as\" measured: a = b", false },
	{ "; comments", "", " = ", "", " ; gemäß Datenblatt", false },
	{ "double quotes", "", " = \"", "\"", "", false },
	{ "single quotes and comments", "", " = '", "'", " # why", false },
	{ "typographic quotes", "", " = \u201c", "\u201d", "", false },
	{ "no-break spaces", "\u00a0\u00a0", "\u00a0=\u00a0", "", "\u00a0", false },
};

static const struct line_end {
	const char *name, *text;
	bool after_last_line;
} line_ends[] = {
	{ "LF", "\n", true },
	{ "LF but for the last line", "\n", false },
	{ "CRLF", "\r\n", true },
	{ "CR", "\r", true },
	{ "blank lines", "\n \n", true },
};

static void write_line(FILE *out, char *line, const struct style *style)
{
	char *value = strstr(line, " = ");

	for (char *at = line; style->capitals && *at && at != value; at++)
		*at = (char)toupper((unsigned char)*at);
	if (value && line[0] != '#')
		fprintf(out, "%s%.*s%s%s%s%s", style->indent, (int)(value - line), line,
			style->before_value, value + 3, style->after_value, style->comment);
	else
		fprintf(out, "%s%s%s", style->indent, line, style->comment);
}

static char *retype(const char *clean, const struct style *style, const struct line_end *end)
{
	AUTO_FREE char *copy = strdup(clean);
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	assert_non_null(out);
	fputs(BYTE_ORDER_MARK, out);
	for (char *rest = copy; rest && *rest;) {
		write_line(out, strsep(&rest, "\n"), style);
		if (end->after_last_line || (rest && *rest))
			fputs(end->text, out);
	}
	assert_int_equal(fclose(out), 0);
	return text;
}

static char *encode(char *text, const char *encoding, size_t *ret_size)
{
	size_t left = strlen(text), capacity = 2 * left + 2, room = capacity;
	char *data = malloc(capacity), *out = data;
	iconv_t converter = iconv_open(encoding, "UTF-8");

	assert_int_equal(iconv(converter, &text, &left, &out, &room), 0);
	iconv_close(converter);
	*ret_size = capacity - room;
	return data;
}

static void for_each_encoding(const char *typed_as, char *marked_text, saved_form_check check,
			      void *userdata)
{
	static const struct {
		const char *name;
		bool marked;
	} encodings[] = {
		{ "UTF-8", false },   { "UTF-8", true },     { "UTF-16LE", false },
		{ "UTF-16LE", true }, { "UTF-16BE", false }, { "UTF-16BE", true },
	};

	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++) {
		char *text = marked_text + (encodings[i].marked ? 0 : strlen(BYTE_ORDER_MARK));
		size_t size;
		AUTO_FREE char *data = encode(text, encodings[i].name, &size);
		char form[256];

		TEXT_SET(form, "%s, %s%s", typed_as, encodings[i].name,
			 encodings[i].marked ? " with a byte-order mark" : "");
		check(form, data, size, userdata);
	}
}

void for_each_saved_form(const char *clean, saved_form_check check, void *userdata)
{
	for (size_t i = 0; i < ARRAY_SIZE(styles); i++)
		for (size_t j = 0; j < ARRAY_SIZE(line_ends); j++) {
			AUTO_FREE char *text = retype(clean, &styles[i], &line_ends[j]);
			char typed_as[128];

			TEXT_SET(typed_as, "%s, %s", styles[i].name, line_ends[j].name);
			for_each_encoding(typed_as, text, check, userdata);
		}
}
