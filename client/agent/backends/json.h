/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/*
 * Just enough JSON to look into a compositor's replies, in place. A value is a pointer to its
 * first character in a NUL-terminated text. NULL stands for absent or malformed, and is accepted
 * everywhere.
 */

const char *json_first(const char *array);
const char *json_next(const char *element);
const char *json_member(const char *object, const char *key);
/* The first object in an array that has this text under that key. */
const char *json_find(const char *array, const char *key, const char *text);
/* The text that follows an array or object. */
const char *json_after(const char *container);

bool json_is_true(const char *value);
bool json_is_false(const char *value);
bool json_equals(const char *value, const char *text);
double json_number(const char *value, double fallback);

/* Copies a string, cut to fit; a backslash only quotes. Anything else gives "". Returns buffer. */
char *json_string(const char *value, char *buffer, size_t size);
