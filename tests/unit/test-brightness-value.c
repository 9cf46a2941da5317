/* SPDX-License-Identifier: MIT */
#include "lib/model/brightness-value.h"
#include "tests/unit/testing.h"

static void assert_reads(const char *text, enum brightness_kind kind, double amount)
{
	struct brightness_value value = { 0 };
	struct error error;

	if (brightness_value_parse(text, &value, &error) < 0)
		fail_msg("%s", error.message);
	assert_int_equal(value.kind, kind);
	assert_double(value.amount, amount);
}

static void assert_refused(const char *text, int code, const char *cause)
{
	struct brightness_value value = { BRIGHTNESS_NITS, 7 };
	struct error error;

	if (brightness_value_parse(text, &value, &error) != code)
		fail_msg("'%s' did not give %d", text, code);
	assert_contains(error.message, cause);
	assert_true(value.kind == BRIGHTNESS_NITS && value.amount == 7);
}

static void a_bare_number_is_a_percentage(void **state)
{
	assert_reads("0", BRIGHTNESS_ABSOLUTE, 0);
	assert_reads("40", BRIGHTNESS_ABSOLUTE, 40);
	assert_reads("40%", BRIGHTNESS_ABSOLUTE, 40);
	assert_reads(" 40 % ", BRIGHTNESS_ABSOLUTE, 40);
	assert_reads("37.5", BRIGHTNESS_ABSOLUTE, 37.5);
	assert_reads("37,5", BRIGHTNESS_ABSOLUTE, 37.5);
	assert_reads("100", BRIGHTNESS_ABSOLUTE, 100);
}

static void a_sign_at_either_end_makes_it_relative(void **state)
{
	assert_reads("+5", BRIGHTNESS_RELATIVE, 5);
	assert_reads("-5", BRIGHTNESS_RELATIVE, -5);
	assert_reads("+5%", BRIGHTNESS_RELATIVE, 5);
	assert_reads("5%+", BRIGHTNESS_RELATIVE, 5);
	assert_reads("5%-", BRIGHTNESS_RELATIVE, -5);
	assert_reads("0.5-", BRIGHTNESS_RELATIVE, -0.5);
	assert_reads("+0", BRIGHTNESS_RELATIVE, 0);
}

static void up_and_down_are_one_step(void **state)
{
	assert_reads("up", BRIGHTNESS_STEPS, 1);
	assert_reads("Down", BRIGHTNESS_STEPS, -1);
}

static void luminance_needs_its_unit(void **state)
{
	assert_reads("200nits", BRIGHTNESS_NITS, 200);
	assert_reads("200 Nits", BRIGHTNESS_NITS, 200);
	assert_reads("1 nit", BRIGHTNESS_NITS, 1);
	assert_refused("200", -ERANGE, "allowed: 0 to 100");
}

static void out_of_range_is_told_the_range(void **state)
{
	assert_refused("101", -ERANGE, "'101' is out of range; allowed: 0 to 100");
	assert_refused("100.01%", -ERANGE, "allowed: 0 to 100");
	assert_refused("+101", -ERANGE, "out of range");
	assert_refused("100001nits", -ERANGE, "allowed: 0 to 100000 nits");
}

static void anything_else_is_told_the_forms(void **state)
{
	static const char *const texts[] = { "",     " ",      "abc",	 "nan",	 "inf",
					     "1e1",  "0x10",   "%",	 "+",	 "-",
					     "+5-",  "--5",    "5-5",	 "40%%", "4 0",
					     "nits", "+5nits", "5%nits", "upp",	 "up 2" };

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		assert_refused(texts[i], -EINVAL, "is not a brightness; use 0 to 100");
}

static void an_ambiguous_comma_is_named(void **state)
{
	assert_refused("1,000nits", -EINVAL, "decimals or thousands");
}

static void long_text_is_not_cut_to_a_valid_start(void **state)
{
	AUTO_FREE char *text = repeated("4", " ", 100, "0");

	assert_refused(text, -EINVAL, "is not a brightness");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_bare_number_is_a_percentage),
		cmocka_unit_test(a_sign_at_either_end_makes_it_relative),
		cmocka_unit_test(up_and_down_are_one_step),
		cmocka_unit_test(luminance_needs_its_unit),
		cmocka_unit_test(out_of_range_is_told_the_range),
		cmocka_unit_test(anything_else_is_told_the_forms),
		cmocka_unit_test(an_ambiguous_comma_is_named),
		cmocka_unit_test(long_text_is_not_cut_to_a_valid_start),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
