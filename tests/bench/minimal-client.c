/* SPDX-License-Identifier: MIT */
/* The yardstick for panelctl: the least that sets the brightness with sd-bus. */
#include <stdlib.h>
#include <systemd/sd-bus.h>

#include "lib/common/bus-names.h"

int main(int argc, char *argv[])
{
	sd_bus *bus;

	return argc != 2 || sd_bus_open_system(&bus) < 0 ||
	       sd_bus_call_method(bus, BUS_NAME, BUS_AUTO_PANEL_PATH, BUS_BACKLIGHT,
				  "SetBrightness", NULL, NULL, "du", strtod(argv[1], NULL), 0) < 0;
}
