/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdarg.h>
#include <string.h>

#include "lib/common/error.h"

static inline bool streq(const char *a, const char *b)
{
	return strcmp(a, b) == 0;
}

/* What follows prefix in text, or NULL. */
const char *text_after(const char *text, const char *prefix);

/* Whether word, in either case, is one of those between the spaces in words. */
bool text_is_one_of(const char *word, const char *words);

/* Cuts white space from both ends, in place. */
char *text_trim(char *text);

/* Changes the ASCII letters in place. Returns text. */
char *text_to_lower(char *text);

/* Returns the length of the valid character at bytes, or 0. */
size_t utf8_read(const uint8_t *bytes, size_t size, uint32_t *ret);

/* Replaces control characters and invalid UTF-8 with '?': safe for D-Bus, logs and terminals. */
void text_sanitize(char *text);

/* Like snprintf(), but sanitized, and for text that may be cut short. Returns buffer. */
char *text_format(char *buffer, size_t size, const char *format, ...) PRINTF(3, 4);
char *text_vformat(char *buffer, size_t size, const char *format, va_list args) PRINTF(3, 0);
#define TEXT_SET(array, ...) text_format(array, sizeof(array), __VA_ARGS__)

/* Formats into a buffer that lasts until the end of the enclosing block. */
#define TEXT(...) text_format((char[MESSAGE_MAX]){ 0 }, MESSAGE_MAX, __VA_ARGS__)

/* In a function like printf(), writes its format and the arguments after it into array. */
#define TEXT_SET_FROM_ARGUMENTS(array, format)                                                     \
	({                                                                                         \
		va_list arguments;                                                                 \
		va_start(arguments, format);                                                       \
		text_vformat(array, sizeof(array), format, arguments);                             \
		va_end(arguments);                                                                 \
	})

/* Adds to the text in buffer, after separator unless that text is empty. Returns buffer. */
char *text_append(char *buffer, size_t size, const char *separator, const char *text);
