/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "lib/common/text.h"

/* Following a name, and the connection itself, on either bus. */

#define BUS_DRIVER "org.freedesktop.DBus"
#define BUS_DRIVER_PATH "/org/freedesktop/DBus"
#define BUS_DRIVER_OWNER_MATCH(name)                                                               \
	"type='signal',sender='" BUS_DRIVER "',interface='" BUS_DRIVER "',"                        \
	"member='NameOwnerChanged',arg0='" name "'"

/* The new owner, "" for none, or NULL if a peer sent the signal: matches let those through. */
static inline const char *bus_driver_new_owner(sd_bus_message *signal)
{
	const char *sender = sd_bus_message_get_sender(signal), *owner;

	if (!sender || !streq(sender, BUS_DRIVER) ||
	    sd_bus_message_read(signal, "sss", NULL, NULL, &owner) <= 0)
		return NULL;
	return owner;
}

static inline int bus_driver_watch_connection(sd_bus *bus, sd_bus_message_handler_t on_closed,
					      void *userdata)
{
	return sd_bus_match_signal_async(bus, NULL, BUS_DRIVER ".Local", NULL, BUS_DRIVER ".Local",
					 "Disconnected", on_closed, NULL, userdata);
}
