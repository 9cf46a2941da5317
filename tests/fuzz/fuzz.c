/* SPDX-License-Identifier: MIT */
#include "tests/fuzz/fuzz.h"

#include <locale.h>
#include <wchar.h>

#include "lib/common/text.h"

void invariant_broken(const char *file, int line, const char *condition)
{
	fprintf(stderr, "%s:%d: invariant broken: %s\n", file, line, condition);
	abort();
}

bool is_printable(const char *text)
{
	static locale_t utf8;
	mbstate_t state = { 0 };
	size_t left = strlen(text);
	locale_t previous;

	if (!utf8)
		utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	REQUIRE(utf8);

	previous = uselocale(utf8);
	while (left > 0) {
		wchar_t code;
		size_t length = mbrtowc(&code, text, left, &state);

		if (length > left || code < 0x20 || (code >= 0x7f && code < 0xa0))
			break;
		text += length;
		left -= length;
	}
	uselocale(previous);
	return left == 0;
}

bool strlist_equal(const struct strlist *a, const struct strlist *b)
{
	if (a->count != b->count)
		return false;
	for (size_t i = 0; i < a->count; i++)
		if (!streq(a->items[i], b->items[i]))
			return false;
	return true;
}

void require_reported(int result, const struct strlist *problems, const char *path)
{
	REQUIRE((result < 0) == (problems->count > 0));
	/* A file of rubbish must not flood the log. */
	REQUIRE(problems->count <= 32);
	for (size_t i = 0; i < problems->count; i++) {
		const char *rest = text_after(problems->items[i], path);

		REQUIRE(rest && rest[0] == ':');
		REQUIRE(is_printable(rest));
	}
}

uint8_t *as_notepad_saves(const uint8_t *data, size_t size, size_t *ret_size)
{
	uint8_t *saved, *out;

	for (size_t i = 0; i < size; i++)
		if (data[i] == '\0' || data[i] == '\r' || data[i] >= 0x80)
			return NULL;

	saved = malloc(2 + 4 * size);
	REQUIRE(saved);
	out = mempcpy(saved, "\xff\xfe", 2);
	for (size_t i = 0; i < size; i++) {
		if (data[i] == '\n')
			out = mempcpy(out, "\r", 2);
		*out++ = data[i];
		*out++ = 0;
	}
	*ret_size = (size_t)(out - saved);
	return saved;
}
