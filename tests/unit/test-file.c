/* SPDX-License-Identifier: MIT */
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "lib/common/file.h"
#include "tests/unit/testing.h"

static void assert_only_file(const char *path, const char *expected)
{
	CLEANUP(globfree) glob_t found = { 0 };
	AUTO_FREE char *content = NULL;
	size_t size = 0;

	assert_int_equal(file_read(path, SIZE_MAX, &content, &size, NULL), 0);
	assert_string_equal(content, expected);
	assert_int_equal(size, strlen(expected));
	assert_int_equal(glob("*", 0, NULL, &found), 0);
	assert_int_equal(found.gl_pathc, 1);
}

static void assert_unreadable(const char *path, size_t limit, int code, const char *message)
{
	struct error error;
	char *content = NULL;
	size_t size;

	assert_int_equal(file_read(path, limit, &content, &size, &error), code);
	assert_string_equal(error.message, message);
	assert_null(content);
}

static void files_of_any_size_are_read_whole(void **state)
{
	static const size_t sizes[] = { 0, 1, 4095, 4096, 4097, 100000 };

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		AUTO_FREE char *text = repeated("", "x", sizes[i], "");

		write_file("file", text);
		assert_only_file("file", text);
	}
}

static void the_size_limit_is_exact(void **state)
{
	AUTO_FREE char *text = repeated("", "x", 2049, "");
	AUTO_FREE char *content = NULL;
	size_t size;

	write_file("file", text + 1);
	assert_int_equal(file_read("file", 2048, &content, &size, NULL), 0);
	write_file("file", text);
	assert_unreadable("file", 2048, -EFBIG, "file: larger than the limit of 2 KiB");
}

static void only_regular_files_are_read(void **state)
{
	assert_int_equal(mkfifo("fifo", 0600), 0);
	assert_unreadable("fifo", 1024, -EBADFD, "fifo: not a regular file");
	assert_unreadable(".", 1024, -EBADFD, ".: not a regular file");
	assert_unreadable("missing", 1024, -ENOENT, "missing: No such file or directory");
}

static void replacing_never_rewrites_the_old_file(void **state)
{
	AUTO_CLOSE int old = -1;
	char content[16] = "";

	write_file("file", "old content");
	old = open("file", O_RDONLY | O_CLOEXEC);
	assert_int_equal(file_replace("file", BYTES("new"), 0644), 0);
	assert_only_file("file", "new");
	assert_true(read(old, content, sizeof(content) - 1) > 0);
	assert_string_equal(content, "old content");
}

static void replacing_sets_the_mode_whatever_the_umask(void **state)
{
	mode_t mask = umask(0077);
	int r = file_replace("file", BYTES("new"), 0644);
	struct stat status;

	umask(mask);
	assert_int_equal(r, 0);
	assert_int_equal(stat("file", &status), 0);
	assert_int_equal(status.st_mode & 0777, 0644);
}

static void replacing_uses_up_what_a_crash_left(void **state)
{
	write_file("file.new~", "half of a longer fi");
	assert_int_equal(file_replace("file", BYTES("new"), 0644), 0);
	assert_only_file("file", "new");
}

static void a_write_that_fails_midway_keeps_the_old_file(void **state)
{
	struct rlimit usual, small;
	int r;

	write_file("file", "old");
	assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
	small = (struct rlimit){ .rlim_cur = 4, .rlim_max = usual.rlim_max };
	signal(SIGXFSZ, SIG_IGN);
	assert_int_equal(setrlimit(RLIMIT_FSIZE, &small), 0);
	r = file_replace("file", BYTES("more than four bytes"), 0644);
	assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);

	assert_int_equal(r, -EFBIG);
	assert_only_file("file", "old");
}

static void a_long_path_is_refused_and_not_cut(void **state)
{
	AUTO_FREE char *name = repeated("", "x", PATH_MAX - 2, "");
	char path[PATH_MAX];

	assert_int_equal(path_join(path, "d", name + 1), 0);
	assert_int_equal(strlen(path), PATH_MAX - 1);
	assert_int_equal(path_join(path, "d", name), -ENAMETOOLONG);
	assert_int_equal(file_replace(name, BYTES("new"), 0644), -ENAMETOOLONG);
}

static void a_listing_is_sorted_and_keeps_odd_names(void **state)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };

	write_file("caf\xe9.ini", "");
	write_file("Z.ini", "");
	write_file(".hidden.ini", "");
	write_file("other", "");
	assert_int_equal(directory_list("missing", "*", &names), 0);
	assert_int_equal(directory_list("other", "*", &names), -ENOTDIR);
	assert_int_equal(directory_list(".", "*.ini", &names), 0);
	assert_int_equal(names.count, 2);
	assert_string_equal(names.items[0], "Z.ini");
	assert_string_equal(names.items[1], "caf\xe9.ini");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		scratch_test(files_of_any_size_are_read_whole),
		scratch_test(the_size_limit_is_exact),
		scratch_test(only_regular_files_are_read),
		scratch_test(replacing_never_rewrites_the_old_file),
		scratch_test(replacing_sets_the_mode_whatever_the_umask),
		scratch_test(replacing_uses_up_what_a_crash_left),
		scratch_test(a_write_that_fails_midway_keeps_the_old_file),
		scratch_test(a_long_path_is_refused_and_not_cut),
		scratch_test(a_listing_is_sorted_and_keeps_odd_names),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
