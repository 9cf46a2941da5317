/* SPDX-License-Identifier: MIT */
#include "daemon/system/upower.h"

#include <errno.h>

#include "daemon/system/property-watch.h"

struct upower_watch {
	void (*handler)(void *userdata);
	void *userdata;
	struct property_watch percentage;
	bool running;
};

static void on_percentage(sd_bus_message *value, void *userdata)
{
	struct upower_watch *watch = userdata;

	watch->running = value != NULL;
	watch->handler(watch->userdata);
}

bool upower_is_running(const struct upower_watch *watch)
{
	return watch->running;
}

int upower_watch_new(sd_bus *bus, void (*handler)(void *userdata), void *userdata,
		     struct upower_watch **ret)
{
	CLEANUP(upower_watch_freep) struct upower_watch *watch = calloc(1, sizeof(*watch));
	int r;

	if (!watch)
		return -ENOMEM;
	*watch = (struct upower_watch){
		.handler = handler,
		.userdata = userdata,
		.percentage = { .service = "org.freedesktop.UPower",
				.path = "/org/freedesktop/UPower/devices/DisplayDevice",
				.interface = "org.freedesktop.UPower.Device",
				.property = "Percentage",
				.changed = on_percentage,
				.userdata = watch },
	};
	r = property_watch_start(&watch->percentage, bus);
	if (r >= 0)
		*ret = TAKE_PTR(watch);
	return r;
}

void upower_watch_free(struct upower_watch *watch)
{
	if (watch)
		property_watch_stop(&watch->percentage);
	free(watch);
}
