/* SPDX-License-Identifier: MIT */
#include "client/panelctl/json.h"

#include <math.h>

#include "lib/common/text.h"

static void write_quoted(FILE *out, const char *text)
{
	char copy[2 * MESSAGE_MAX];

	/* Sanitized text is valid UTF-8 without control characters. */
	fputc('"', out);
	for (const char *at = TEXT_SET(copy, "%s", text); *at; at++) {
		if (*at == '"' || *at == '\\')
			fputc('\\', out);
		fputc(*at, out);
	}
	fputc('"', out);
}

static void begin_value(struct json *json, const char *key)
{
	if (json->needs_comma)
		fputs(", ", json->out);
	if (key) {
		write_quoted(json->out, key);
		fputs(": ", json->out);
	}
	json->needs_comma = true;
}

static void begin_container(struct json *json, const char *key, const char *brackets)
{
	begin_value(json, key);
	fputc(brackets[0], json->out);
	json->closers[json->depth++] = brackets[1];
	json->needs_comma = false;
}

void json_begin_object(struct json *json, const char *key)
{
	begin_container(json, key, "{}");
}

void json_begin_array(struct json *json, const char *key)
{
	begin_container(json, key, "[]");
}

void json_end(struct json *json)
{
	fputc(json->closers[--json->depth], json->out);
	json->needs_comma = json->depth > 0;
	if (json->depth == 0)
		fputc('\n', json->out);
}

void json_null(struct json *json, const char *key)
{
	begin_value(json, key);
	fputs("null", json->out);
}

void json_bool(struct json *json, const char *key, bool value)
{
	begin_value(json, key);
	fputs(value ? "true" : "false", json->out);
}

void json_integer(struct json *json, const char *key, long long value)
{
	begin_value(json, key);
	fprintf(json->out, "%lld", value);
}

void json_real(struct json *json, const char *key, double value)
{
	char text[MESSAGE_MAX];
	size_t length;

	if (!isfinite(value)) {
		json_null(json, key);
		return;
	}

	/* One decimal stays, so that a key has one type for readers that tell 60 from 60.0. */
	length = strlen(TEXT_SET(text, "%.3f", value));
	while (text[length - 1] == '0' && text[length - 2] != '.')
		text[--length] = '\0';
	begin_value(json, key);
	fputs(text, json->out);
}

void json_string(struct json *json, const char *key, const char *text)
{
	begin_value(json, key);
	write_quoted(json->out, text);
}

void json_strings(struct json *json, const char *key, const struct strlist *list)
{
	json_begin_array(json, key);
	for (size_t i = 0; i < list->count; i++)
		json_string(json, NULL, list->items[i]);
	json_end(json);
}

void json_optional_range(struct json *json, const char *key, struct hz_range range)
{
	if (range.min == 0 && range.max == 0) {
		json_null(json, key);
		return;
	}
	json_begin_array(json, key);
	json_integer(json, NULL, range.min);
	json_integer(json, NULL, range.max);
	json_end(json);
}
