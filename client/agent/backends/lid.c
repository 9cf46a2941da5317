/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/lid.h"

#include "lib/common/bus.h"

#define LID_MATCH                                                                                  \
	"type='signal',sender='org.freedesktop.UPower',path='/org/freedesktop/UPower',"            \
	"interface='org.freedesktop.DBus.Properties',member='PropertiesChanged'"

static int on_properties_changed(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	struct lid *lid = userdata;
	int closed = -1;

	/* The bus checks the sender of a broadcast only. Anyone can send us a signal directly. */
	if (!sd_bus_message_get_destination(signal) && sd_bus_message_skip(signal, "s") >= 0)
		(void)bus_read_dictionary(
			signal, (struct bus_entry[]){ { "LidIsClosed", "b", &closed }, { 0 } });
	lid->moved |= closed >= 0;
	return 0;
}

int lid_watch(struct lid *lid)
{
	int r = sd_bus_open_system(&lid->bus);

	/* The priority lets us hear of the lid before we hear what the desktop did about it. */
	if (r >= 0)
		r = sd_bus_attach_event(lid->bus, NULL, SD_EVENT_PRIORITY_IMPORTANT);
	if (r >= 0)
		r = sd_bus_add_match_async(lid->bus, NULL, LID_MATCH, on_properties_changed, NULL,
					   lid);
	return r;
}

void lid_clear(struct lid *lid)
{
	lid->bus = sd_bus_close_unref(lid->bus);
}
