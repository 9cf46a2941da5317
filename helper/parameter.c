/* SPDX-License-Identifier: MIT */
#include "helper/parameter.h"

#include "lib/common/text.h"

#define WORD_SEPARATORS " \t\r\n\"'"

static bool next_entry(const char **rest, char ret[static PARAMETER_MAX])
{
	size_t length;

	*rest += strspn(*rest, ",");
	length = strcspn(*rest, ",");
	text_format(ret, PARAMETER_MAX, "%.*s", (int)length, *rest);
	*rest += length;
	return length > 0;
}

static bool is_ours(const char *entry)
{
	const char *colon = strchr(entry, ':');

	return colon && text_after(colon + 1, OVERRIDE_FIRMWARE_PREFIX);
}

char *parameter_merge(const struct override_set *set, const char *other,
		      char buffer[static PARAMETER_MAX])
{
	char entry[PARAMETER_MAX];

	buffer[0] = '\0';
	for (const struct override *item = set->items; item < set->items + set->count; item++)
		if (item->record.edited)
			text_append(buffer, PARAMETER_MAX, ",",
				    TEXT_SET(entry, "%s:" OVERRIDE_FIRMWARE_FORMAT,
					     item->record.connector, item->id));
	while (next_entry(&other, entry))
		if (!is_ours(entry))
			text_append(buffer, PARAMETER_MAX, ",", entry);
	return buffer;
}

bool parameter_has_ours(const char *value)
{
	return strstr(value, ":" OVERRIDE_FIRMWARE_PREFIX);
}

/* The kernel takes an entry's connector as a prefix, and applies one without it to all. */
static bool applies_to(const char *entry, const char *connector)
{
	const char *colon = strchr(entry, ':');

	return !colon || strncmp(connector, entry, (size_t)(colon - entry)) == 0;
}

bool parameter_has_model(const char *value, const char *connector, const char *model)
{
	char entry[PARAMETER_MAX];

	while (next_entry(&value, entry))
		if (applies_to(entry, connector) &&
		    strstr(entry, TEXT(":" OVERRIDE_FIRMWARE_PREFIX "%s", model)))
			return true;
	return false;
}

bool parameter_find_foreign(const char *value, const char *connector,
			    char ret[static PARAMETER_MAX])
{
	while (next_entry(&value, ret))
		if (!is_ours(ret) && applies_to(ret, connector))
			return true;
	return false;
}

/* To the kernel, '-' and '_' in a parameter's name are the same. */
static const char *after_name(const char *word, const char *name)
{
	for (; *name; word++, name++)
		if (*word != *name && !(*word == '-' && *name == '_'))
			return NULL;
	return *word == '=' ? word + 1 : NULL;
}

bool parameter_find_in_line(const char *line, const char *name, char ret[static PARAMETER_MAX])
{
	bool found = false;

	while (*(line += strspn(line, WORD_SEPARATORS)) && *line != '#') {
		const char *value = after_name(line, name);

		if (value) {
			value += strspn(value, "\"'") > 0;
			text_format(ret, PARAMETER_MAX, "%.*s",
				    (int)strcspn(value, WORD_SEPARATORS), value);
			found = true;
		}
		line += strcspn(line, WORD_SEPARATORS);
	}
	return found;
}
