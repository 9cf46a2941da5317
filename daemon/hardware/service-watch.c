/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/service-watch.h"

#include "lib/common/text.h"

#define BROKER "org.freedesktop.DBus"

static int on_owner_changed(sd_bus_message *message, void *userdata, sd_bus_error *error)
{
	const char *sender = sd_bus_message_get_sender(message), *owner;
	struct service_watch *watch = userdata;

	/* Anyone can send us a signal directly, and sd-bus lets it match a well-known sender. */
	if (sender && streq(sender, BROKER) &&
	    sd_bus_message_read(message, "sss", NULL, NULL, &owner) >= 0)
		watch->changed(owner[0] != '\0', watch->userdata);
	return 0;
}

int service_watch_start(struct service_watch *watch, sd_bus *bus, const char *name)
{
	char rule[MESSAGE_MAX];

	TEXT_SET(rule,
		 "type='signal',sender='" BROKER "',interface='" BROKER
		 "',member='NameOwnerChanged',arg0='%s'",
		 name);
	return sd_bus_add_match_async(bus, &watch->slot, rule, on_owner_changed, NULL, watch);
}

void service_watch_stop(struct service_watch *watch)
{
	watch->slot = sd_bus_slot_unref(watch->slot);
}
