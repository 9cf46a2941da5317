/* SPDX-License-Identifier: MIT */
#include "tests/unit/testing.h"

#include "lib/common/encoding.h"

static void assert_decodes(const char *data, size_t size, const char *expected)
{
	AUTO_FREE char *text = NULL;

	assert_int_equal(text_decode(data, size, &text, NULL), 0);
	assert_string_equal(text, expected);
}

static void assert_not_text(const char *data, size_t size, const char *cause)
{
	struct error error;
	char *text = NULL;

	assert_int_equal(text_decode(data, size, &text, &error), -EINVAL);
	assert_null(text);
	assert_contains(error.message, cause);
}

static void decoding_drops_byte_order_marks(void **state)
{
	assert_decodes(BYTES(""), "");
	assert_decodes(BYTES("\xff\xfe"), "");
	assert_decodes(BYTES("\ufeffone\n"), "one\n");
	/* Two files joined by cat. */
	assert_decodes(BYTES("\ufeffone\n\ufefftwo\n"), "one\ntwo\n");
	/* A joiner is dropped too, unless it is part of a word or an emoji. */
	assert_decodes(BYTES("\ufeff\u200d4\u200c0"), "40");
	assert_decodes(BYTES("\u06cc\u200c\u062e \U0001f468\u200d"),
		       "\u06cc\u200c\u062e \U0001f468\u200d");
}

static void decoding_keeps_the_number_of_lines(void **state)
{
	assert_decodes(BYTES("1\r\n2\r3\n4\r\n\r\n6"), "1\n2\n3\n4\n\n6");
}

static void utf16_becomes_utf8(void **state)
{
	assert_decodes(BYTES("\xff\xfem\0\xb2\0\x3d\xd8\xa1\xdc"), "m²\U0001f4a1");
	assert_decodes(BYTES("\xfe\xff\0m\0\xb2\xd8\x3d\xdc\xa1"), "m²\U0001f4a1");
	assert_decodes(BYTES("o\0n\0"), "on");
	assert_decodes(BYTES("\0o\0n"), "on");
}

static void half_a_surrogate_pair_spoils_only_itself(void **state)
{
	assert_decodes(BYTES("\xff\xfe\x3d\xd8x\0\xa1\xdcy\0\x3d\xd8"), "?x?y?");
}

static void latin1_becomes_utf8(void **state)
{
	assert_decodes(BYTES("# 300 cd/m\xb2\n"), "# 300 cd/m²\n");
}

static void typography_becomes_ascii(void **state)
{
	assert_decodes(BYTES("\u201c48\u2013165\u00a0Hz\u201d\u200b \u2018\u22125\u2019"),
		       "\"48-165 Hz\" '-5'");
}

static void what_is_not_text_is_named(void **state)
{
	assert_not_text(BYTES("min = 2\0\0\0"), "NUL");
	assert_not_text(BYTES("\xff\xfem\0i"), "half a character");
	assert_not_text(BYTES("\xff\xfe\0\0m\0\0\0"), "not UTF-8 or UTF-16");
}

static void sanitizing_leaves_only_printable_text(void **state)
{
	static const char *const cases[][2] = {
		{ "cd/m² 液晶 \U0001f4a1", "cd/m² 液晶 \U0001f4a1" },
		{ "\x1b[2J\a\n\t\x7f", "?[2J????" },
		{ "\xc2\x9b", "??" },		/* the one-character escape sequence */
		{ "\xe2\x80\xae", "???" },	/* right-to-left override */
		{ "\xc0\xaf", "??" },		/* an overlong slash */
		{ "\xed\xa0\x80", "???" },	/* a surrogate */
		{ "\xef\xbf\xbe", "???" },	/* a noncharacter */
		{ "\xf4\x90\x80\x80", "????" }, /* past U+10FFFF */
		{ "x\xe6\xb6", "x??" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		AUTO_FREE char *text = strdup(cases[i][0]);

		text_sanitize(text);
		assert_string_equal(text, cases[i][1]);
	}
}

static void cutting_short_leaves_no_half_character(void **state)
{
	char buffer[5];

	assert_string_equal(TEXT_SET(buffer, "%s", "液晶"), "液?");
}

static void trimming_cuts_both_ends(void **state)
{
	char padded[] = " \t a b \r\n", blank[] = " \n";

	assert_string_equal(text_trim(padded), "a b");
	assert_string_equal(text_trim(blank), "");
}

static void a_prefix_must_be_whole(void **state)
{
	assert_string_equal(text_after("card0-eDP-1", "card0-"), "eDP-1");
	assert_string_equal(text_after("card0", "card0"), "");
	assert_null(text_after("card", "card0"));
}

static void an_error_may_quote_the_previous_one(void **state)
{
	struct error error;

	assert_int_equal(error_set_errno(&error, -ENOENT, "%s", "a\nb"), -ENOENT);
	assert_int_equal(error_set(&error, -EIO, "cannot start: %s", error.message), -EIO);
	assert_string_equal(error.message, "cannot start: a?b: No such file or directory");
	assert_int_equal(error_set_errno(NULL, -EBUSY, "nobody listens"), -EBUSY);
}

static void lists_hold_printable_text_and_end_in_null(void **state)
{
	CLEANUP(strlist_clear) struct strlist list = { 0 };
	char buffer[8];

	assert_string_equal(JOINED(&list), "");
	assert_int_equal(strlist_add(&list, "%d Hz", 60), 0);
	assert_int_equal(strlist_add(&list, "%s", "\x1b%s"), 0);
	assert_string_equal(JOINED(&list), "60 Hz, ?%s");
	assert_string_equal(strlist_join(&list, buffer, sizeof(buffer)), "60 Hz, ");
	assert_null(list.items[2]);
	assert_true(strlist_contains(&list, "60 Hz"));
	assert_false(strlist_contains(&list, "60"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(decoding_drops_byte_order_marks),
		cmocka_unit_test(decoding_keeps_the_number_of_lines),
		cmocka_unit_test(utf16_becomes_utf8),
		cmocka_unit_test(half_a_surrogate_pair_spoils_only_itself),
		cmocka_unit_test(latin1_becomes_utf8),
		cmocka_unit_test(typography_becomes_ascii),
		cmocka_unit_test(what_is_not_text_is_named),
		cmocka_unit_test(sanitizing_leaves_only_printable_text),
		cmocka_unit_test(cutting_short_leaves_no_half_character),
		cmocka_unit_test(trimming_cuts_both_ends),
		cmocka_unit_test(a_prefix_must_be_whole),
		cmocka_unit_test(an_error_may_quote_the_previous_one),
		cmocka_unit_test(lists_hold_printable_text_and_end_in_null),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
