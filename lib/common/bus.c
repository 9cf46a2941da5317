/* SPDX-License-Identifier: MIT */
#include "lib/common/bus.h"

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

int name_watch_start(struct name_watch *watch, sd_bus *bus, const char *name,
		     void (*changed)(const char *owner, void *userdata), void *userdata)
{
	char rule[MESSAGE_MAX];

	name_watch_stop(watch);
	*watch = (struct name_watch){ changed, userdata, NULL };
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

static int on_first_owner(sd_bus_message *reply, void *userdata, sd_bus_error *error)
{
	struct name_watch *watch = userdata;
	const char *owner = "";

	if (!sd_bus_message_is_method_error(reply, NULL))
		(void)sd_bus_message_read(reply, "s", &owner);
	watch->changed(owner, watch->userdata);
	return 0;
}

int name_watch_ask(struct name_watch *watch, const char *name)
{
	return sd_bus_call_method_async(sd_bus_slot_get_bus(watch->slot), NULL, BUS_DRIVER,
					BUS_DRIVER_PATH, BUS_DRIVER, "GetNameOwner", on_first_owner,
					watch, "s", name);
}

static int read_entry(sd_bus_message *message, const struct bus_entry *wanted)
{
	const char *key, *type;
	int r;

	r = sd_bus_message_read(message, "s", &key);
	if (r >= 0)
		r = sd_bus_message_peek_type(message, NULL, &type);
	if (r < 0)
		return r;
	for (; wanted->key; wanted++)
		if (streq(key, wanted->key) && streq(type, wanted->type))
			return sd_bus_message_read(message, "v", type, wanted->value);
	return sd_bus_message_skip(message, "v");
}

int bus_read_dictionary(sd_bus_message *message, const struct bus_entry *wanted)
{
	int r = sd_bus_message_enter_container(message, 'a', "{sv}");

	while (r >= 0 && (r = sd_bus_message_enter_container(message, 'e', "sv")) > 0) {
		r = read_entry(message, wanted);
		if (r >= 0)
			r = sd_bus_message_exit_container(message);
	}
	return r < 0 ? r : sd_bus_message_exit_container(message);
}

int bus_open_session(sd_bus **ret)
{
	int r = sd_bus_open_user(ret);

	return r < 0 ? r : sd_bus_attach_event(*ret, NULL, SD_EVENT_PRIORITY_NORMAL);
}

int bus_track_sender(sd_bus_message *message, sd_bus_track **ret, sd_bus_track_handler_t on_left,
		     void *userdata)
{
	int r = sd_bus_track_new(sd_bus_message_get_bus(message), ret, on_left, userdata);

	return r < 0 ? r : sd_bus_track_add_sender(*ret, message);
}

int bus_watch_connection(sd_bus *bus, sd_bus_message_handler_t on_closed, void *userdata)
{
	return sd_bus_match_signal_async(bus, NULL, BUS_DRIVER ".Local", NULL, BUS_DRIVER ".Local",
					 "Disconnected", on_closed, NULL, userdata);
}
