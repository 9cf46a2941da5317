// SPDX-License-Identifier: MIT
/* A raw backlight under the connector, as i915 and amdgpu register theirs. */
#include <linux/backlight.h>
#include <linux/module.h>

#include "laptop.h"

static int max_brightness = 1000;
module_param(max_brightness, int, 0644);
MODULE_PARM_DESC(max_brightness, "The backlight's range, or 0 for no backlight");

static struct backlight_device *backlight;

static void reach_hardware(struct backlight_device *device, int level)
{
	record("backlight level=%d lit=%d", level, !backlight_is_blank(device));
}

static int update_status(struct backlight_device *device)
{
	reach_hardware(device, device->props.brightness);
	return 0;
}

static const struct backlight_ops operations = {
	.update_status = update_status,
};

int laptop_backlight_add(struct device *connector)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.max_brightness = max_brightness,
		.brightness = max_brightness / 2,
	};
	struct backlight_device *device;

	if (!max_brightness)
		return 0;

	device = backlight_device_register("panel_backlight", connector, NULL, &operations,
					   &properties);
	if (IS_ERR(device))
		return PTR_ERR(device);

	backlight = device;
	return backlight_update_status(device);
}

void laptop_backlight_remove(void)
{
	backlight_device_unregister(backlight);
	backlight = NULL;
}

/* Some firmware wakes the panel at full brightness, while sysfs still shows the old level. */
void laptop_backlight_lose_level(void)
{
	if (backlight)
		reach_hardware(backlight, backlight->props.max_brightness);
}
