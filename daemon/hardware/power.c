/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/power.h"

#include "daemon/hardware/devices.h"
#include "daemon/hardware/sysfs.h"
#include "lib/common/text.h"

struct supplies {
	bool online;
	bool has_mains, has_usb;
	char battery[SYSPATH_MAX];
};

static int add_supply(struct udev_device *device, void *userdata)
{
	const char *path = udev_device_get_syspath(device);
	struct supplies *supplies = userdata;
	int64_t online;
	char type[32];

	/* A mouse or a headset has the scope Device. */
	if (sysfs_is(path, "scope", "Device") ||
	    sysfs_read(path, "type", type, sizeof(type), NULL) < 0)
		return 0;

	if (streq(type, "Battery")) {
		if (!supplies->battery[0] || sysfs_is(path, "status", "Discharging"))
			TEXT_SET(supplies->battery, "%s", path);
	} else if (!streq(type, "UPS") && sysfs_read_number(path, "online", &online, NULL) >= 0) {
		supplies->online |= online > 0;
		supplies->has_mains |= streq(type, "Mains");
		supplies->has_usb |= !streq(type, "Mains");
	}
	return 0;
}

bool power_is_on_battery(void)
{
	struct supplies supplies = { 0 };

	if (devices_walk(POWER_SUBSYSTEM, add_supply, &supplies) < 0 || supplies.online)
		return false;
	if (supplies.has_mains)
		return true;

	/* Idle USB-C ports prove little: the machine may have a supply that no driver shows. */
	if (!supplies.battery[0])
		return false;
	if (supplies.has_usb)
		return !sysfs_is(supplies.battery, "status", "Charging");
	return sysfs_is(supplies.battery, "status", "Discharging");
}
