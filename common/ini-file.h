/* SPDX-License-Identifier: MIT */
#pragma once

#include <stddef.h>

#include "common/error.h"
#include "common/strlist.h"

#define INI_FILE_MAX ((size_t)256 * 1024)
#define INI_LINE_MAX 190 /* without indentation and comment; inih's buffer is 200 bytes */

struct ini_entry {
	const char *section; /* lower case */
	const char *key;     /* lower case, '_' as '-' */
	const char *value;   /* without quotes or comment */
	unsigned line;
};

typedef int (*ini_entry_handler)(const struct ini_entry *entry, void *userdata,
				 struct error *error);

/*
 * Reads the content of an INI file in any form that text_decode() takes. Every bad line adds
 * "PATH:LINE: cause" to problems, and reading goes on; the result is then -EINVAL.
 */
int ini_read(const char *path, const void *data, size_t size, ini_entry_handler handler,
	     void *userdata, struct strlist *problems);
