// SPDX-License-Identifier: MIT
/* The charger and the battery. They start on mains, at 80 %. */
#include <linux/module.h>
#include <linux/power_supply.h>
#include <linux/sysfs.h>

#include "laptop.h"

#define FULL_MICROWATT_HOURS 50000000

static bool silent_battery;
module_param(silent_battery, bool, 0644);
MODULE_PARM_DESC(silent_battery, "Send no uevent as the charge changes, as many batteries do not");

static struct power_supply *charger, *battery;
static bool plugged;
static unsigned int percent;

static int get_property(struct power_supply *supply, enum power_supply_property property,
			union power_supply_propval *value)
{
	switch (property) {
	case POWER_SUPPLY_PROP_ONLINE:
		value->intval = plugged;
		return 0;
	case POWER_SUPPLY_PROP_PRESENT:
		value->intval = 1;
		return 0;
	case POWER_SUPPLY_PROP_STATUS:
		value->intval =
			plugged ? POWER_SUPPLY_STATUS_CHARGING : POWER_SUPPLY_STATUS_DISCHARGING;
		return 0;
	case POWER_SUPPLY_PROP_CAPACITY:
		value->intval = percent;
		return 0;
	case POWER_SUPPLY_PROP_ENERGY_NOW:
		value->intval = FULL_MICROWATT_HOURS / 100 * percent;
		return 0;
	case POWER_SUPPLY_PROP_ENERGY_FULL:
	case POWER_SUPPLY_PROP_ENERGY_FULL_DESIGN:
		value->intval = FULL_MICROWATT_HOURS;
		return 0;
	default:
		return -EINVAL;
	}
}

static const enum power_supply_property charger_properties[] = { POWER_SUPPLY_PROP_ONLINE };

static const struct power_supply_desc charger_description = {
	.name = "AC",
	.type = POWER_SUPPLY_TYPE_MAINS,
	.properties = charger_properties,
	.num_properties = ARRAY_SIZE(charger_properties),
	.get_property = get_property,
};

static const enum power_supply_property battery_properties[] = {
	POWER_SUPPLY_PROP_PRESENT,     POWER_SUPPLY_PROP_STATUS,
	POWER_SUPPLY_PROP_CAPACITY,    POWER_SUPPLY_PROP_ENERGY_NOW,
	POWER_SUPPLY_PROP_ENERGY_FULL, POWER_SUPPLY_PROP_ENERGY_FULL_DESIGN,
};

static const struct power_supply_desc battery_description = {
	.name = "BAT0",
	.type = POWER_SUPPLY_TYPE_BATTERY,
	.properties = battery_properties,
	.num_properties = ARRAY_SIZE(battery_properties),
	.get_property = get_property,
};

static ssize_t plugged_store(struct device *device, struct device_attribute *attribute,
			     const char *text, size_t size)
{
	if (kstrtobool(text, &plugged))
		return -EINVAL;

	power_supply_changed(charger);
	power_supply_changed(battery);
	return size;
}

static ssize_t percent_store(struct device *device, struct device_attribute *attribute,
			     const char *text, size_t size)
{
	unsigned int value;

	if (kstrtouint(text, 10, &value) || value > 100)
		return -EINVAL;

	percent = value;
	if (!silent_battery)
		power_supply_changed(battery);
	return size;
}

static DEVICE_ATTR_WO(plugged);
static DEVICE_ATTR_WO(percent);

static struct attribute *supplies_attrs[] = {
	&dev_attr_plugged.attr,
	&dev_attr_percent.attr,
	NULL,
};
ATTRIBUTE_GROUPS(supplies);

static int supplies_probe(struct platform_device *pdev)
{
	if (!laptop_may_bind(pdev))
		return -ENODEV;

	plugged = true;
	percent = 80;
	charger = devm_power_supply_register(&pdev->dev, &charger_description, NULL);
	if (IS_ERR(charger))
		return PTR_ERR(charger);
	battery = devm_power_supply_register(&pdev->dev, &battery_description, NULL);
	return PTR_ERR_OR_ZERO(battery);
}

struct platform_driver laptop_supplies_driver = {
	.driver = { .name = "paneld-supplies", .dev_groups = supplies_groups },
	.probe = supplies_probe,
};
