/* SPDX-License-Identifier: MIT */
#include "lib/common/name-watch.h"

#include "lib/common/text.h"

static int on_owner_changed(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	const char *sender = sd_bus_message_get_sender(signal), *owner;
	struct name_watch *watch = userdata;

	/* Anyone can send us a signal directly, and sd-bus lets it match a well-known sender. */
	if (sender && streq(sender, BUS_DRIVER) &&
	    sd_bus_message_read(signal, "sss", NULL, NULL, &owner) > 0)
		watch->changed(owner, watch->userdata);
	return 0;
}

int name_watch_start(struct name_watch *watch, sd_bus *bus, const char *name)
{
	char rule[MESSAGE_MAX];

	name_watch_stop(watch);
	TEXT_SET(rule,
		 "type='signal',sender='" BUS_DRIVER "',interface='" BUS_DRIVER
		 "',member='NameOwnerChanged',arg0='%s'",
		 name);
	return sd_bus_add_match_async(bus, &watch->slot, rule, on_owner_changed, NULL, watch);
}

void name_watch_stop(struct name_watch *watch)
{
	watch->slot = sd_bus_slot_unref(watch->slot);
}

int bus_watch_connection(sd_bus *bus, sd_bus_message_handler_t on_closed, void *userdata)
{
	return sd_bus_match_signal_async(bus, NULL, BUS_DRIVER ".Local", NULL, BUS_DRIVER ".Local",
					 "Disconnected", on_closed, NULL, userdata);
}
