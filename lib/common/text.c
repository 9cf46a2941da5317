/* SPDX-License-Identifier: MIT */
#include "lib/common/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdint.h>
#include <stdio.h>

enum encoding {
	UTF8,
	UTF16_LE,
	UTF16_BE,
};

const char *text_after(const char *text, const char *prefix)
{
	size_t length = strlen(prefix);

	return strncmp(text, prefix, length) == 0 ? text + length : NULL;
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

/* The length of the valid character at bytes, or 0. */
static size_t utf8_read(const uint8_t *bytes, size_t size, uint32_t *ret)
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

static char *utf8_write(char *out, uint32_t code)
{
	size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

	for (size_t i = length - 1; i > 0; i--, code >>= 6)
		out[i] = (char)(0x80 | (code & 0x3f));
	out[0] = (char)(length == 1 ? code : (0xf00U >> length) | code);
	return out + length;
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

/* Without a mark, UTF-16 shows in the zero half of the first two characters. */
static enum encoding detect_encoding(const uint8_t *bytes, size_t size)
{
	if (size >= 2 && bytes[0] == 0xff && bytes[1] == 0xfe)
		return UTF16_LE;
	if (size >= 2 && bytes[0] == 0xfe && bytes[1] == 0xff)
		return UTF16_BE;
	if (size >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3])
		return UTF16_LE;
	if (size >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3])
		return UTF16_BE;
	return UTF8;
}

static uint32_t utf16_unit(enum encoding encoding, const uint8_t *bytes)
{
	return encoding == UTF16_LE ? bytes[0] | bytes[1] << 8 : bytes[0] << 8 | bytes[1];
}

/* Reads one character and returns its length. A byte that is not UTF-8 is taken for Latin-1. */
static size_t read_character(enum encoding encoding, const uint8_t *bytes, size_t size,
			     uint32_t *ret)
{
	uint32_t low;

	if (encoding == UTF8) {
		size_t length = utf8_read(bytes, size, ret);

		if (length > 0)
			return length;
		*ret = bytes[0];
		return 1;
	}

	*ret = utf16_unit(encoding, bytes);
	if ((*ret & 0xf800) != 0xd800)
		return 2;
	low = size >= 4 ? utf16_unit(encoding, bytes + 2) : 0;
	if (*ret >= 0xdc00 || (low & 0xfc00) != 0xdc00) {
		*ret = '?';
		return 2;
	}
	*ret = 0x10000 + ((*ret & 0x3ff) << 10 | (low & 0x3ff));
	return 4;
}

/* The ASCII that a word processor or a web page replaced; 0 for what has no width. */
static uint32_t plain_character(uint32_t code)
{
	switch (code) {
	case 0x1a: /* DOS's end of file */
	case 0x200b ... 0x200f:
	case 0x2060:
	case 0xfeff:
		return 0;
	case 0xa0:
	case 0x2000 ... 0x200a:
	case 0x202f:
	case 0x3000:
		return ' ';
	case 0x2010 ... 0x2014:
	case 0x2212:
		return '-';
	case 0x2018 ... 0x201b:
		return '\'';
	case 0x201c ... 0x201f:
		return '"';
	case '\r':
		return '\n';
	default:
		return code;
	}
}

bool text_has_code_page(const void *data, size_t size)
{
	uint32_t code;

	if (detect_encoding(data, size) != UTF8)
		return false;
	for (size_t at = 0, length; at < size; at += length) {
		length = utf8_read((const uint8_t *)data + at, size - at, &code);
		if (length == 0)
			return true;
	}
	return false;
}

int text_decode(const void *data, size_t size, char **ret, struct error *error)
{
	const uint8_t *bytes = data;
	enum encoding encoding = detect_encoding(bytes, size);
	AUTO_FREE char *text = malloc(2 * size + 1);
	uint32_t previous = 0;
	char *out = text;

	if (!text)
		return error_set_errno(error, -ENOMEM, "cannot read the text");
	if (encoding != UTF8 && size % 2 != 0)
		return error_set(error, -EINVAL,
				 "UTF-16 text ends in half a character; save it as UTF-8");

	for (size_t at = 0; at < size;) {
		uint32_t code;

		at += read_character(encoding, bytes + at, size - at, &code);
		if (code == 0)
			return error_set(error, -EINVAL,
					 "not UTF-8 or UTF-16 text (it holds a NUL byte)");
		if (plain_character(code) != 0 && !(code == '\n' && previous == '\r'))
			out = utf8_write(out, plain_character(code));
		previous = code;
	}
	*out = '\0';
	*ret = TAKE_PTR(text);
	return 0;
}
