/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/connector.h"

#include <fcntl.h>

#include "daemon/hardware/devices.h"
#include "lib/common/file.h"
#include "lib/common/text.h"
#include "lib/model/connector-name.h"
#include "lib/model/edid/edid.h"

static int add_connector(struct udev_device *device, void *userdata)
{
	const char *sysname = udev_device_get_sysname(device), *dash = strchr(sysname, '-');
	const char *syspath = udev_device_get_syspath(device);
	struct connector_list *list = userdata;
	struct connector *connector;

	if (!dash || !connector_name_is_internal(dash + 1) || list->count == CONNECTORS_MAX)
		return 0;
	if (!sysfs_is(syspath, "status", "connected")) {
		list->unprobed |= sysfs_is(syspath, "status", "unknown");
		return 0;
	}

	connector = &list->connectors[list->count++];
	TEXT_SET(connector->syspath, "%s", syspath);
	TEXT_SET(connector->card, "%.*s", (int)(dash - sysname), sysname);
	TEXT_SET(connector->name, "%s", dash + 1);
	TEXT_SET(connector->driver_name, "%s", device_driver(device));
	connector->driver = driver_find(connector->driver_name);
	connector->enabled = !sysfs_is(syspath, "enabled", "disabled");
	return 0;
}

static int compare_connectors(const void *left, const void *right)
{
	const struct connector *a = left, *b = right;
	int by_name = strverscmp(a->name, b->name);

	if (a->enabled != b->enabled)
		return b->enabled - a->enabled;
	return by_name != 0 ? by_name : strcmp(a->syspath, b->syspath);
}

int connectors_find(struct connector_list *ret)
{
	int r;

	*ret = (struct connector_list){ 0 };
	r = devices_walk("drm", add_connector, ret);
	qsort(ret->connectors, ret->count, sizeof(ret->connectors[0]), compare_connectors);
	return r;
}

bool connector_is_on(const struct connector *connector)
{
	char dpms[16];

	if (sysfs_is(connector->syspath, "enabled", "disabled"))
		return false;
	/* If dpms cannot be read, assume on. Wrongly assuming off would leave the screen dark. */
	return sysfs_read(connector->syspath, "dpms", dpms, sizeof(dpms), NULL) < 0 ||
	       streq(dpms, "On");
}

int connector_read_edid(const struct connector *connector, char **ret, size_t *ret_size,
			struct error *error)
{
	AUTO_CLOSE int fd = -1;
	char path[PATH_MAX];
	int r = path_join(path, connector->syspath, "edid");

	*ret_size = 0;
	if (r >= 0) {
		fd = open(path, O_RDONLY | O_CLOEXEC);
		r = fd < 0 ? -errno : file_read_fd(fd, EDID_SIZE_MAX, ret, ret_size);
	}
	if (r < 0 && r != -ENOENT)
		return device_error(error, r, "cannot read the EDID of %s", connector->name);
	return 0;
}

int32_t connector_power_savings(const struct connector *connector)
{
	int64_t level;

	if (sysfs_read_number(connector->syspath, "amdgpu/panel_power_savings", &level, NULL) < 0)
		return -1;
	return (int32_t)level;
}
