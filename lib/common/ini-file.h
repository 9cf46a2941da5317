/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/error.h"
#include "lib/common/strlist.h"

#define INI_FILE_MAX ((size_t)256 * 1024)
#define INI_LINE_MAX 190 /* without indentation and comment */

struct ini_entry {
	const char *section; /* lower case */
	const char *key;     /* lower case, '_' as '-' */
	const char *value;   /* without quotes or comment */
	const char *text;    /* the whole line, without indentation or comment */
	unsigned line;
	bool code_page; /* see text_has_code_page() */
};

struct ini_key {
	const char *section;
	const char *key;
};

/*
 * The index of a key in a table whose rows begin with a struct ini_key, grouped by section; or
 * -EINVAL, with a message that lists what is known.
 */
int ini_find_key(const void *table, size_t n_rows, size_t row_size, const char *section,
		 const char *key, struct error *error);
#define INI_FIND_KEY(table, ...)                                                                   \
	ini_find_key(table, ARRAY_SIZE(table), sizeof((table)[0]), __VA_ARGS__)

typedef int (*ini_entry_handler)(const struct ini_entry *entry, void *userdata,
				 struct error *error);

/*
 * Reads the content of an INI file in any form that text_decode() takes. Every bad line adds
 * "PATH:LINE: cause" to problems, and reading goes on; the result is then -EINVAL.
 */
int ini_read(const char *path, const void *data, size_t size, ini_entry_handler handler,
	     void *userdata, struct strlist *problems);
