/* SPDX-License-Identifier: MIT */
#include "lib/common/ini-file.h"

#include <ctype.h>
#include <errno.h>
#include <ini.h>

#include "lib/common/text.h"

#define PROBLEMS_MAX 20
#define SECTION_MAX 48 /* inih cuts longer names short without a word */

struct reader {
	const char *path;
	char *rest;
	const char *text; /* of the line that inih is reading */
	unsigned line;
	unsigned n_problems;
	bool in_bad_section, code_page;
	ini_entry_handler handler;
	void *userdata;
	struct strlist *problems;
};

static void report(struct reader *reader, const char *cause)
{
	if (++reader->n_problems <= PROBLEMS_MAX)
		strlist_add(reader->problems, "%s:%u: %s", reader->path, reader->line, cause);
}

static void cut_comment(char *line)
{
	for (char *at = line; *at; at++) {
		bool starts_word = at == line || strchr(" \t=]", at[-1]);
		char *closing;

		if ((*at == '"' || *at == '\'') && starts_word && (closing = strchr(at + 1, *at)))
			at = closing;
		else if (*at == ';' || (*at == '#' && (starts_word || isdigit(at[-1] & 0xff))))
			at[0] = '\0';
		if (!*at)
			return;
	}
}

/* inih tells only the number of the first line that it cannot read; users need each cause. */
static const char *find_fault(struct reader *reader, const char *line, struct error *error)
{
	size_t length = strlen(line);

	if (line[0] == '[')
		reader->in_bad_section = length > SECTION_MAX || length < 3 ||
					 strchr(line, ']') != line + length - 1;
	if (length > INI_LINE_MAX)
		error_set(error, 0, "the line is longer than %d bytes", INI_LINE_MAX);
	else if (line[0] == '[' && reader->in_bad_section)
		error_set(error, 0, "'%.64s' is not a section heading; write [NAME]", line);
	else if (line[0] != '[' && length > 0 && (!strpbrk(line, "=:") || strchr("=:", line[0])))
		error_set(error, 0, "'%.64s' is not a setting; write KEY = VALUE", line);
	else
		return NULL;
	return error->message;
}

/* Hands inih each line without indentation, which it would take for a continuation. */
static char *next_line(char *buffer, int size, void *userdata)
{
	struct reader *reader = userdata;
	char *line = strsep(&reader->rest, "\n");
	struct error error;
	const char *fault;

	if (!line)
		return NULL;
	reader->line++;
	cut_comment(line);
	line = text_trim(line);
	for (char *tab = line; (tab = strchr(tab, '\t'));)
		*tab = ' ';
	reader->text = line;
	fault = find_fault(reader, line, &error);
	if (fault)
		report(reader, fault);
	/* The keys under a broken heading must not land in the section before it. */
	return text_format(buffer, (size_t)size, "%s", fault || reader->in_bad_section ? "" : line);
}

static char *fold_name(char *name)
{
	for (char *at = name; *at; at++)
		*at = (char)(*at == '_' ? '-' : tolower((unsigned char)*at));
	return text_trim(name);
}

static char *unquote(char *value)
{
	size_t length = strlen(value);

	if (length < 2 || !strchr("\"'", value[0]) || value[length - 1] != value[0])
		return value;
	value[length - 1] = '\0';
	return text_trim(value + 1);
}

static int on_entry(void *userdata, const char *section, const char *key, const char *value)
{
	char section_copy[SECTION_MAX], key_copy[INI_LINE_MAX + 1], value_copy[INI_LINE_MAX + 1];
	struct reader *reader = userdata;
	/* inih's value ends at a semicolon even inside quotes. */
	const char *separator = strpbrk(reader->text, "=:");
	struct error error = { "" };
	struct ini_entry entry = {
		.section = fold_name(TEXT_SET(section_copy, "%s", section)),
		.key = fold_name(TEXT_SET(key_copy, "%s", key)),
		.value = unquote(
			text_trim(TEXT_SET(value_copy, "%s", separator ? separator + 1 : ""))),
		.line = reader->line,
		.code_page = reader->code_page,
	};
	int r;

	if (!entry.section[0])
		r = error_set(&error, -EINVAL, "stands before any [section]");
	else
		r = reader->handler(&entry, reader->userdata, &error);
	if (r < 0) {
		error_set(&error, r, "%s: %s", entry.key, error.message);
		report(reader, error.message);
	}
	return 1;
}

int ini_read(const char *path, const void *data, size_t size, ini_entry_handler handler,
	     void *userdata, struct strlist *problems)
{
	struct reader reader = {
		.path = path, .handler = handler, .userdata = userdata, .problems = problems
	};
	AUTO_FREE char *text = NULL;
	struct error error;
	int r;

	r = text_decode(data, size, &text, &error);
	if (r < 0) {
		strlist_add(problems, "%s: %s", path, error.message);
		return r;
	}

	reader.rest = text;
	reader.code_page = text_has_code_page(data, size);
	r = ini_parse_stream(next_line, &reader, on_entry, &reader);
	if (r != 0) {
		reader.line = r > 0 ? (unsigned)r : 0;
		report(&reader, "cannot read this line");
	}
	if (reader.n_problems > PROBLEMS_MAX)
		strlist_add(problems, "%s: and %u more bad lines", path,
			    reader.n_problems - PROBLEMS_MAX);
	return reader.n_problems > 0 ? -EINVAL : 0;
}

int ini_find_key(const void *table, size_t n_rows, size_t row_size, const char *section,
		 const char *key, struct error *error)
{
	CLEANUP(strlist_clear) struct strlist sections = { 0 };
	CLEANUP(strlist_clear) struct strlist keys = { 0 };
	const char *rows = table;
	char known[MESSAGE_MAX];

	for (size_t i = 0; i < n_rows; i++) {
		const struct ini_key *row = (const void *)(rows + i * row_size);

		if (streq(row->section, section) && streq(row->key, key))
			return (int)i;
	}

	for (size_t i = 0; i < n_rows; i++) {
		const struct ini_key *row = (const void *)(rows + i * row_size);

		if (streq(row->section, section))
			strlist_add(&keys, "%s", row->key);
		if (!strlist_contains(&sections, row->section))
			strlist_add(&sections, "%s", row->section);
	}
	if (keys.count > 0)
		return error_set(error, -EINVAL, "unknown key in [%s]; known: %s", section,
				 strlist_join(&keys, known, sizeof(known)));
	return error_set(error, -EINVAL, "unknown section [%s]; known: %s", section,
			 strlist_join(&sections, known, sizeof(known)));
}
