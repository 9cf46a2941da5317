/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/connector.h"

#include <fcntl.h>
#include <glob.h>
#include <strings.h>

#include "daemon/hardware/devices.h"
#include "lib/common/file.h"
#include "lib/common/text.h"
#include "lib/model/connector-name.h"
#include "lib/model/edid/edid.h"

#define STRIP_ASPECT 8
#define WIDE_ASPECT 3

struct search {
	const char *named;
	struct connector_list *list;
};

static struct connector *append(struct connector_list *list, struct udev_device *device)
{
	struct connector *connector = &list->connectors[list->count++];

	TEXT_SET(connector->syspath, "%s", udev_device_get_syspath(device));
	TEXT_SET(connector->driver_name, "%s", device_driver(device));
	connector->driver = driver_find(connector->driver_name);
	return connector;
}

static void read_size(struct connector *connector)
{
	char modes[4096], *end;

	if (sysfs_read(connector->syspath, "modes", modes, sizeof(modes), NULL) < 0)
		return;
	connector->width = (uint32_t)strtoul(modes, &end, 10);
	connector->height = *end == 'x' ? (uint32_t)strtoul(end + 1, NULL, 10) : 0;
}

static int add_connector(struct udev_device *device, void *userdata)
{
	const char *sysname = udev_device_get_sysname(device), *dash = strchr(sysname, '-');
	const char *syspath = udev_device_get_syspath(device);
	struct search *search = userdata;
	struct connector *connector;
	bool named = dash && (strcasecmp(dash + 1, search->named) == 0 ||
			      strcasecmp(sysname, search->named) == 0);

	if (!dash || (!named && !connector_name_is_internal(dash + 1)) ||
	    search->list->count == CONNECTORS_MAX)
		return 0;
	/* A parallel panel cannot be detected, so some drivers never learn that it is there. */
	if (!sysfs_is(syspath, "status", "connected") &&
	    !(sysfs_is(syspath, "status", "unknown") && sysfs_is(syspath, "enabled", "enabled"))) {
		search->list->unprobed |= sysfs_is(syspath, "status", "unknown");
		return 0;
	}

	connector = append(search->list, device);
	TEXT_SET(connector->card, "%.*s", (int)(dash - sysname), sysname);
	TEXT_SET(connector->name, "%s", dash + 1);
	connector->named = named;
	connector->enabled = !sysfs_is(syspath, "enabled", "disabled");
	read_size(connector);
	return 0;
}

static bool is_longer_than(const struct connector *connector, uint32_t aspect)
{
	return MAX(connector->width, connector->height) >
	       (uint64_t)aspect * MIN(connector->width, connector->height);
}

bool connector_is_strip(const struct connector *connector)
{
	return !connector->named && is_longer_than(connector, STRIP_ASPECT);
}

/* Of two connectors of one kind, the first is the main one whatever their resolutions. */
static bool is_minor_beside(const struct connector *connector, const struct connector *other)
{
	uint64_t area = (uint64_t)connector->width * connector->height;

	if (is_longer_than(other, WIDE_ASPECT))
		return false;
	return is_longer_than(connector, WIDE_ASPECT) ||
	       (strncmp(connector->name, other->name, strcspn(other->name, "-")) != 0 && area > 0 &&
		2 * area < (uint64_t)other->width * other->height);
}

/* 2 if it is lit, 1 if it may be, and 0 if it is not. */
static int light_of(const struct connector *connector)
{
	AUTO_FREE char *edid = NULL;
	size_t size;

	if (connector->enabled)
		return 2;
	return connector->driver->off_report == OFF_REPORT_MEANINGLESS &&
	       connector_read_edid(connector, &edid, &size, NULL) >= 0 && size > 0;
}

static int compare_connectors(const void *left, const void *right)
{
	const struct connector *a = left, *b = right;
	const int differences[] = {
		b->named - a->named,
		a->minor - b->minor,
		light_of(b) - light_of(a),
		strverscmp(a->name, b->name),
	};

	for (size_t i = 0; i < ARRAY_SIZE(differences); i++)
		if (differences[i] != 0)
			return differences[i];
	return strcmp(a->syspath, b->syspath);
}

int connectors_find(const char *named, struct connector_list *ret)
{
	int r;

	*ret = (struct connector_list){ 0 };
	r = devices_walk("drm", add_connector, &(struct search){ named, ret });
	for (size_t i = 0; i < ret->count; i++) {
		struct connector *connector = &ret->connectors[i];

		connector->minor = connector_is_strip(connector);
		for (size_t j = 0; j < ret->count && !connector->named; j++)
			connector->minor |= is_minor_beside(connector, &ret->connectors[j]);
	}
	qsort(ret->connectors, ret->count, sizeof(ret->connectors[0]), compare_connectors);
	return r;
}

static bool exists(const char *pattern)
{
	glob_t found = { 0 };
	bool any = glob(pattern, GLOB_NOSORT, NULL, &found) == 0;

	globfree(&found);
	return any;
}

static int add_bare_card(struct udev_device *device, void *userdata)
{
	const char *sysname = udev_device_get_sysname(device);
	struct connector_list *list = userdata;

	if (text_after(sysname, "card") && !strchr(sysname, '-') && list->count < CONNECTORS_MAX &&
	    !exists(TEXT("%s/%s-*", udev_device_get_syspath(device), sysname))) {
		struct connector *connector = append(list, device);

		TEXT_SET(connector->card, "%s", sysname);
	}
	return 0;
}

/* Without its DRM module a GPU has no card at all, and is known only as a backlight's parent. */
static int add_cardless_gpu(struct udev_device *backlight, void *userdata)
{
	struct udev_device *gpu = udev_device_get_parent(backlight);
	const char *driver = gpu ? udev_device_get_driver(gpu) : NULL;
	struct connector_list *list = userdata;

	if (driver_find(driver)->modeset_option && list->count < CONNECTORS_MAX &&
	    !exists(TEXT("%s/drm/card*", udev_device_get_syspath(gpu)))) {
		struct connector *connector = append(list, gpu);

		TEXT_SET(connector->syspath, "%s/drm/card", udev_device_get_syspath(gpu));
	}
	return 0;
}

int connectors_find_missing(struct connector_list *ret)
{
	int r;

	*ret = (struct connector_list){ 0 };
	r = devices_walk("drm", add_bare_card, ret);
	return r < 0 ? r : devices_walk("backlight", add_cardless_gpu, ret);
}

int connector_explain_missing(const struct connector *connector, struct error *error)
{
	const char *option = connector->driver->modeset_option;

	return error_set(error, -EOPNOTSUPP,
			 "the GPU's driver does no kernel modesetting, which the EDID, the panel's "
			 "profile, the refresh rate and adaptive sync need; %s%s",
			 option ? "boot with " : "look for nomodeset on the kernel's command line",
			 option ? option : "");
}

bool connector_is_on(const struct connector *connector)
{
	return connector->driver->off_report == OFF_REPORT_MEANINGLESS ||
	       connector_has_video(connector);
}

bool connector_has_video(const struct connector *connector)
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
