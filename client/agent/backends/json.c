/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/json.h"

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

/* Stops at the mark that ends the value. Counts brackets, so depth costs no stack. */
static const char *skip_value(const char *text)
{
	size_t depth = 0;

	while (text && *text) {
		if (depth == 0 && strchr(",:]}", *text))
			return text;
		if (*text == '[' || *text == '{')
			depth++;
		else if (*text == ']' || *text == '}')
			depth--;
		text = *text == '"' ? skip_string(text) : text + 1;
	}
	return NULL;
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
		const char *rest = text_after(name + 1, key);

		if (rest && *rest == '"')
			return value;
		name = json_next(value);
	}
	return NULL;
}

bool json_is_true(const char *value)
{
	return value && text_after(value, "true");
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
