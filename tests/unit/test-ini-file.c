/* SPDX-License-Identifier: MIT */
#include "lib/common/ini-file.h"
#include "tests/unit/saved-forms.h"
#include "tests/unit/testing.h"

struct reading {
	struct strlist entries, problems;
	int result;
};

static void reading_clear(struct reading *reading)
{
	strlist_clear(&reading->entries);
	strlist_clear(&reading->problems);
}

static int collect(const struct ini_entry *entry, void *userdata, struct error *error)
{
	if (streq(entry->value, "bad"))
		return error_set(error, -ERANGE, "refused");
	return strlist_add(userdata, "%s/%s=%s", entry->section, entry->key, entry->value);
}

static struct reading read_bytes(const void *data, size_t size)
{
	struct reading reading = { 0 };

	reading.result = ini_read("f", data, size, collect, &reading.entries, &reading.problems);
	return reading;
}

static void assert_reads(const char *text, const char *entries)
{
	CLEANUP(reading_clear) struct reading reading = read_bytes(text, strlen(text));

	assert_no_problem(&reading.problems);
	assert_int_equal(reading.result, 0);
	assert_string_equal(JOINED(&reading.entries), entries);
}

static void assert_reports(const char *text, const char *place, const char *cause,
			   const char *entries)
{
	CLEANUP(reading_clear) struct reading reading = read_bytes(text, strlen(text));

	assert_one_problem(&reading.problems, place, cause);
	assert_int_equal(reading.result, -EINVAL);
	assert_string_equal(JOINED(&reading.entries), entries);
}

static void check_form(const char *form, const void *data, size_t size, void *expected)
{
	CLEANUP(reading_clear) struct reading reading = read_bytes(data, size);

	if (reading.result < 0 || !streq(JOINED(&reading.entries), expected))
		fail_msg("%s: %s; %s", form, JOINED(&reading.entries), JOINED(&reading.problems));
}

static void saved_forms_read_like_the_clean_file(void **state)
{
	char expected[] = "pwm/chip=fe00.pwm, pwm/frequency=1000 Hz, pins/abot=gpiochip0:5";

	for_each_saved_form("# A board\n[pwm]\nchip = fe00.pwm\nfrequency = 1000 Hz\n\n"
			    "[pins]\nabot = gpiochip0:5\n",
			    check_form, expected);
}

static void a_file_without_settings_is_valid(void **state)
{
	assert_reads("", "");
	assert_reads("# nothing\n; yet\n[a]\n", "");
}

static void names_are_folded_and_values_are_not(void **state)
{
	assert_reads("[ On_Battery ]\nSelf_Test = BIST_EN\n", "on-battery/self-test=BIST_EN");
}

static void an_indented_key_is_no_continuation(void **state)
{
	assert_reads("[a]\nx = 1\n  y = 2\n", "a/x=1, a/y=2");
}

static void comments_may_touch_the_value(void **state)
{
	assert_reads("[a]# one\nx = 1# two\ny = on;three\nz =# four\n", "a/x=1, a/y=on, a/z=");
}

static void a_name_may_hold_a_hash(void **state)
{
	/* Schematics mark an active-low line so. */
	assert_reads("[a]\nx = OD_EN#\ny = \"GPIO5# ; 1\"\n", "a/x=OD_EN#, a/y=GPIO5# ; 1");
}

static void a_bad_line_spoils_only_itself(void **state)
{
	assert_reports("[a]\nx = 1\nmin 2\ny = 2\n", "f:3: ", "write KEY = VALUE", "a/x=1, a/y=2");
	assert_reports("[a]\n= 1\ny = 2\n", "f:2: ", "write KEY = VALUE", "a/y=2");
	assert_reports("[a]\r\n\r\nx = bad\r\ny = 2\r\n", "f:3: ", "x: refused", "a/y=2");
	assert_reports("x = 1\n[a]\ny = 2\n", "f:1: ", "before any [section]", "a/y=2");
}

static void keys_under_a_broken_heading_go_nowhere(void **state)
{
	AUTO_FREE char *long_heading = repeated("[a]\n[", "b", 100, "]\nx = 1\n");

	assert_reports("[a]\n[b\nx = 1\n[c]\ny = 2\n", "f:2: ", "write [NAME]", "c/y=2");
	assert_reports("[a]\n[]\nx = 1\n", "f:2: ", "write [NAME]", "");
	assert_reports("[a]\n[b] x = 1\n", "f:2: ", "write [NAME]", "");
	assert_reports(long_heading, "f:2: ", "write [NAME]", "");
}

static void the_line_limit_is_exact(void **state)
{
	AUTO_FREE char *longest = repeated("[a]\nx=", "v", INI_LINE_MAX - 2, "\n");
	AUTO_FREE char *entry = repeated("a/x=", "v", INI_LINE_MAX - 2, "");
	AUTO_FREE char *too_long = repeated("[a]\nx=", "v", INI_LINE_MAX - 1, "\ny = 2\n");

	assert_reads(longest, entry);
	assert_reports(too_long, "f:2: ", "longer than 190 bytes", "a/y=2");
}

static void comments_may_be_of_any_length(void **state)
{
	AUTO_FREE char *text = repeated("[a]\nx = 1 # ", "z = 3 ", 1000, "\ny = 2\n");

	assert_reads(text, "a/x=1, a/y=2");
}

static void a_file_of_rubbish_gets_a_short_report(void **state)
{
	AUTO_FREE char *text = repeated("", "rubbish\n", 1000, "");
	CLEANUP(reading_clear) struct reading reading = read_bytes(text, strlen(text));

	assert_int_equal(reading.problems.count, 21);
	assert_string_equal(reading.problems.items[20], "f: and 980 more bad lines");
}

static void a_binary_file_sets_nothing(void **state)
{
	CLEANUP(reading_clear) struct reading reading = read_bytes(BYTES("[a]\nx = 1\n\0\0\0"));

	assert_int_equal(reading.result, -EINVAL);
	assert_one_problem(&reading.problems, "f: ", "NUL");
	assert_int_equal(reading.entries.count, 0);
}

static void a_quoted_line_cannot_drive_the_terminal(void **state)
{
	assert_reports("[a]\n\x1b[2J\n", "f:2: ", "'?[2J'", "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(saved_forms_read_like_the_clean_file),
		cmocka_unit_test(a_file_without_settings_is_valid),
		cmocka_unit_test(names_are_folded_and_values_are_not),
		cmocka_unit_test(an_indented_key_is_no_continuation),
		cmocka_unit_test(comments_may_touch_the_value),
		cmocka_unit_test(a_name_may_hold_a_hash),
		cmocka_unit_test(a_bad_line_spoils_only_itself),
		cmocka_unit_test(keys_under_a_broken_heading_go_nowhere),
		cmocka_unit_test(the_line_limit_is_exact),
		cmocka_unit_test(comments_may_be_of_any_length),
		cmocka_unit_test(a_file_of_rubbish_gets_a_short_report),
		cmocka_unit_test(a_binary_file_sets_nothing),
		cmocka_unit_test(a_quoted_line_cannot_drive_the_terminal),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
