/* SPDX-License-Identifier: MIT */
#include <sys/stat.h>

#include "lib/files/override-record.h"
#include "tests/unit/edid/sample.h"

/* As the first release wrote it. Every later one has to read it. */
#define VERSION_1 "tests/unit/edid/record-version-1.ini"

#define AUTO_RECORD CLEANUP(override_record_clear)

static int load(const char *text, struct override_record *ret, struct error *error)
{
	(void)mkdir("state-override", 0755);
	write_file("state-override/CSW1652.ini", text);
	return override_record_load("state", "CSW1652", ret, error);
}

static void reads_version_1(void **state)
{
	AUTO_FREE char *text = read_source_file(VERSION_1);
	AUTO_EDID struct edid *original = edid_of(DA5_2);
	AUTO_RECORD struct override_record record = { 0 };

	assert_int_equal(load(text, &record, NULL), 0);
	assert_true(edid_equal(record.original, original));
	assert_range(edid_driver_range(record.edited, NULL, 0), 48, 165);
	assert_int_equal(record.changes.floor, 48);
	assert_int_equal(record.changes.n_rates, 1);
	assert_int_equal(record.changes.rates[0], 120);
	assert_string_equal(record.connector, "eDP-1");
	assert_false(record.this_boot);
}

static void writes_version_1_with_this_boot(void **state)
{
	AUTO_FREE char *text = read_source_file(VERSION_1), *written = NULL;
	AUTO_RECORD struct override_record record = { 0 }, again = { 0 };

	assert_int_equal(load(text, &record, NULL), 0);
	assert_int_equal(override_record_format(&record, &written), 0);
	assert_string_equal(strstr(written, "\nfloor"), strstr(text, "\nfloor"));
	assert_int_equal(load(written, &again, NULL), 0);
	assert_true(again.this_boot);
}

static void a_reset_lasts_until_the_next_boot(void **state)
{
	AUTO_RECORD struct override_record reset = { .original = edid_of(DA5_2),
						     .connector = "eDP-1" };
	AUTO_RECORD struct override_record record = { 0 }, none = { 0 };
	AUTO_FREE char *text = NULL;

	assert_int_equal(override_record_format(&reset, &text), 0);
	assert_int_equal(load(text, &record, NULL), 0);
	assert_true(edid_equal(record.original, reset.original));
	assert_null(record.edited);

	strstr(text, "boot = ")[strlen("boot = ")] = 'x';
	assert_int_equal(load(text, &none, NULL), -ENOENT);
}

static void no_truncation_passes_for_an_override(void **state)
{
	AUTO_FREE char *text = read_source_file(VERSION_1);

	for (size_t length = strlen(text) - 1; length-- > 0;) {
		AUTO_RECORD struct override_record record = { 0 };
		struct error error;

		text[length] = '\0';
		assert_int_equal(load(text, &record, &error), -EBADMSG);
		assert_contains(error.message, "state-override/CSW1652.ini");
	}
}

static void a_later_version_is_not_guessed_at(void **state)
{
	struct override_record record = { 0 };
	struct error error;

	assert_int_equal(load("[override]\nversion = 2\nfloor = low\n", &record, &error),
			 -EPROTONOSUPPORT);
	assert_contains(error.message, "version 2 is from a later release");
}

static void names_stay_out_of_other_paths(void **state)
{
	static const char *const names[] = { "", "..", "../state", "a b", "a,b", "a'b", "a\nb" };
	struct override_record record = { 0 };
	char path[PATH_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		assert_int_equal(override_record_path(".", names[i], path), -EINVAL);
		assert_int_equal(override_record_load(".", names[i], &record, NULL), -ENOENT);
	}
	assert_int_equal(override_record_load(".", "CSW1632_2", &record, NULL), -ENOENT);
}

static void reads_the_old_directory_only_until_the_move(void **state)
{
	AUTO_FREE char *text = read_source_file(VERSION_1);
	AUTO_RECORD struct override_record record = { 0 }, none = { 0 };

	assert_int_equal(mkdir("state", 0755), 0);
	assert_int_equal(mkdir("state/overrides", 0755), 0);
	write_file("state/overrides/CSW1652.ini", text);
	assert_int_equal(override_record_load("state", "CSW1652", &record, NULL), 0);
	assert_int_equal(mkdir("state-override", 0755), 0);
	assert_int_equal(override_record_load("state", "CSW1652", &none, NULL), -ENOENT);
}

static void lists_only_records(void **state)
{
	CLEANUP(strlist_clear) struct strlist ids = { 0 };

	assert_int_equal(override_record_list("state", &ids), 0);
	assert_int_equal(mkdir("state-override", 0755), 0);
	write_file("state-override/CSW1652.ini", "");
	write_file("state-override/BOE0A1B_2.ini", "");
	write_file("state-override/CSW1632.ini.new~", "");
	write_file("state-override/unfinished", "");
	assert_int_equal(override_record_list("state", &ids), 0);
	assert_string_equal(JOINED(&ids), "BOE0A1B_2, CSW1652");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		scratch_test(reads_version_1),
		scratch_test(writes_version_1_with_this_boot),
		scratch_test(a_reset_lasts_until_the_next_boot),
		scratch_test(no_truncation_passes_for_an_override),
		scratch_test(a_later_version_is_not_guessed_at),
		scratch_test(names_stay_out_of_other_paths),
		scratch_test(reads_the_old_directory_only_until_the_move),
		scratch_test(lists_only_records),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
