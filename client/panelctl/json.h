/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdio.h>

#include "lib/model/edid/edid.h"

/* Writes one document on one line. A key is NULL inside an array and for the document itself. */
struct json {
	FILE *out;
	unsigned depth;
	char closers[8]; /* the bracket that ends each open object or array */
	bool needs_comma;
};

void json_begin_object(struct json *json, const char *key);
void json_begin_array(struct json *json, const char *key);
void json_end(struct json *json);

/* Writes an object, whose keys the expressions add. */
#define JSON_OBJECT(json, key, ...) (json_begin_object(json, key), __VA_ARGS__, json_end(json))

void json_null(struct json *json, const char *key);
void json_bool(struct json *json, const char *key, bool value);
void json_integer(struct json *json, const char *key, long long value);
void json_real(struct json *json, const char *key, double value); /* to three decimals */
void json_string(struct json *json, const char *key, const char *text);
void json_strings(struct json *json, const char *key, const struct strlist *list);

/* These write null for 0, "" and 0-0, which stand for "none" on the bus and in an EDID. */
#define json_optional_integer(json, key, n)                                                        \
	((n) ? json_integer(json, key, n) : json_null(json, key))
#define json_optional_real(json, key, n) ((n) != 0 ? json_real(json, key, n) : json_null(json, key))
#define json_optional_string(json, key, s) (*(s) ? json_string(json, key, s) : json_null(json, key))
void json_optional_range(struct json *json, const char *key, struct hz_range range);
