/* SPDX-License-Identifier: MIT */
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "lib/common/log.h"
#include "tests/unit/testing.h"

/* Logs a message of each level into fd, in the place of standard error. */
static void assert_logged(int fd, bool verbose, const char *expected)
{
	AUTO_CLOSE int usual = dup(STDERR_FILENO);
	char text[256] = "";
	int r;

	assert_int_equal(dup2(fd, STDERR_FILENO), STDERR_FILENO);
	log_open(verbose);
	log_debug("detail");
	log_info("found %s", "\x1b[2J\n<3>forged");
	log_warning("odd");
	r = log_error_errno(-EIO, "cannot write");
	assert_int_equal(dup2(usual, STDERR_FILENO), STDERR_FILENO);

	assert_int_equal(r, -EIO);
	assert_true(pread(fd, text, sizeof(text) - 1, 0) > 0);
	assert_string_equal(text, expected);
}

static void the_journal_gets_levels(void **state)
{
	AUTO_CLOSE int fd = memfd_create("journal", MFD_CLOEXEC);
	struct stat status;
	char stream[48];

	assert_int_equal(fstat(fd, &status), 0);
	TEXT_SET(stream, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
	assert_int_equal(setenv("JOURNAL_STREAM", stream, 1), 0);
	assert_logged(fd, true,
		      "<7>detail\n<6>found ?[2J?<3>forged\n<4>odd\n"
		      "<3>cannot write: Input/output error\n");
}

/* A terminal that was started by a user service inherits the variable. */
static void another_stream_gets_words(void **state)
{
	AUTO_CLOSE int fd = memfd_create("terminal", MFD_CLOEXEC);

	assert_int_equal(setenv("JOURNAL_STREAM", "0:0", 1), 0);
	assert_logged(fd, false,
		      "found ?[2J?<3>forged\nwarning: odd\n"
		      "error: cannot write: Input/output error\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_journal_gets_levels),
		cmocka_unit_test(another_stream_gets_words),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
