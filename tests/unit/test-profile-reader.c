/* SPDX-License-Identifier: MIT */
#include "tests/unit/describe.h"
#include "tests/unit/saved-forms.h"
#include "tests/unit/testing.h"

#define PANEL "[panel]\nname = P\nedid = ABC 0x1234\n"
#define OVERDRIVE "[feature overdrive]\npin = 40\nactive = low\n"
#define SILENT "P ABC:1234 duty=1-100 pwm=200-2000 nits=0 watts=0 sync=0-0"

static const char every_key[] =
	"[panel]\nname = Model 1\nedid = ABC 0x1234, DEF 0x00AB\n"
	"[backlight]\nduty = 0.5-95\nfrequency = 100-20000\nnits = 400\nwatts = 4.63\n"
	"[refresh]\nsync-range = 48-120\n"
	"[timing]\nclock = 273.2-791.5\nlines = 1640-3600\nline-length = 2640-4560\n" OVERDRIVE
	"[pins]\nground = 23, 31\nreserved = 35\n";

static const char every_key_read[] =
	"Model 1 ABC:1234 DEF:00AB duty=0.5-95 pwm=100-20000 nits=400 watts=4.63 sync=48-120 "
	"khz=273200-791500 lines=1640-3600 line-length=2640-4560 overdrive@40:low "
	"never@23 never@31 never@35";

static struct profile read_valid(const char *text, const struct profile *base)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct profile profile;
	int r = profile_read("f", text, strlen(text), base, &profile, &problems);

	assert_no_problem(&problems);
	assert_int_equal(r, 0);
	return profile;
}

static void assert_reads(const char *text, const struct profile *base, const char *expected)
{
	struct profile profile = read_valid(text, base);

	assert_string_equal(describe_profile(&profile).text, expected);
}

static void assert_refused(const char *text, const struct profile *base, const char *place,
			   const char *cause)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct profile profile = { .name = "untouched" };
	int r = profile_read("f", text, strlen(text), base, &profile, &problems);

	assert_one_problem(&problems, place, cause);
	assert_int_equal(r, -EINVAL);
	assert_string_equal(profile.name, "untouched");
}

static void a_name_and_an_edid_are_enough(void **state)
{
	assert_reads(PANEL, NULL, SILENT);
}

static void check_form(const char *form, const void *data, size_t size, void *userdata)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	struct profile profile = { 0 };

	if (profile_read("f", data, size, NULL, &profile, &problems) < 0 ||
	    !streq(describe_profile(&profile).text, every_key_read))
		fail_msg("%s: %s; %s", form, describe_profile(&profile).text, JOINED(&problems));
}

static void every_key_is_read_in_every_saved_form(void **state)
{
	for_each_saved_form(every_key, check_form, NULL);
}

static void values_are_read_as_people_type_them(void **state)
{
	assert_reads("[panel]\nname = Model 1\nedid = abc1234\nedid = DEF 0Xab,\n"
		     "[backlight]\nduty = 0,5% - 95%\nfrequency = 100\u201320000 Hz\n"
		     "nits = 400 cd/m²\nwatts = 4,63W\n[refresh]\nsync_range = 48Hz-120Hz\n"
		     "[timing]\nclock = 273,2-791,5 MHz\nlines = 1640-3600 lines\n"
		     "line-length = 2640-4560 clocks\n[Feature Overdrive]\nactive = LOW\npin = 40\n"
		     "[pins]\nground = 23 31\nreserved = 35\n",
		     NULL, every_key_read);
	assert_double(read_valid(PANEL "[backlight]\nnits = 400 cd/m2\n", NULL).nits, 400);
}

static void a_bad_line_is_named(void **state)
{
	static const char *const cases[][2] = {
		{ PANEL "[panel]\nname = Generic", "built-in" },
		{ PANEL "[panel]\nedid = 0x1632", "such as CSW 0x1632" },
		{ PANEL "[panel]\nedid = CSW", "such as CSW 0x1632" },
		{ PANEL "[panel]\nedid = CSW 0x16320", "such as CSW 0x1632" },
		{ PANEL "[backlight]\nduty = 0-100", "allowed: 0.01 to 100" },
		{ PANEL "[backlight]\nduty = 100-1", "backwards" },
		{ PANEL "[backlight]\nfrequency = 1000", "write MIN-MAX" },
		{ PANEL "[backlight]\nfrequency = 200-2,000", "decimals or thousands" },
		{ PANEL "[backlight]\nnit = 300", "known: duty, frequency, nits, watts" },
		{ PANEL "[refresh]\nsync-range = 47.5-165", "whole numbers" },
		{ PANEL "[timing]\nlimits = any", "is not 'edid'" },
		{ PANEL "[feature abot]\npin = 64", "allowed: 1 to 63" },
		{ PANEL "[feature abot]\nactive = on", "neither high nor low" },
		{ PANEL "[feature a/b]\npin = 1", "cannot name a feature" },
		{ PANEL "[feature backlight]\npin = 32", "cannot name a feature" },
		{ PANEL "[panel]\nname = \xd2\xe0\xef\xf3", "save it as UTF-8" },
		{ PANEL "[overdrive]\npin = 40", "feature NAME" },
		{ PANEL "[pins]\nground = 23, x", "'x' is not a number" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_refused(cases[i][0], NULL, "f:5: ", cases[i][1]);
}

/* panelctl --json and edid-decode print the code in decimal: 5682 is 0x1632. */
static void a_decimal_product_code_is_not_taken_for_hexadecimal(void **state)
{
	assert_refused("[panel]\nname = P\nedid = CSW 5682\n", NULL, "f:3: ", "0x");
}

static void what_is_missing_is_named(void **state)
{
	assert_refused("", NULL, "f:1: ", "no [panel] section");
	assert_refused("[panel]\nname = P\n", NULL, "f:2: ", "no edid");
	assert_refused("[panel]\nedid = ABC1234\n", NULL, "f:2: ", "no name");
	assert_refused(PANEL "[timing]\nclock = 100-200\n", NULL, "f:5: ", "needs all of");
}

static void neither_pin_nor_polarity_is_guessed(void **state)
{
	assert_refused(PANEL "[feature abot]\npin = 23\n", NULL, "f:5: ", "active = high or low");
	assert_refused(PANEL "[feature abot]\nactive = low\n", NULL, "f:5: ", "has no pin");
}

static void a_feature_needs_a_pin_of_its_own(void **state)
{
	assert_refused(PANEL OVERDRIVE "[pins]\nground = 40\n", NULL,
		       "f:5: ", "ground or reserved");
	assert_refused(PANEL OVERDRIVE "[feature abot]\npin = 40\nactive = low\n", NULL,
		       "f:8: ", "pin of another feature");
}

static void lists_and_names_are_limited(void **state)
{
	AUTO_FREE char *matches = repeated(PANEL, "edid = DEF 0x1\n", PROFILE_MATCHES_MAX, "");
	AUTO_FREE char *name = repeated(PANEL "name = ", "x", PROFILE_NAME_MAX, "");
	char features[1024] = PANEL;

	assert_refused(matches, NULL, "f:19: ", "at most 16 panels");
	assert_refused(name, NULL, "f:4: ", "1 to 47 bytes");
	for (int i = 0; i <= PROFILE_FEATURES_MAX; i++) {
		append_line(features, sizeof(features), "[feature f%d]", i);
		append_line(features, sizeof(features), "pin = %d", i + 1);
	}
	assert_refused(features, NULL, "f:21: ", "at most 8 features");
}

static void a_file_without_a_panel_section_amends(void **state)
{
	struct profile base = read_valid(PANEL OVERDRIVE, NULL);

	assert_reads(
		"[backlight]\nnits = 500\n[feature overdrive]\npin = 39\n", &base,
		"P ABC:1234 duty=1-100 pwm=200-2000 nits=500 watts=0 sync=0-0 overdrive@39:low");
}

static void a_file_with_a_panel_section_replaces(void **state)
{
	struct profile base = read_valid(every_key, NULL);

	assert_reads(PANEL, &base, SILENT);
}

static void an_amendment_cannot_drive_a_ground_pin(void **state)
{
	struct profile base = read_valid(every_key, NULL);

	assert_refused("[pins]\nground = 1\n[feature abot]\npin = 23\nactive = low\n", &base,
		       "f:4: ", "ground or reserved");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_name_and_an_edid_are_enough),
		cmocka_unit_test(every_key_is_read_in_every_saved_form),
		cmocka_unit_test(values_are_read_as_people_type_them),
		cmocka_unit_test(a_bad_line_is_named),
		cmocka_unit_test(a_decimal_product_code_is_not_taken_for_hexadecimal),
		cmocka_unit_test(what_is_missing_is_named),
		cmocka_unit_test(neither_pin_nor_polarity_is_guessed),
		cmocka_unit_test(a_feature_needs_a_pin_of_its_own),
		cmocka_unit_test(lists_and_names_are_limited),
		cmocka_unit_test(a_file_without_a_panel_section_amends),
		cmocka_unit_test(a_file_with_a_panel_section_replaces),
		cmocka_unit_test(an_amendment_cannot_drive_a_ground_pin),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
