/* SPDX-License-Identifier: MIT */
#include "lib/common/text.h"

#include <ctype.h>
#include <stdio.h>

const char *text_after(const char *text, const char *prefix)
{
	size_t length = strlen(prefix);

	return strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

bool text_is_one_of(const char *word, const char *words)
{
	return !strchr(word, ' ') && strcasestr(TEXT(" %s ", words), TEXT(" %s ", word));
}

char *text_trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && isspace((unsigned char)end[-1]))
		*--end = '\0';
	while (isspace((unsigned char)*text))
		text++;
	return text;
}

char *text_to_lower(char *text)
{
	for (char *at = text; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	return text;
}

size_t utf8_read(const uint8_t *bytes, size_t size, uint32_t *ret)
{
	static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
	uint32_t code = bytes[0] & (0x7fU >> length);

	if (bytes[0] < 0x80) {
		*ret = bytes[0];
		return 1;
	}
	if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > size)
		return 0;
	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (bytes[i] & 0x3fU);
	}
	if (code < smallest[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return 0;
	*ret = code;
	return length;
}

static bool is_printable(uint32_t code)
{
	bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
	bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
	/* sd-bus refuses a string that holds one of these. */
	bool noncharacter = (code >= 0xfdd0 && code <= 0xfdef) || (code & 0xfffe) == 0xfffe;

	return !control && !reorders && !noncharacter;
}

void text_sanitize(char *text)
{
	for (size_t size = strlen(text); size > 0;) {
		uint32_t code;
		size_t length = utf8_read((const uint8_t *)text, size, &code);

		if (length == 0 || !is_printable(code)) {
			*text = '?';
			length = 1;
		}
		text += length;
		size -= length;
	}
}

char *text_vformat(char *buffer, size_t size, const char *format, va_list args)
{
	if (vsnprintf(buffer, size, format, args) < 0)
		buffer[0] = '\0';
	text_sanitize(buffer);
	return buffer;
}

char *text_format(char *buffer, size_t size, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	text_vformat(buffer, size, format, args);
	va_end(args);
	return buffer;
}

char *text_append(char *buffer, size_t size, const char *separator, const char *text)
{
	size_t used = strlen(buffer);

	text_format(buffer + used, size - used, "%s%s", used > 0 ? separator : "", text);
	return buffer;
}
