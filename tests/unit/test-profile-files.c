/* SPDX-License-Identifier: MIT */
#include <sys/stat.h>

#include "lib/common/ini-file.h"
#include "lib/files/profile-files.h"
#include "tests/unit/testing.h"

#define PROFILE(name) "[panel]\nname = " name "\nedid = ABC 0x1234\n"

static int enter_directories(void **state)
{
	if (scratch_enter(state) < 0 || mkdir("usr", 0700) < 0 || mkdir("etc", 0700) < 0)
		return -1;
	return setenv("PANELD_PROFILE_PATH", "usr:absent::etc", 1);
}

#define directories_test(test)                                                                     \
	cmocka_unit_test_setup_teardown(test, enter_directories, scratch_leave)

/* The names are in rising order of precedence. */
static struct profile_set load(const char *expected_names)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };
	struct profile_set set;

	assert_int_equal(profile_files_load(&set), 0);
	for (size_t i = 0; i < set.count; i++)
		strlist_add(&names, "%s", set.profiles[i].name);
	assert_string_equal(JOINED(&names), expected_names);
	return set;
}

static void assert_loads(const char *names)
{
	CLEANUP(profile_set_clear) struct profile_set set = load(names);

	assert_no_problem(&set.problems);
}

static void assert_loads_and_reports(const char *names, const char *place, const char *cause)
{
	CLEANUP(profile_set_clear) struct profile_set set = load(names);

	assert_one_problem(&set.problems, place, cause);
}

static void empty_and_absent_directories_are_no_fault(void **state)
{
	assert_loads("");
}

static void files_are_read_by_directory_and_then_by_name(void **state)
{
	write_file("etc/a.ini", PROFILE("third"));
	write_file("usr/c.ini", PROFILE("second"));
	write_file("usr/b.ini", PROFILE("first"));
	assert_loads("first, second, third");
}

static void a_file_of_the_same_name_replaces(void **state)
{
	write_file("usr/a.ini", PROFILE("shipped"));
	write_file("usr/b.ini", PROFILE("other"));
	write_file("etc/a.ini", PROFILE("local"));
	assert_loads("other, local");
}

static void a_file_of_the_same_name_amends(void **state)
{
	CLEANUP(profile_set_clear) struct profile_set set = { 0 };

	write_file("usr/a.ini", PROFILE("shipped") "[backlight]\nnits = 300\nwatts = 3.5\n");
	write_file("etc/a.ini", "[backlight]\nnits = 500\n");
	set = load("shipped");
	assert_double(set.profiles[0].nits, 500);
	assert_double(set.profiles[0].watts, 3.5);
}

static void an_amendment_under_another_name_is_reported(void **state)
{
	write_file("usr/a.ini", PROFILE("shipped"));
	write_file("etc/mine.ini", "[backlight]\nnits = 500\n");
	assert_loads_and_reports("shipped", "etc/mine.ini:2: ", "no earlier file of this name");
}

static void a_bad_file_disables_only_itself(void **state)
{
	write_file("usr/a.ini", PROFILE("before"));
	write_file("usr/b.ini", PROFILE("bad") "colour = blue\n");
	write_file("usr/c.ini", PROFILE("after"));
	assert_loads_and_reports("before, after", "usr/b.ini:4: ", "colour");
}

static void a_bad_replacement_leaves_the_shipped_file(void **state)
{
	write_file("usr/a.ini", PROFILE("shipped"));
	write_file("etc/a.ini", PROFILE("local") "[backlight]\nduty = 0-100\n");
	assert_loads_and_reports("shipped", "etc/a.ini:5: ", "out of range");
}

static void what_editors_leave_behind_is_passed_over(void **state)
{
	static const char *const litter[] = { "etc/a.ini~", "etc/.a.ini.swp", "etc/._a.ini",
					      "etc/a.ini.dpkg-old", "etc/README" };

	for (size_t i = 0; i < ARRAY_SIZE(litter); i++)
		write_file(litter[i], "rubbish");
	write_file("etc/A.INI", PROFILE("capitals"));
	assert_loads("capitals");
}

static void what_is_not_a_file_is_reported(void **state)
{
	assert_int_equal(mkfifo("etc/a.ini", 0600), 0);
	write_file("etc/b.ini", PROFILE("good"));
	assert_loads_and_reports("good", "etc/a.ini: ", "not a regular file");
}

static void the_size_of_a_file_is_limited(void **state)
{
	AUTO_FREE char *text = repeated(PROFILE("large"), "#", INI_FILE_MAX, "");

	write_file("etc/a.ini", text);
	assert_loads_and_reports("", "etc/a.ini: ", "limit of 256 KiB");
}

static void the_number_of_files_is_limited(void **state)
{
	CLEANUP(profile_set_clear) struct profile_set set = { 0 };
	char path[32];

	write_file("profile", PROFILE("many"));
	for (int i = 0; i <= PROFILE_FILES_MAX; i++)
		assert_int_equal(link("profile", TEXT_SET(path, "usr/%d.ini", i)), 0);
	assert_int_equal(profile_files_load(&set), 0);
	assert_int_equal(set.count, PROFILE_FILES_MAX);
	assert_one_problem(&set.problems, "usr: ", "limit of 4096 profiles");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		directories_test(empty_and_absent_directories_are_no_fault),
		directories_test(files_are_read_by_directory_and_then_by_name),
		directories_test(a_file_of_the_same_name_replaces),
		directories_test(a_file_of_the_same_name_amends),
		directories_test(an_amendment_under_another_name_is_reported),
		directories_test(a_bad_file_disables_only_itself),
		directories_test(a_bad_replacement_leaves_the_shipped_file),
		directories_test(what_editors_leave_behind_is_passed_over),
		directories_test(what_is_not_a_file_is_reported),
		directories_test(the_size_of_a_file_is_limited),
		directories_test(the_number_of_files_is_limited),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
