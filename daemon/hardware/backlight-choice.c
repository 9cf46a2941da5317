/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/backlight-choice.h"

#include "daemon/hardware/devices.h"
#include "lib/common/text.h"

/* From the worst to the best. */
enum rank {
	RANK_UNRELATED,
	RANK_DSI_HOST,
	RANK_NO_GPU,
	RANK_GPU,
	RANK_PLATFORM,
	RANK_FIRMWARE,
	RANK_GPU_FIRMWARE,
	RANK_CONNECTOR,
	RANK_CONTROLLER,
	RANK_FORCED,
};

static const char *const reasons[] = {
	[RANK_DSI_HOST] = "it hangs off a DSI host, which may feed the panel through a bridge",
	[RANK_NO_GPU] = "it belongs to no GPU, and the panel's GPU has no backlight of its own",
	[RANK_GPU] = "it belongs to the GPU that drives the panel",
	[RANK_PLATFORM] = "it is the platform driver's, and the panel's connector has none",
	[RANK_FIRMWARE] = "it is the firmware's, and the panel's connector has none",
	[RANK_GPU_FIRMWARE] = "it is the firmware's, for the GPU that drives the panel",
	[RANK_CONNECTOR] = "it belongs to the panel's connector",
	[RANK_CONTROLLER] = "this laptop's firmware gives the backlight to a controller, not a GPU",
	[RANK_FORCED] = "the configuration names it",
};

/* The kernel registers these only where the firmware says that no GPU drives the light. */
static const char *const controllers[] = { "nvidia_wmi_ec_backlight", "gmux_backlight" };

/* Second screens, touch bars and external monitors. */
static const char *const other_screens[] = { "asus_screenpad", "appletb_backlight", "appledisplay",
					     "ddcci" };

struct search {
	const struct connector *connector;
	const char *forced;
	const struct strlist *taken;
	struct backlight_choice *choice;
	enum rank best;
	char names[MESSAGE_MAX / 2]; /* of all the devices, for the user */
};

static bool has_prefix(const char *name, const char *const *prefixes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (text_after(name, prefixes[i]))
			return true;
	return false;
}

static bool is_gpu(struct udev_device *device)
{
	const char *subsystem = udev_device_get_subsystem(device);

	return subsystem && streq(subsystem, "pci");
}

static enum rank rank_device(struct udev_device *device, const struct connector *connector)
{
	const char *name = udev_device_get_sysname(device), *path = udev_device_get_syspath(device);
	struct udev_device *parent = udev_device_get_parent(device);
	bool firmware = sysfs_is(path, "type", "firmware");
	bool on_dsi = strstr(path, ".dsi/") || strstr(path, ".dsi.") || strstr(path, "mipi-dsi");
	const char *below_parent;

	if (has_prefix(name, other_screens, ARRAY_SIZE(other_screens)) ||
	    sysfs_is(path, "max_brightness", "0"))
		return RANK_UNRELATED;
	if (has_prefix(name, controllers, ARRAY_SIZE(controllers)))
		return RANK_CONTROLLER;
	if (syspath_is_within(path, connector->syspath))
		return RANK_CONNECTOR;
	if (strstr(path, "/drm/card"))
		return RANK_UNRELATED;
	/* A DSI panel's own backlight hangs off the DSI host, and not off the connector. */
	if (on_dsi && !text_after(connector->name, "DSI"))
		return RANK_DSI_HOST;
	if (connector_is_strip(connector))
		return on_dsi ? RANK_CONNECTOR : RANK_UNRELATED;

	below_parent =
		parent ? text_after(connector->syspath, udev_device_get_syspath(parent)) : NULL;
	if (below_parent && text_after(below_parent, "/drm/"))
		return firmware ? RANK_GPU_FIRMWARE : RANK_GPU;
	if (parent && is_gpu(parent))
		return RANK_UNRELATED;
	if (firmware)
		return RANK_FIRMWARE;
	return sysfs_is(path, "type", "platform") ? RANK_PLATFORM : RANK_NO_GPU;
}

static int consider(struct udev_device *device, void *userdata)
{
	const char *name = udev_device_get_sysname(device);
	struct search *search = userdata;
	enum rank rank;

	if (search->forced[0])
		rank = streq(name, search->forced) ? RANK_FORCED : RANK_UNRELATED;
	else if (strlist_contains(search->taken, name))
		rank = RANK_UNRELATED;
	else
		rank = rank_device(device, search->connector);

	/* With no connector, only the GPU's own backlight shows that there is a panel at all. */
	if (!search->connector->name[0] && rank < RANK_GPU_FIRMWARE && rank != RANK_GPU)
		rank = RANK_UNRELATED;
	if (rank > search->best) {
		const struct driver *driver = driver_of_backlight(name, device_driver(device));

		search->best = rank;
		search->choice->power_switch = text_after(search->connector->name, "eDP")
						       ? driver->edp_power
						       : driver->other_power;
		TEXT_SET(search->choice->syspath, "%s", udev_device_get_syspath(device));
	}
	text_append(search->names, sizeof(search->names), ", ", name);
	return 0;
}

int backlight_choose(const struct connector *connector, const char *forced,
		     const struct strlist *taken, struct backlight_choice *ret)
{
	struct search search = { connector, forced, taken, .choice = ret };
	const char *names = search.names;
	int r = devices_walk("backlight", consider, &search);

	if (r < 0)
		TEXT_SET(ret->reason, "cannot list the backlights: %s", strerror(-r));
	else if (search.best != RANK_UNRELATED)
		TEXT_SET(ret->reason, "%s%s%s", reasons[search.best],
			 search.best == RANK_CONNECTOR ? ", " : "",
			 search.best == RANK_CONNECTOR ? connector->name : "");
	else if (forced[0])
		TEXT_SET(ret->reason,
			 "the configured backlight %s does not exist; /sys/class/backlight has %s",
			 forced, names[0] ? names : "none");
	else if (names[0])
		TEXT_SET(ret->reason,
			 "none belongs to %s; passed over, as another GPU's or "
			 "screen's: %s. [backlight] device in paneld.conf overrules this",
			 connector->name, names);
	else
		TEXT_SET(ret->reason,
			 "/sys/class/backlight is empty. On a laptop, "
			 "check the GPU's driver and acpi_backlight=; on a board, configure [pwm]");
	return r >= 0 && search.best != RANK_UNRELATED ? 0 : -ENODEV;
}
