/* SPDX-License-Identifier: MIT */
#include "lib/common/ini-file.h"

#include <ctype.h>

#include "lib/common/encoding.h"
#include "lib/common/text.h"

#define PROBLEMS_MAX 20
#define SECTION_MAX 48

struct reader {
	char section[SECTION_MAX];
	unsigned line;
	bool in_bad_section, code_page;
	ini_entry_handler handler;
	void *userdata;
};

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

static int read_heading(struct reader *reader, const char *line, struct error *error)
{
	size_t length = strlen(line);

	if (length > SECTION_MAX || length < 3 || strchr(line, ']') != line + length - 1)
		return error_set(error, -EINVAL, "'%.64s' is not a section heading; write [NAME]",
				 line);
	TEXT_SET(reader->section, "%.*s", (int)length - 2, line + 1);
	reader->in_bad_section = false;
	return 0;
}

static int read_entry(struct reader *reader, const char *line, struct error *error)
{
	char key[INI_LINE_MAX + 1], value[INI_LINE_MAX + 1];
	size_t key_length = strcspn(line, "=:");
	struct ini_entry entry = { .text = line,
				   .line = reader->line,
				   .code_page = reader->code_page };
	int r;

	if (key_length == 0 || !line[key_length])
		return error_set(error, -EINVAL, "'%.64s' is not a setting; write KEY = VALUE",
				 line);
	if (reader->in_bad_section)
		return 0;

	entry.section = fold_name(reader->section);
	entry.key = fold_name(TEXT_SET(key, "%.*s", (int)key_length, line));
	entry.value = unquote(text_trim(TEXT_SET(value, "%s", line + key_length + 1)));
	if (!entry.section[0])
		r = error_set(error, -EINVAL, "stands before any [section]");
	else
		r = reader->handler(&entry, reader->userdata, error);
	return r < 0 ? error_set(error, r, "%s: %s", entry.key, error->message) : 0;
}

static int read_line(struct reader *reader, char *line, struct error *error)
{
	cut_comment(line);
	line = text_trim(line);
	for (char *tab = line; (tab = strchr(tab, '\t'));)
		*tab = ' ';
	text_sanitize(line);

	/* Until a heading proves good, its keys must not land in the section before it. */
	if (line[0] == '[')
		reader->in_bad_section = true;
	if (strlen(line) > INI_LINE_MAX)
		return error_set(error, -EINVAL, "the line is longer than %d bytes", INI_LINE_MAX);
	if (line[0] == '[')
		return read_heading(reader, line, error);
	return line[0] ? read_entry(reader, line, error) : 0;
}

int ini_read(const char *path, const void *data, size_t size, ini_entry_handler handler,
	     void *userdata, struct strlist *problems)
{
	struct reader reader = { .handler = handler, .userdata = userdata };
	AUTO_FREE char *text = NULL;
	unsigned n_problems = 0;
	struct error error;
	int r = text_decode(data, size, &text, &error);

	if (r < 0) {
		strlist_add(problems, "%s: %s", path, error.message);
		return r;
	}

	reader.code_page = text_has_code_page(data, size);
	for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
		reader.line++;
		error.message[0] = '\0';
		if (read_line(&reader, line, &error) < 0 && ++n_problems <= PROBLEMS_MAX)
			strlist_add(problems, "%s:%u: %s", path, reader.line, error.message);
	}
	if (n_problems > PROBLEMS_MAX)
		strlist_add(problems, "%s: and %u more bad lines", path, n_problems - PROBLEMS_MAX);
	return n_problems > 0 ? -EINVAL : 0;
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
