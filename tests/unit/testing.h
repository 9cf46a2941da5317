/* SPDX-License-Identifier: MIT */
#pragma once

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "lib/common/strlist.h"
#include "lib/common/text.h"

/* Macros, so that a failure names the test's line. */
#define assert_contains(text, part)                                                                \
	do {                                                                                       \
		if (!strstr(text, part))                                                           \
			fail_msg("\"%s\" does not contain \"%s\"", text, part);                    \
	} while (0)

/* cmocka 1.1 compares only floats. */
#define assert_near(value, expected, tolerance)                                                    \
	do {                                                                                       \
		if (!(fabs((double)(value) - (expected)) <= (tolerance)))                          \
			fail_msg("%s is %.9g, not %.9g", #value, (double)(value),                  \
				 (double)(expected));                                              \
	} while (0)
#define assert_double(value, expected) assert_near(value, expected, 1e-9)

/* The list has one item, which begins with place and contains cause. */
#define assert_one_problem(problems, place, cause)                                                 \
	do {                                                                                       \
		if ((problems)->count != 1 || !text_after((problems)->items[0], place) ||          \
		    !strstr((problems)->items[0], cause))                                          \
			fail_msg("expected only \"%s...%s\", got \"%s\"", place, cause,            \
				 JOINED(problems));                                                \
	} while (0)
#define assert_no_problem(problems) assert_string_equal(JOINED(problems), "")
#define JOINED(list) strlist_join(list, (char[4096]){ 0 }, 4096)

/* A string literal as data and size; it may hold NULs. */
#define BYTES(literal) literal, sizeof(literal) - 1

/* The same numbers in every run. Both bounds are included. */
uint32_t random_between(uint32_t min, uint32_t max);
double random_real(double min, double max);

/* The caller frees: prefix, count times part, suffix. */
char *repeated(const char *prefix, const char *part, size_t count, const char *suffix);

void append_line(char *text, size_t size, const char *format, ...) PRINTF(3, 4);

/* A file of the source tree: its path, and its content, which the caller frees. */
char *source_path(char ret[static PATH_MAX], const char *name);
char *read_source_file(const char *name);

/* A test that has an empty directory of its own as the working directory. */
#define scratch_test(test) cmocka_unit_test_setup_teardown(test, scratch_enter, scratch_leave)
int scratch_enter(void **state);
int scratch_leave(void **state);
void write_file(const char *path, const char *text);
