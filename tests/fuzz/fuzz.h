/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "lib/common/strlist.h"

/* Each target defines this. libFuzzer calls it, and so does replay.c. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Like assert(), but NDEBUG does not remove it. */
#define REQUIRE(condition)                                                                         \
	((condition) ? (void)0 : invariant_broken(__FILE__, __LINE__, #condition))

_Noreturn void invariant_broken(const char *file, int line, const char *condition);

/* UTF-8 without control characters, by the C library's decoder and not by ours. */
bool is_printable(const char *text);

bool strlist_equal(const struct strlist *a, const struct strlist *b);

/* A reader's result and problems agree, and each problem is printable and begins with path. */
void require_reported(int result, const struct strlist *problems, const char *path);

/*
 * ASCII text as Notepad's "Unicode" saves it: UTF-16 with a byte-order mark and CRLF. NULL for
 * other input, which has no such twin.
 */
uint8_t *as_notepad_saves(const uint8_t *data, size_t size, size_t *ret_size);
