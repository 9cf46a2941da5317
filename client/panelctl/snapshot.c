/* SPDX-License-Identifier: MIT */
#include "client/panelctl/snapshot.h"

#include "lib/common/text.h"

const struct property *property_of(const struct snapshot *snapshot, const char *name)
{
	static const struct property missing;

	for (size_t i = 0; i < snapshot->count; i++)
		if (streq(snapshot->items[i].name, name))
			return &snapshot->items[i];
	return &missing;
}

const char *text_of(const struct snapshot *snapshot, const char *name)
{
	const struct strlist *texts = texts_of(snapshot, name);

	return texts->count > 0 ? texts->items[0] : "";
}

char *const *row_at(const struct snapshot *snapshot, const char *name, size_t width, size_t index)
{
	const struct strlist *texts = texts_of(snapshot, name);

	return index < texts->count / width ? texts->items + index * width : NULL;
}

static const char *look_up(const struct snapshot *snapshot, const char *name, const char *key)
{
	char *const *row;

	for (size_t i = 0; (row = row_at(snapshot, name, 2, i)); i++)
		if (streq(row[0], key))
			return row[1];
	return "";
}

bool feature_named(const struct snapshot *snapshot, const char *name, struct feature *ret)
{
	const char *state = look_up(snapshot, "States", name);

	*ret = (struct feature){ name, look_up(snapshot, "Sources", name),
				 look_up(snapshot, "Obstacles", name), *state, streq(state, "on") };
	return ret->reachable || *ret->obstacle;
}

bool feature_at(const struct snapshot *snapshot, size_t index, struct feature *ret)
{
	size_t n_reachable = texts_of(snapshot, "States")->count / 2;
	char *const *row = index < n_reachable
				   ? row_at(snapshot, "States", 2, index)
				   : row_at(snapshot, "Obstacles", 2, index - n_reachable);

	return row && feature_named(snapshot, row[0], ret);
}

bool reason_at(const struct snapshot *snapshot, size_t index, struct reason *ret)
{
	char *const *row = row_at(snapshot, "Reasons", 4, index);

	if (row)
		*ret = (struct reason){ row[0], row[1], row[2], streq(row[3], "on") };
	return row;
}

int strlist_read(struct strlist *list, sd_bus_message *message)
{
	const char *contents = NULL, *text = "";
	char type = 0;
	int on = 0, r = sd_bus_message_peek_type(message, &type, &contents);

	if (r <= 0)
		return r;
	if (contents) {
		r = sd_bus_message_enter_container(message, type, contents);
		while (r > 0)
			r = strlist_read(list, message);
		return r < 0 ? r : sd_bus_message_exit_container(message);
	}
	if (type != 's' && type != 'b')
		return sd_bus_message_skip(message, NULL);

	r = sd_bus_message_read_basic(message, type, type == 'b' ? (void *)&on : &text);
	if (r > 0 && strlist_add(list, "%s", type == 'b' ? on_off(on) : text) < 0)
		return -ENOMEM;
	return r;
}

static int read_array(struct property *property, char type, sd_bus_message *message)
{
	const void *data;
	size_t size;
	int r = sd_bus_message_read_array(message, type, &data, &size);

	if (r < 0 || size == 0)
		return r;
	if (type == 'd') {
		property->rates.count = MIN(size / sizeof(double), RATES_MAX);
		memcpy(property->rates.hz, data, property->rates.count * sizeof(double));
		return 0;
	}
	property->bytes = malloc(size);
	if (!property->bytes)
		return -ENOMEM;
	memcpy(property->bytes, data, size);
	property->n_bytes = size;
	return 0;
}

static int read_value(struct property *property, const char *type, sd_bus_message *message)
{
	uint64_t wide = 0;
	int32_t whole = 0;
	int r;

	if (streq(type, "ad") || streq(type, "ay"))
		return read_array(property, type[1], message);
	if (streq(type, "(uu)"))
		return sd_bus_message_read(message, type, &property->range.min,
					   &property->range.max);
	if (streq(type, "d"))
		return sd_bus_message_read(message, type, &property->number);
	if (streq(type, "t")) {
		r = sd_bus_message_read(message, type, &wide);
		property->number = (double)wide;
		return r;
	}
	if (!strchr("biu", type[0]))
		return strlist_read(&property->texts, message);

	r = sd_bus_message_read(message, type, &whole);
	property->number = type[0] == 'u' ? (double)(uint32_t)whole : whole;
	return r;
}

static void property_clear(struct property *property)
{
	strlist_clear(&property->texts);
	free(property->bytes);
	*property = (struct property){ 0 };
}

static int read_property(struct snapshot *snapshot, const char *name, sd_bus_message *message)
{
	struct property *items = reallocarray(snapshot->items, snapshot->count + 1, sizeof(*items));
	const char *type = "";
	size_t i = 0;
	int r;

	if (!items)
		return -ENOMEM;
	snapshot->items = items;
	while (i < snapshot->count && !streq(items[i].name, name))
		i++;
	if (i < snapshot->count)
		property_clear(&items[i]);
	else
		items[snapshot->count++] = (struct property){ 0 };
	TEXT_SET(items[i].name, "%s", name);

	r = sd_bus_message_peek_type(message, NULL, &type);
	if (r >= 0)
		r = sd_bus_message_enter_container(message, 'v', type);
	if (r >= 0)
		r = read_value(&items[i], type, message);
	return r < 0 ? r : sd_bus_message_exit_container(message);
}

static int read_entries(struct snapshot *snapshot, sd_bus_message *message, bool are_interfaces)
{
	const char *entry = are_interfaces ? "sa{sv}" : "sv";
	int r = sd_bus_message_enter_container(message, 'a', NULL);

	while (r >= 0 && (r = sd_bus_message_enter_container(message, 'e', entry)) > 0) {
		const char *name = "";

		r = sd_bus_message_read(message, "s", &name);
		if (r >= 0)
			r = are_interfaces ? read_entries(snapshot, message, false)
					   : read_property(snapshot, name, message);
		if (r >= 0)
			r = sd_bus_message_exit_container(message);
	}
	return r < 0 ? r : sd_bus_message_exit_container(message);
}

int snapshot_read(struct snapshot *snapshot, sd_bus_message *message)
{
	return read_entries(snapshot, message, false);
}

int snapshot_read_interfaces(struct snapshot *snapshot, sd_bus_message *message)
{
	return read_entries(snapshot, message, true);
}

void snapshot_clear(struct snapshot *snapshot)
{
	for (size_t i = 0; i < snapshot->count; i++)
		property_clear(&snapshot->items[i]);
	free(snapshot->items);
	*snapshot = (struct snapshot){ 0 };
}
