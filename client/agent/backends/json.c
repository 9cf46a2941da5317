/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/json.h"

#include <math.h>

#include "lib/common/text.h"

static const char *skip_space(const char *text)
{
	return text + strspn(text, " \t\r\n");
}

/* What follows a mark such as ':', or NULL if the mark is not next. */
static const char *skip_mark(const char *text, char mark)
{
	if (!text)
		return NULL;
	text = skip_space(text);
	return *text == mark ? skip_space(text + 1) : NULL;
}

static const char *skip_string(const char *text)
{
	for (text++; *text != '"'; text++) {
		if (*text == '\\')
			text++;
		if (*text == '\0')
			return NULL;
	}
	return text + 1;
}

/* Counts brackets, so depth costs no stack. */
const char *json_after(const char *container)
{
	const char *text = container;
	size_t depth = 0;

	while (text && *text) {
		if (*text == '[' || *text == '{')
			depth++;
		else if ((*text == ']' || *text == '}') && depth-- <= 1)
			return text + 1;
		text = *text == '"' ? skip_string(text) : text + 1;
	}
	return NULL;
}

static const char *skip_value(const char *text)
{
	if (!text)
		return NULL;
	if (*text == '[' || *text == '{')
		return json_after(text);
	return *text == '"' ? skip_string(text) : text + strcspn(text, ",]}");
}

const char *json_first(const char *array)
{
	const char *element = skip_mark(array, '[');

	return element && *element != ']' ? element : NULL;
}

const char *json_next(const char *element)
{
	return skip_mark(skip_value(element), ',');
}

const char *json_member(const char *object, const char *key)
{
	const char *name = skip_mark(object, '{');

	while (name && *name == '"') {
		const char *value = skip_mark(skip_string(name), ':');

		if (json_equals(name, key))
			return value;
		name = json_next(value);
	}
	return NULL;
}

const char *json_find(const char *array, const char *key, const char *text)
{
	const char *object = json_first(array);

	while (object && !json_equals(json_member(object, key), text))
		object = json_next(object);
	return object;
}

bool json_is_true(const char *value)
{
	return value && text_after(value, "true");
}

bool json_is_false(const char *value)
{
	return value && text_after(value, "false");
}

bool json_equals(const char *value, const char *text)
{
	const char *rest = value && *value == '"' ? text_after(value + 1, text) : NULL;

	return rest && *rest == '"';
}

double json_number(const char *value, double fallback)
{
	char *end = NULL;
	double number = value ? strtod(value, &end) : 0;

	return end != value && isfinite(number) ? number : fallback;
}

char *json_string(const char *value, char *buffer, size_t size)
{
	const char *end = value && *value == '"' ? skip_string(value) : NULL;
	size_t length = 0;

	for (const char *next = end ? value + 1 : NULL; end && next < end - 1; next++) {
		if (*next == '\\')
			next++;
		if (length + 1 < size)
			buffer[length++] = *next;
	}
	buffer[length] = '\0';
	return buffer;
}
