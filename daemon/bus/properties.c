/* SPDX-License-Identifier: MIT */
#include "daemon/bus/properties.h"

#include "daemon/manager.h"
#include "lib/common/hash.h"

void sink_put(struct sink *sink, const char *types, ...)
{
	va_list values;

	va_start(values, types);
	if (sink->reply && sink->result >= 0)
		sink->result = sd_bus_message_appendv(sink->reply, types, values);
	for (const char *type = types; !sink->reply && *type; type++) {
		if (*type == 's' || *type == 'o')
			sink->digest = hash_text(sink->digest, va_arg(values, const char *));
		else if (*type == 'd')
			sink->digest = hash_bytes(sink->digest, &(double){ va_arg(values, double) },
						  sizeof(double));
		else if (*type == 't' || *type == 'x')
			sink->digest = hash_number(sink->digest, va_arg(values, uint64_t));
		else if (!strchr("(){}", *type))
			sink->digest = hash_number(sink->digest, va_arg(values, unsigned));
	}
	va_end(values);
}

void sink_open_array(struct sink *sink, const char *item_type)
{
	sink->in_array = sink->reply;
	if (sink->reply)
		sink->result = sd_bus_message_open_container(sink->reply, 'a', item_type);
}

void sink_put_strings(struct sink *sink, char *const *strings)
{
	for (; strings && *strings; strings++)
		sink_put(sink, "s", *strings);
}

void sink_put_numbers(struct sink *sink, char type, const void *numbers, size_t size)
{
	if (sink->reply)
		sink->result = sd_bus_message_append_array(sink->reply, type, numbers, size);
	else
		sink->digest = hash_bytes(sink->digest, numbers, size);
}

int sink_close(struct sink *sink)
{
	return sink->in_array && sink->result >= 0 ? sd_bus_message_close_container(sink->reply)
						   : sink->result;
}

DEFINE_GETTER(get_text, char)
{
	sink_put(sink, "s", field);
}

DEFINE_GETTER(get_bool, bool)
{
	sink_put(sink, "b", *field);
}

DEFINE_GETTER(get_range, struct hz_range)
{
	sink_put(sink, "(uu)", field->min, field->max);
}

DEFINE_GETTER(get_rates, struct rate_list)
{
	sink_put_numbers(sink, 'd', field->hz, field->count * sizeof(double));
}

/* AdaptiveSync counts the automatic kind as on, and AdaptiveSyncMode tells them apart. */
DEFINE_GETTER(get_sync, enum sync_mode)
{
	bool as_on = *field == SYNC_AUTO && streq(sink->property, "AdaptiveSync");

	sink_put(sink, "s", sync_mode_name(as_on ? SYNC_ON : *field));
}

uint64_t property_digest(const sd_bus_vtable *property, const void *object)
{
	struct sink sink = { .field = (const char *)object + property->x.property.offset,
			     .digest = HASH_START };
	char type = property->x.property.signature[0];

	if (property->x.property.get)
		(void)property->x.property.get(NULL, NULL, NULL, property->x.property.member, NULL,
					       &sink, NULL);
	else if (type == 's')
		sink_put(&sink, "s", *(const char *const *)sink.field);
	else
		sink_put_numbers(&sink, type, sink.field,
				 strchr("dtx", type) ? sizeof(uint64_t) : sizeof(uint32_t));
	return sink.digest;
}
