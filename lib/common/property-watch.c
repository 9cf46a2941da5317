/* SPDX-License-Identifier: MIT */
#include "lib/common/property-watch.h"

#include "lib/common/log.h"
#include "lib/common/text.h"

static int on_value(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct property_watch *watch = userdata;
	const char *text = "";

	watch->number = 0;
	watch->call = sd_bus_slot_unref(watch->call);
	if (error)
		log_debug("No %s from %s: %s", watch->property->name, watch->property->service,
			  error->name);
	else if (sd_bus_message_read(reply, "v", "s", &text) < 0)
		(void)sd_bus_message_read(reply, "v", "i", &watch->number);
	watch->present = !error;
	TEXT_SET(watch->text, "%s", text);
	watch->changed(watch->userdata);
	return 0;
}

/* Every event leads here. If the service has left, the bus answers in its place. */
static void ask(struct property_watch *watch)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	const struct bus_property *property = watch->property;
	sd_bus *bus = sd_bus_slot_get_bus(watch->match);
	int r = sd_bus_message_new_method_call(bus, &message, property->service, property->path,
					       BUS_PROPERTIES, "Get");

	watch->call = sd_bus_slot_unref(watch->call);
	if (r >= 0)
		r = sd_bus_message_set_auto_start(message, 0);
	if (r >= 0)
		r = sd_bus_message_append(message, "ss", property->interface, property->name);
	if (r >= 0)
		r = sd_bus_call_async(bus, &watch->call, message, on_value, watch,
				      property->timeout_us);
	if (r < 0)
		log_warning_errno(r, "cannot ask %s for %s", property->service, property->name);
}

static int on_properties_changed(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	/* The broker checks the sender of a broadcast; a signal sent to us could be anyone's. */
	if (!sd_bus_message_get_destination(signal))
		ask(userdata);
	return 0;
}

static void on_owner_changed(const char *owner, void *userdata)
{
	ask(userdata);
}

void property_watch_enable(struct property_watch *watch, sd_bus *bus, bool enabled)
{
	int r;

	if (!enabled) {
		name_watch_stop(&watch->owner);
		watch->match = sd_bus_slot_unref(watch->match);
		watch->call = sd_bus_slot_unref(watch->call);
		watch->present = false;
		watch->text[0] = '\0';
	}
	if (!enabled || watch->match)
		return;
	r = name_watch_start(&watch->owner, bus, watch->property->service, on_owner_changed, watch);
	if (r >= 0)
		r = sd_bus_match_signal_async(
			bus, &watch->match, watch->property->service, watch->property->path,
			BUS_PROPERTIES, "PropertiesChanged", on_properties_changed, NULL, watch);
	if (r < 0)
		log_warning_errno(r, "cannot watch %s", watch->property->service);
	else
		ask(watch);
}
