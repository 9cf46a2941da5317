/* SPDX-License-Identifier: MIT */
/* State files that are damaged, or that another release wrote. */
#include "daemon/policy/state.h"
#include "tests/unit/testing.h"

#define HEADER "[state]\nversion = 1\n"

/* The caller frees. The result must be a file without faults, which saving again leaves as it is.
 */
static char *save(const struct state *saved)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(state_clear) struct state again = { 0 };
	AUTO_FREE char *second = NULL;
	char *text;

	assert_int_equal(state_format(saved, &text), 0);
	assert_int_equal(state_read("f", text, strlen(text), &again, &problems), 0);
	assert_int_equal(state_format(&again, &second), 0);
	assert_int_equal(strcasecmp(second, text), 0);
	return text;
}

/* Reading reports one problem with this cause, or none for NULL. */
static void assert_saved_as(const char *text, const char *cause, const char *expected)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(state_clear) struct state saved = { 0 };
	AUTO_FREE char *written = NULL;
	int r = state_read("f", text, strlen(text), &saved, &problems);

	if (cause)
		assert_one_problem(&problems, "f:", cause);
	else
		assert_no_problem(&problems);
	assert_int_equal(r, cause ? -EINVAL : 0);
	written = save(&saved);
	assert_string_equal(strchr(written, '['), expected);
}

static void every_key_of_the_first_release_is_written_back(void **state)
{
	static const char text[] = HEADER "\n[panel CSO1632_2]\nbrightness = 0.392157\n"
					  "battery-brightness = 12.5\npwm-frequency = 1000\n"
					  "refresh = 59.951\nvrr = on\nambient = off\n"
					  "ambient-shift = -12.25\nfeature.abot = off\n";
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(state_clear) struct state saved = { 0 };

	assert_int_equal(state_read("f", BYTES(text), &saved, &problems), 0);
	assert_int_equal(state_find(&saved, "CSO1632_2")->count, 8);
	assert_saved_as(text, NULL, text);
}

static void unknown_keys_and_sections_are_carried_along(void **state)
{
	static const char text[] = HEADER "boots = 7\n"
					  "\n[panel A_2]\nvrr = on\nTint_Name = \"warm; #2\"\n"
					  "\n[rule game]\nrefresh = max\nbrightness = 200\n"
					  "\n[panel B]\ncolour = on\n";

	assert_saved_as(text, NULL, text);
}

static void an_unknown_key_outlasts_a_change_to_its_panel(void **state)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(state_clear) struct state saved = { 0 };
	struct settings changed = { { { SETTING_RATE, .value = 60 } }, 1 };
	AUTO_FREE char *text = NULL;

	assert_int_equal(state_read("f",
				    BYTES(HEADER "[panel A]\ncolour = on\nvrr = on\n"
						 "[panel AB]\nvrr = off\n"),
				    &saved, &problems),
			 0);
	assert_int_equal(state_put(&saved, "A", &changed), 0);
	text = save(&saved);
	assert_string_equal(strchr(text, '['), HEADER "\n[panel AB]\nvrr = off\n"
						      "\n[panel A]\nrefresh = 60\ncolour = on\n");
}

static void the_readable_lines_of_a_damaged_file_are_kept(void **state)
{
	static const char kept[] = HEADER "\n[panel A]\nvrr = on\nrefresh = 60\n";

	assert_saved_as(HEADER "[panel A]\nvrr = on\nbrightness = 140\nrefresh = 60\n",
			"out of range", kept);
	assert_saved_as(HEADER "[panel A]\nvrr = on\nrefresh = 60\nbrightn", "not a setting", kept);
	assert_saved_as("[panel A]\nvrr = on\nrefresh = 60\n", "no version", kept);
	assert_saved_as(HEADER
			"[panel A]\nvrr = on\n[panel B\nvrr = off\n[panel A]\nrefresh = 60\n",
			"heading", kept);
}

static void nothing_is_taken_from_a_later_version(void **state)
{
	assert_saved_as("[panel A]\nvrr = on\ncolour = on\n[state]\nversion = 2\n", "later release",
			HEADER);
}

static void switches_past_the_limit_are_carried_along(void **state)
{
	char text[2048] = HEADER "\n[panel A]\n";

	for (int i = 0; i < SETTINGS_MAX + 2; i++)
		append_line(text, sizeof(text), "feature.f%d = on", i);
	assert_saved_as(text, NULL, text);
}

static void the_number_of_unknown_keys_is_limited(void **state)
{
	AUTO_FREE char *text = repeated(HEADER "[panel A]\n", "colour = on\n",
					STATE_UNKNOWN_MAX + 1, "vrr = on\n");
	AUTO_FREE char *kept =
		repeated(HEADER "\n[panel A]\nvrr = on\n", "colour = on\n", STATE_UNKNOWN_MAX, "");

	assert_saved_as(text, "unknown keys", kept);
}

static void a_file_cut_at_any_byte_can_be_saved_again(void **state)
{
	AUTO_FREE char *text = read_source_file("tests/data/state-version-1.ini");
	size_t first_value_end = (size_t)(strstr(text, "37.5\n") - text) + strlen("37.5");

	for (size_t size = first_value_end; size <= strlen(text); size++) {
		CLEANUP(strlist_clear) struct strlist problems = { 0 };
		CLEANUP(state_clear) struct state saved = { 0 };
		AUTO_FREE char *written = NULL;

		(void)state_read("f", text, size, &saved, &problems);
		written = save(&saved);
		assert_contains(written, "[panel CSW1632]\nbrightness = 37.5\n");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_key_of_the_first_release_is_written_back),
		cmocka_unit_test(unknown_keys_and_sections_are_carried_along),
		cmocka_unit_test(an_unknown_key_outlasts_a_change_to_its_panel),
		cmocka_unit_test(the_readable_lines_of_a_damaged_file_are_kept),
		cmocka_unit_test(nothing_is_taken_from_a_later_version),
		cmocka_unit_test(switches_past_the_limit_are_carried_along),
		cmocka_unit_test(the_number_of_unknown_keys_is_limited),
		cmocka_unit_test(a_file_cut_at_any_byte_can_be_saved_again),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
