/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "lib/common/error.h"

static inline bool streq(const char *a, const char *b)
{
	return strcmp(a, b) == 0;
}

/* What follows prefix in text, or NULL. */
const char *text_after(const char *text, const char *prefix);

/* Cuts white space from both ends, in place. */
char *text_trim(char *text);

/* Replaces control characters and invalid UTF-8 with '?': safe for D-Bus, logs and terminals. */
void text_sanitize(char *text);

/* Like snprintf(), but sanitized, and for text that may be cut short. Returns buffer. */
char *text_format(char *buffer, size_t size, const char *format, ...) PRINTF(3, 4);
char *text_vformat(char *buffer, size_t size, const char *format, va_list args) PRINTF(3, 0);
#define TEXT_SET(array, ...) text_format(array, sizeof(array), __VA_ARGS__)

/*
 * Turns a file as an editor saved it into plain text: UTF-16 becomes UTF-8, byte-order marks go,
 * every line ends in LF, and typographic spaces, quotes and dashes become ASCII.
 */
int text_decode(const void *data, size_t size, char **ret, struct error *error);

/* Whether text_decode() has to guess Latin-1, which spoils the letters of any other code page. */
bool text_has_code_page(const void *data, size_t size);
