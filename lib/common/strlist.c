/* SPDX-License-Identifier: MIT */
#include "lib/common/strlist.h"

#include "lib/common/text.h"

int strlist_add(struct strlist *list, const char *format, ...)
{
	char text[MESSAGE_MAX];

	TEXT_SET_FROM_ARGUMENTS(text, format);
	return strlist_add_exact(list, text);
}

int strlist_add_exact(struct strlist *list, const char *text)
{
	char **items = reallocarray(list->items, list->count + 2, sizeof(*items));

	if (!items)
		return -ENOMEM;
	list->items = items;
	items[list->count] = strdup(text);
	if (!items[list->count])
		return -ENOMEM;
	items[++list->count] = NULL;
	return 0;
}

bool strlist_contains(const struct strlist *list, const char *text)
{
	for (size_t i = 0; i < list->count; i++)
		if (streq(list->items[i], text))
			return true;
	return false;
}

char *strlist_join(const struct strlist *list, char *buffer, size_t size)
{
	buffer[0] = '\0';
	for (size_t i = 0; i < list->count; i++)
		text_append(buffer, size, ", ", list->items[i]);
	return buffer;
}

void strlist_clear(struct strlist *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->items[i]);
	free(list->items);
	*list = (struct strlist){ 0 };
}
