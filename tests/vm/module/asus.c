// SPDX-License-Identifier: MIT
/* A firmware's overdrive switch, at the path and with the errors of asus-nb-wmi. */
#include <linux/module.h>
#include <linux/sysfs.h>

#include "laptop.h"

static bool firmware_refuses;
module_param(firmware_refuses, bool, 0644);
MODULE_PARM_DESC(firmware_refuses, "Fail each write to panel_od");

static unsigned int overdrive;

static void switch_overdrive(unsigned int on)
{
	overdrive = on;
	record("panel_od on=%u", on);
}

static ssize_t panel_od_show(struct device *device, struct device_attribute *attribute, char *text)
{
	return sysfs_emit(text, "%u\n", overdrive);
}

static ssize_t panel_od_store(struct device *device, struct device_attribute *attribute,
			      const char *text, size_t size)
{
	unsigned int on;

	if (kstrtouint(text, 10, &on) || on > 1)
		return -EINVAL;
	if (firmware_refuses)
		return -EIO;

	switch_overdrive(on);
	sysfs_notify(&device->kobj, NULL, attribute->attr.name);
	return size;
}

static DEVICE_ATTR_RW(panel_od);

static struct attribute *asus_attrs[] = { &dev_attr_panel_od.attr, NULL };
ATTRIBUTE_GROUPS(asus);

static int asus_probe(struct platform_device *pdev)
{
	if (!laptop_may_bind(pdev))
		return -ENODEV;

	switch_overdrive(0);
	return 0;
}

/* Whether the switch outlasts sleep is up to the firmware. This one forgets it. */
static int asus_resume(struct device *device)
{
	switch_overdrive(0);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(asus_power, NULL, asus_resume);

struct platform_driver laptop_asus_driver = {
	.driver = { .name = "asus-nb-wmi", .dev_groups = asus_groups, .pm = &asus_power },
	.probe = asus_probe,
};
