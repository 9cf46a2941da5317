/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/desktop.h"
#include "daemon/bus/interfaces.h"

/* A session that is no longer the active one may still end its own temporary level. */
static int check_level(struct call *call)
{
	double level;
	int r = sd_bus_message_read(call->message, "d", &level);

	if (r >= 0 && level < 0)
		call->action = NULL;
	return MIN(r, 0);
}

DEFINE_METHOD(set_temporary_level, .setting = SETTING_BRIGHTNESS, .check = check_level)
{
	struct brightness *brightness = &call->panel->brightness;
	double level;
	int r = sd_bus_message_read(call->message, "d", &level);

	if (r < 0)
		return r;
	if (level < 0)
		return desktop_end_temporary(brightness, call->message, &call->request);
	return brightness_request_temporary(brightness, level, call->message, &call->request);
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_PANEL("TemporaryLevel", "d", NULL, brightness.dimmer.temporary),
	METHOD("SetTemporaryLevel", set_temporary_level, "d", ARG(percent)),
	SD_BUS_VTABLE_END,
};

const struct interface desktop_interface = { BUS_DESKTOP, vtable, NULL };
