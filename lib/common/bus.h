/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

/* The bus's own name, which is also its interface, and its object. */
#define BUS_DRIVER "org.freedesktop.DBus"
#define BUS_DRIVER_PATH "/org/freedesktop/DBus"
#define BUS_PROPERTIES BUS_DRIVER ".Properties"

/*
 * Tells when a well-known bus name changes hands. It does not report who has the name at first.
 * The owner is a unique name such as ":1.42", or "" when the service has left.
 */
struct name_watch {
	void (*changed)(const char *owner, void *userdata);
	void *userdata;
	sd_bus_slot *slot;
};

/* A watch holds a reference to the bus until it is stopped. */
int name_watch_start(struct name_watch *watch, sd_bus *bus, const char *name,
		     void (*changed)(const char *owner, void *userdata), void *userdata);
void name_watch_stop(struct name_watch *watch);

/* Has a started watch also report who has the name now. The bus must not outlive the watch. */
int name_watch_ask(struct name_watch *watch, const char *name);

/* An entry to look for in a dictionary, and where sd_bus_message_read() is to put its value. */
struct bus_entry {
	const char *key, *type;
	void *value;
};

/* Reads an a{sv} into a table that ends with an empty row. Other keys and types are skipped. */
int bus_read_dictionary(sd_bus_message *message, const struct bus_entry *wanted);

/* Connects to the session bus, and serves it from the default loop. */
int bus_open_session(sd_bus **ret);

/* Calls on_left when the sender of message leaves the bus. Unref *ret also after a failure. */
int bus_track_sender(sd_bus_message *message, sd_bus_track **ret, sd_bus_track_handler_t on_left,
		     void *userdata);

/* Calls on_closed when the connection itself is lost. */
int bus_watch_connection(sd_bus *bus, sd_bus_message_handler_t on_closed, void *userdata);
