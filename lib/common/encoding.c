/* SPDX-License-Identifier: MIT */
#include "lib/common/encoding.h"

#include "lib/common/text.h"

enum encoding {
	UTF8,
	UTF16_LE,
	UTF16_BE,
};

static char *utf8_write(char *out, uint32_t code)
{
	size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

	for (size_t i = length - 1; i > 0; i--, code >>= 6)
		out[i] = (char)(0x80 | (code & 0x3f));
	out[0] = (char)(length == 1 ? code : (0xf00U >> length) | code);
	return out + length;
}

/* UTF-16 without a byte-order mark is known by the zero byte in its first two characters. */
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

/* Returns the ASCII character for a typographic one, or 0 for one that is left out. */
static uint32_t plain_character(uint32_t code, uint32_t previous)
{
	switch (code) {
	case 0x200c ... 0x200d: /* these joiners are part of Persian words and of emoji */
		return previous >= 0x600 && plain_character(previous, 0) == previous ? code : 0;
	case '\n':
		return previous == '\r' ? 0 : code;
	case 0x1a: /* DOS's end of file */
	case 0x200b:
	case 0x200e ... 0x200f:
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
		if (plain_character(code, previous) != 0)
			out = utf8_write(out, plain_character(code, previous));
		previous = code;
	}
	*out = '\0';
	*ret = TAKE_PTR(text);
	return 0;
}
