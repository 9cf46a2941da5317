// SPDX-License-Identifier: MIT
/*
 * A laptop for the tests, registered with the kernel's real subsystems.
 * Each part is a platform device with a driver of the same name, so sysfs can bind and unbind it.
 * Binding a part is like powering it on: it reads its parameters and forgets its state.
 */
#include <linux/module.h>
#include <linux/string.h>

#include "laptop.h"

static char *parts = "";
module_param(parts, charp, 0444);
MODULE_PARM_DESC(parts, "Names of the parts to bind while loading");

static struct platform_driver *const drivers[] = {
	&laptop_gpu_driver,  &laptop_pwm_driver,   &laptop_gpio_driver,
	&laptop_asus_driver, &laptop_input_driver, &laptop_supplies_driver,
};

static struct platform_device *devices[ARRAY_SIZE(drivers)];
static bool loaded;

bool laptop_may_bind(const struct platform_device *pdev)
{
	return loaded || strstr(parts, pdev->name);
}

static void laptop_remove(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(devices); i++)
		platform_device_unregister(devices[i]);
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	record_exit();
}

static int __init laptop_init(void)
{
	int r = record_init();

	if (r)
		return r;

	r = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (r) {
		record_exit();
		return r;
	}

	for (size_t i = 0; i < ARRAY_SIZE(drivers); i++) {
		devices[i] = platform_device_register_simple(drivers[i]->driver.name,
							     PLATFORM_DEVID_NONE, NULL, 0);
		if (IS_ERR(devices[i])) {
			r = PTR_ERR(devices[i]);
			laptop_remove();
			return r;
		}
	}

	r = pci_register_driver(&laptop_gpu_pci_driver);
	if (r) {
		laptop_remove();
		return r;
	}

	loaded = true;
	return 0;
}

static void __exit laptop_exit(void)
{
	pci_unregister_driver(&laptop_gpu_pci_driver);
	laptop_remove();
}

module_init(laptop_init);
module_exit(laptop_exit);

MODULE_DESCRIPTION("Laptop panel hardware for the tests of paneld");
MODULE_LICENSE("Dual MIT/GPL");
