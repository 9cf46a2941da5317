/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-bus.h>

/*
 * A property is read from the field that the daemon itself works with. Its getter puts the value
 * into a sink, which is either a reply or a hash. Changes are found by comparing that hash with the
 * last one, so no change can miss its signal.
 */
struct sink {
	sd_bus_message *reply; /* NULL when only the hash is wanted */
	const char *property;
	const void *field;
	uint64_t digest;
	int result;
	bool in_array;
};

/* Takes what sd_bus_message_append() does, except arrays and variants. */
void sink_put(struct sink *sink, const char *types, ...);

/* Makes the value an array of all that is put after this. */
void sink_open_array(struct sink *sink, const char *item_type);
void sink_put_strings(struct sink *sink, char *const *strings);
void sink_put_numbers(struct sink *sink, char type, const void *numbers, size_t size);
int sink_close(struct sink *sink);

#define DECLARE_GETTER(name)                                                                       \
	int name(sd_bus *bus, const char *path, const char *interface, const char *property,       \
		 sd_bus_message *reply, void *userdata, sd_bus_error *error)

/* Begins the definition of a getter, whose body has a sink and a field of this type. */
#define DEFINE_GETTER(name, type)                                                                  \
	DECLARE_GETTER(name);                                                                      \
	static void name##_into(struct sink *sink, __typeof__(type) const *field);                 \
	DECLARE_GETTER(name)                                                                       \
	{                                                                                          \
		struct sink *sink =                                                                \
			reply ? &(struct sink){ .reply = reply, .field = userdata } : userdata;    \
		sink->property = property;                                                         \
		name##_into(sink, sink->field);                                                    \
		return sink_close(sink);                                                           \
	}                                                                                          \
	static void name##_into(struct sink *sink, __typeof__(type) const *field)

/* For a field of this type. "d", "u" and a string by its pointer need no getter. */
DECLARE_GETTER(get_text);  /* char[] */
DECLARE_GETTER(get_bool);  /* bool */
DECLARE_GETTER(get_range); /* struct hz_range */
DECLARE_GETTER(get_rates); /* struct rate_list */
DECLARE_GETTER(get_sync);  /* enum sync_mode */

uint64_t property_digest(const sd_bus_vtable *property, const void *object);
