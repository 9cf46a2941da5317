/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>
#include <systemd/sd-bus.h>

/*
 * A property is read from the field that the daemon itself works with. Changes are found by
 * comparing a hash of each field with the last one, so no change can miss its signal.
 */
#define DECLARE_GETTER(name)                                                                       \
	int name(sd_bus *bus, const char *path, const char *interface, const char *property,       \
		 sd_bus_message *reply, void *field, sd_bus_error *error)

/* For a field of this type. "d", "u" and a string by its pointer need no getter. */
DECLARE_GETTER(get_text);	  /* char[] */
DECLARE_GETTER(get_bool);	  /* bool */
DECLARE_GETTER(get_range);	  /* struct hz_range */
DECLARE_GETTER(get_rates);	  /* struct rate_list */
DECLARE_GETTER(get_sync);	  /* enum sync_mode */
DECLARE_GETTER(get_edid_part);	  /* struct edid *; the part goes by the property's name */
DECLARE_GETTER(get_feature_map);  /* struct features; likewise */
DECLARE_GETTER(get_manager_part); /* struct manager *; likewise */

uint64_t property_digest(const sd_bus_vtable *property, const void *object);
