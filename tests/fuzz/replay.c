/* SPDX-License-Identifier: MIT */

/* Stands in for libFuzzer: runs a target once on each file of some directories, and prints TAP. */
#include <glob.h>
#include <string.h>

#include "lib/common/file.h"
#include "tests/fuzz/fuzz.h"

#define INPUT_MAX ((size_t)1024 * 1024)

static void replay(const char *path)
{
	AUTO_FREE char *content = NULL;
	AUTO_FREE uint8_t *exact = NULL;
	size_t size = 0;

	REQUIRE(file_read(path, INPUT_MAX, &content, &size, NULL) >= 0);
	/* No spare bytes at the end, so that ASan sees a read past it. */
	exact = malloc(size);
	REQUIRE(exact);
	LLVMFuzzerTestOneInput(memcpy(exact, content, size), size);
}

int main(int argc, char *argv[])
{
	CLEANUP(globfree) glob_t inputs = { 0 };

	for (int i = 1; i < argc; i++) {
		char pattern[PATH_MAX];

		REQUIRE(path_join(pattern, argv[i], "*") >= 0);
		(void)glob(pattern, i > 1 ? GLOB_APPEND : 0, NULL, &inputs);
	}
	REQUIRE(inputs.gl_pathc > 0);

	printf("1..%zu\n", inputs.gl_pathc);
	for (size_t i = 0; i < inputs.gl_pathc; i++) {
		fflush(stdout);
		replay(inputs.gl_pathv[i]);
		printf("ok %zu - %s\n", i + 1, inputs.gl_pathv[i]);
	}
	return 0;
}
