/* SPDX-License-Identifier: MIT */
#include "tests/unit/testing.h"

#include <ftw.h>
#include <stdio.h>

#include "lib/common/file.h"

double random_real(double min, double max)
{
	static unsigned short seed[3] = { 2560, 1600, 165 };

	return min + erand48(seed) * (max - min);
}

uint32_t random_between(uint32_t min, uint32_t max)
{
	return (uint32_t)random_real(min, max + 1.0);
}

char *repeated(const char *prefix, const char *part, size_t count, const char *suffix)
{
	char *text = malloc(strlen(prefix) + count * strlen(part) + strlen(suffix) + 1), *end;

	assert_non_null(text);
	end = stpcpy(text, prefix);
	for (size_t i = 0; i < count; i++)
		end = stpcpy(end, part);
	stpcpy(end, suffix);
	return text;
}

void append_line(char *text, size_t size, const char *format, ...)
{
	size_t used = strlen(text);
	va_list args;

	va_start(args, format);
	used += strlen(text_vformat(text + used, size - used, format, args));
	va_end(args);
	assert_true(used + 2 <= size);
	memcpy(text + used, "\n", 2);
}

char *source_path(char ret[static PATH_MAX], const char *name)
{
	const char *root = getenv("PANELD_SOURCE_DIR");

	assert_int_equal(path_join(ret, root ? root : ".", name), 0);
	return ret;
}

char *read_source_file(const char *name)
{
	char path[PATH_MAX], *content = NULL;
	struct error error;
	size_t size;

	if (file_read(source_path(path, name), SIZE_MAX, &content, &size, &error) < 0)
		fail_msg("%s", error.message);
	return content;
}

static char scratch[PATH_MAX], before_scratch[PATH_MAX];

int scratch_enter(void **state)
{
	const char *parent = getenv("TMPDIR");

	if (path_join(scratch, parent ? parent : "/tmp", "paneld-test-XXXXXX") < 0 ||
	    !getcwd(before_scratch, sizeof(before_scratch)) || !mkdtemp(scratch))
		return -1;
	return chdir(scratch);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	return remove(path);
}

int scratch_leave(void **state)
{
	if (chdir(before_scratch) < 0)
		return -1;
	return nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void write_file(const char *path, const char *text)
{
	FILE *file = fopen(path, "we");

	assert_non_null(file);
	assert_true(fputs(text, file) >= 0);
	assert_int_equal(fclose(file), 0);
}
