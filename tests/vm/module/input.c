// SPDX-License-Identifier: MIT
/* The keyboard and the lid. The tests work them by writing events to their nodes in /dev/input. */
#include <linux/input.h>

#include "laptop.h"

static void describe_keyboard(struct input_dev *device)
{
	device->name = "paneld-keyboard";
	/* udev calls a device a keyboard only if it has the ordinary keys. */
	for (unsigned int key = KEY_ESC; key <= KEY_BRIGHTNESSUP; key++)
		if (key != KEY_POWER && key != KEY_SLEEP && key != KEY_SUSPEND)
			input_set_capability(device, EV_KEY, key);
}

static void describe_lid(struct input_dev *device)
{
	device->name = "paneld-lid";
	input_set_capability(device, EV_SW, SW_LID);
}

static int add_device(struct platform_device *pdev, void (*describe)(struct input_dev *device))
{
	struct input_dev *device = devm_input_allocate_device(&pdev->dev);

	if (!device)
		return -ENOMEM;
	device->id.bustype = BUS_HOST;
	describe(device);
	return input_register_device(device);
}

static int input_probe(struct platform_device *pdev)
{
	if (!laptop_may_bind(pdev))
		return -ENODEV;

	return add_device(pdev, describe_keyboard) ?: add_device(pdev, describe_lid);
}

struct platform_driver laptop_input_driver = {
	.driver = { .name = "paneld-input" },
	.probe = input_probe,
};
