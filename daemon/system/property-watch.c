/* SPDX-License-Identifier: MIT */
#include "daemon/system/property-watch.h"

#include "lib/common/log.h"
#include "lib/common/macros.h"

#define PROPERTIES BUS_DRIVER ".Properties"

static int on_value(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct property_watch *watch = userdata;

	watch->call = sd_bus_slot_unref(watch->call);
	if (error)
		log_debug("No %s from %s: %s", watch->property, watch->service, error->name);
	watch->changed(error ? NULL : reply, watch->userdata);
	return 0;
}

/* Every event leads here. If the service has left, the bus answers in its place. */
static int ask(struct property_watch *watch)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	sd_bus *bus = sd_bus_slot_get_bus(watch->match);
	int r = sd_bus_message_new_method_call(bus, &message, watch->service, watch->path,
					       PROPERTIES, "Get");

	watch->call = sd_bus_slot_unref(watch->call);
	if (r >= 0)
		r = sd_bus_message_set_auto_start(message, 0);
	if (r >= 0)
		r = sd_bus_message_append(message, "ss", watch->interface, watch->property);
	if (r >= 0)
		r = sd_bus_call_async(bus, &watch->call, message, on_value, watch, 0);
	if (r < 0)
		log_warning_errno(r, "cannot ask %s for %s", watch->service, watch->property);
	return r;
}

static int on_properties_changed(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	/* The broker checks the sender of a broadcast; a signal sent to us could be anyone's. */
	if (!sd_bus_message_get_destination(signal))
		(void)ask(userdata);
	return 0;
}

static void on_owner_changed(const char *owner, void *userdata)
{
	(void)ask(userdata);
}

int property_watch_start(struct property_watch *watch, sd_bus *bus)
{
	int r;

	watch->owner = (struct name_watch){ .changed = on_owner_changed, .userdata = watch };
	r = name_watch_start(&watch->owner, bus, watch->service);
	if (r >= 0)
		r = sd_bus_match_signal_async(bus, &watch->match, watch->service, watch->path,
					      PROPERTIES, "PropertiesChanged",
					      on_properties_changed, NULL, watch);
	return r < 0 ? r : ask(watch);
}

void property_watch_stop(struct property_watch *watch)
{
	name_watch_stop(&watch->owner);
	watch->match = sd_bus_slot_unref(watch->match);
	watch->call = sd_bus_slot_unref(watch->call);
}
