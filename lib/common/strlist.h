/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/macros.h"

/* A zeroed list is empty. In any other, items ends in NULL, as sd-bus expects. */
struct strlist {
	char **items;
	size_t count;
};

/* Appends sanitized text of at most MESSAGE_MAX bytes. */
int strlist_add(struct strlist *list, const char *format, ...) PRINTF(2, 3);

/* Appends an exact copy. */
int strlist_add_exact(struct strlist *list, const char *text);

bool strlist_contains(const struct strlist *list, const char *text);

/* Writes "a, b, c", cut to fit. Returns buffer. */
char *strlist_join(const struct strlist *list, char *buffer, size_t size);

/* Frees the items; also serves CLEANUP(). */
void strlist_clear(struct strlist *list);
