/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/devices.h"

#include "lib/common/text.h"

DEFINE_CLEANUP(struct udev *, udev_unref)
DEFINE_CLEANUP(struct udev_enumerate *, udev_enumerate_unref)

int devices_walk(const char *subsystem, device_visitor visit, void *userdata)
{
	CLEANUP(udev_unrefp) struct udev *udev = udev_new();
	CLEANUP(udev_enumerate_unrefp) struct udev_enumerate *list = udev_enumerate_new(udev);
	struct udev_list_entry *entry;
	int r;

	if (!udev || !list)
		return -ENOMEM;
	r = udev_enumerate_add_match_subsystem(list, subsystem);
	if (r < 0)
		return r;
	/* A device that vanishes meanwhile fails the scan, yet the others are listed. */
	(void)udev_enumerate_scan_devices(list);

	udev_list_entry_foreach (entry, udev_enumerate_get_list_entry(list)) {
		CLEANUP(udev_device_unrefp) struct udev_device *device = NULL;

		device = udev_device_new_from_syspath(udev, udev_list_entry_get_name(entry));
		r = device ? visit(device, userdata) : 0;
		if (r != 0)
			return r;
	}
	return 0;
}

const char *device_driver(struct udev_device *device)
{
	while (device && !udev_device_get_driver(device))
		device = udev_device_get_parent(device);
	return device ? udev_device_get_driver(device) : "";
}

bool device_is_named(struct udev_device *device, const char *name)
{
	struct udev_device *parent = udev_device_get_parent(device);

	return streq(udev_device_get_sysname(device), name) ||
	       (parent && streq(udev_device_get_sysname(parent), name));
}

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	CLEANUP(udev_device_unrefp) struct udev_device *device = NULL;
	struct device_watch *watch = userdata;

	errno = 0;
	device = udev_monitor_receive_device(watch->monitor);
	if (device || errno == ENOBUFS)
		watch->handler(device, watch->userdata);
	return 0;
}

int device_watch_start(struct device_watch *watch, const char *const *subsystems,
		       device_handler handler, void *userdata)
{
	int r = 0;

	*watch = (struct device_watch){ handler, userdata, .udev = udev_new() };
	if (!watch->udev)
		return -ENOMEM;
	watch->monitor = udev_monitor_new_from_netlink(watch->udev, "udev");
	if (!watch->monitor)
		return -errno;

	for (; r >= 0 && *subsystems; subsystems++)
		r = udev_monitor_filter_add_match_subsystem_devtype(watch->monitor, *subsystems,
								    NULL);
	if (r >= 0)
		r = udev_monitor_enable_receiving(watch->monitor);
	if (r >= 0)
		r = io_watch_new(&watch->source, udev_monitor_get_fd(watch->monitor), EPOLLIN,
				 on_readable, watch);
	return r;
}

void device_watch_stop(struct device_watch *watch)
{
	sd_event_source_disable_unref(watch->source);
	udev_monitor_unref(watch->monitor);
	udev_unref(watch->udev);
	*watch = (struct device_watch){ 0 };
}
