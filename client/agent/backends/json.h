/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/*
 * Just enough JSON to look into sway's replies, in place. A value is a pointer to its first
 * character in a NUL-terminated text. NULL stands for absent or malformed, and is accepted
 * everywhere.
 */

const char *json_first(const char *array);
const char *json_next(const char *element);
const char *json_member(const char *object, const char *key);

bool json_is_true(const char *value);

/* Copies a string, cut to fit; a backslash only quotes. Anything else gives "". Returns buffer. */
char *json_string(const char *value, char *buffer, size_t size);
