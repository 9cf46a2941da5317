/* SPDX-License-Identifier: MIT */
#include "lib/common/value.h"
#include "tests/unit/testing.h"

static void switches_are_read_in_any_case(void **state)
{
	static const char *const words[][2] = {
		{ "off", "on" },	   { "No", "Yes" }, { "FALSE", "TRUE" },
		{ "disabled", "enabled" }, { "0", "1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		for (size_t expected = 0; expected < 2; expected++) {
			bool value = !expected;

			assert_int_equal(value_parse_bool(words[i][expected], &value, NULL), 0);
			assert_int_equal(value, expected);
		}
}

static void other_words_are_not_switches(void **state)
{
	static const char *const words[] = { "", "o", "onn", "2", "-1", "on off" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		struct error error;
		bool value = true;

		assert_int_equal(value_parse_bool(words[i], &value, &error), -EINVAL);
		assert_contains(error.message, "neither on nor off");
		assert_true(value);
	}
}

static void numbers_are_read_as_people_type_them(void **state)
{
	static const struct {
		const char *text;
		double value;
	} cases[] = {
		{ "1000", 1000 },   { "1000 Hz", 1000 }, { "1000hz", 1000 }, { " 1000\tHZ ", 1000 },
		{ "37.5", 37.5 },   { "37,5", 37.5 },	 { ".5", 0.5 },	     { "0,125", 0.125 },
		{ "1.125", 1.125 }, { "+7", 7 },	 { "-7", -7 },	     { "010", 10 },
		{ "-10", -10 },	    { "2000", 2000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		double value = NAN;

		assert_int_equal(value_parse_number(cases[i].text, "Hz", -10, 2000, &value, NULL),
				 0);
		assert_double(value, cases[i].value);
	}
}

static void assert_number_refused(const char *text, int code, const char *cause)
{
	struct error error;
	double value = 7;

	assert_int_equal(value_parse_number(text, "Hz", 200, 2000, &value, &error), code);
	assert_contains(error.message, text);
	assert_contains(error.message, cause);
	assert_double(value, 7);
}

static void what_only_strtod_takes_is_not_a_number(void **state)
{
	static const char *const texts[] = { "",     "Hz",    ".",     "-",	"nan",
					     "inf",  "1e3",   "0x200", "1 000", "1 kHz",
					     "500%", "5.0.0", "--500" };

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		assert_number_refused(texts[i], -EINVAL,
				      "is not a number; allowed: 200 to 2000 Hz");
}

static void a_number_out_of_range_is_told_the_range(void **state)
{
	assert_number_refused("199.999", -ERANGE, "allowed: 200 to 2000 Hz");
	assert_number_refused("2000.001", -ERANGE, "allowed: 200 to 2000 Hz");
	/* 2^32 + 1000 and 2^64 + 1000 must not wrap. */
	assert_number_refused("4294968296", -ERANGE, "out of range");
	assert_number_refused("18446744073709552616", -ERANGE, "out of range");
}

static void an_ambiguous_comma_is_named(void **state)
{
	assert_number_refused("1,000", -EINVAL, "decimals or thousands");
}

static void minus_zero_is_zero(void **state)
{
	double value = 1;

	assert_int_equal(value_parse_number("-0", "", 0, 1, &value, NULL), 0);
	assert_string_equal(NUMBER(value), "0");
}

static void whole_numbers_have_no_fraction(void **state)
{
	struct error error;
	uint32_t value = 0;

	assert_int_equal(value_parse_whole("4294967295", "", 0, UINT32_MAX, &value, NULL), 0);
	assert_int_equal(value, UINT32_MAX);
	assert_int_equal(value_parse_whole("4294967296", "", 0, UINT32_MAX, &value, NULL), -ERANGE);
	assert_int_equal(value_parse_whole("-1", "", 0, UINT32_MAX, &value, NULL), -ERANGE);
	assert_int_equal(value_parse_whole("60.0 ms", "ms", 0, 100, &value, NULL), 0);
	assert_int_equal(value_parse_whole("59.5", "ms", 0, 100, &value, &error), -EINVAL);
	assert_contains(error.message, "'59.5' is not a whole number");
	assert_int_equal(value, 60);
}

static void ranges_take_units_and_spaces(void **state)
{
	static const char *const texts[] = { "48-165", "48 - 165", "48-165 Hz", "48Hz-165Hz",
					     "48,0-165,0" };

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		double range[2] = { 0 };

		assert_int_equal(value_parse_range(texts[i], "Hz", 48, 165, range, NULL), 0);
		assert_double(range[0], 48);
		assert_double(range[1], 165);
	}
}

static void a_bad_range_is_named(void **state)
{
	static const char *const cases[][2] = {
		{ "60", "write MIN-MAX" },
		{ "60-", "write MIN-MAX" },
		{ "-165", "write MIN-MAX" },
		{ "48-60-165", "write MIN-MAX" },
		{ "165-48", "backwards" },
		{ "47-165", "allowed: 48 to 165 Hz" },
		{ "48-166", "allowed: 48 to 165 Hz" },
		{ "48-1,000", "thousands" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		double range[2] = { 1, 2 };
		struct error error;

		assert_true(value_parse_range(cases[i][0], "Hz", 48, 165, range, &error) < 0);
		assert_contains(error.message, cases[i][1]);
		assert_true(range[0] == 1 && range[1] == 2);
	}
}

static void numbers_are_printed_bare(void **state)
{
	assert_string_equal(NUMBER(0), "0");
	assert_string_equal(NUMBER(100), "100");
	assert_string_equal(NUMBER(37.5), "37.5");
	assert_string_equal(NUMBER(1.0 / 3), "0.33");
	assert_string_equal(NUMBER(99.999), "100");
	assert_string_equal(NUMBER(-5), "-5");
	assert_string_equal(NUMBER(1e300), "1e+300");
	assert_string_equal(NUMBER(NAN), "nan");
}

static void every_printed_percentage_reads_back_exactly(void **state)
{
	for (int hundredths = 0; hundredths <= 10000; hundredths++) {
		double percent = hundredths / 100.0, value = NAN;

		assert_int_equal(value_parse_number(NUMBER(percent), "%", 0, 100, &value, NULL), 0);
		assert_near(value, percent, 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(switches_are_read_in_any_case),
		cmocka_unit_test(other_words_are_not_switches),
		cmocka_unit_test(numbers_are_read_as_people_type_them),
		cmocka_unit_test(what_only_strtod_takes_is_not_a_number),
		cmocka_unit_test(a_number_out_of_range_is_told_the_range),
		cmocka_unit_test(an_ambiguous_comma_is_named),
		cmocka_unit_test(minus_zero_is_zero),
		cmocka_unit_test(whole_numbers_have_no_fraction),
		cmocka_unit_test(ranges_take_units_and_spaces),
		cmocka_unit_test(a_bad_range_is_named),
		cmocka_unit_test(numbers_are_printed_bare),
		cmocka_unit_test(every_printed_percentage_reads_back_exactly),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
