// SPDX-License-Identifier: MIT
/* GPIO lines wired to the panel's connector. As on many SoCs, a released line floats. */
#include <linux/gpio/driver.h>
#include <linux/module.h>

#include "laptop.h"

/* Pins 32, 40, 22, 23, 31 and 35. On some panels ABOT and APOLC are ground. */
static const char *const names[] = { "BL_EN", "OD_EN", "BIST", "ABOT", "APOLC", "FACTORY" };

enum level {
	FLOATING,
	LOW,
	HIGH,
};

static enum level levels[ARRAY_SIZE(names)];

static void change(unsigned int line, const char *action, enum level level)
{
	static const char *const words[] = {
		[FLOATING] = "floating", [LOW] = "low", [HIGH] = "high"
	};

	levels[line] = level;
	record("gpio line=%s action=%s level=%s", names[line], action, words[level]);
}

static int request(struct gpio_chip *chip, unsigned int line)
{
	change(line, "request", levels[line]);
	return 0;
}

static void release(struct gpio_chip *chip, unsigned int line)
{
	change(line, "release", FLOATING);
}

static int get_direction(struct gpio_chip *chip, unsigned int line)
{
	return levels[line] == FLOATING ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int direction_input(struct gpio_chip *chip, unsigned int line)
{
	change(line, "input", FLOATING);
	return 0;
}

static int direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	change(line, "output", value ? HIGH : LOW);
	return 0;
}

static int get(struct gpio_chip *chip, unsigned int line)
{
	return levels[line] == HIGH;
}

static void drive(unsigned int line, int value)
{
	if (levels[line] != FLOATING)
		change(line, "set", value ? HIGH : LOW);
}

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 17, 0)
static int set(struct gpio_chip *chip, unsigned int line, int value)
{
	drive(line, value);
	return 0;
}
#else
static void set(struct gpio_chip *chip, unsigned int line, int value)
{
	drive(line, value);
}
#endif

static int gpio_probe(struct platform_device *pdev)
{
	struct gpio_chip *chip;

	if (!laptop_may_bind(pdev))
		return -ENODEV;

	chip = devm_kzalloc(&pdev->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	memset(levels, 0, sizeof(levels));
	*chip = (struct gpio_chip){
		.label = pdev->name,
		.parent = &pdev->dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = ARRAY_SIZE(names),
		.names = names,
		.can_sleep = true,
		.request = request,
		.free = release,
		.get_direction = get_direction,
		.direction_input = direction_input,
		.direction_output = direction_output,
		.get = get,
		.set = set,
	};
	return devm_gpiochip_add_data(&pdev->dev, chip, NULL);
}

struct platform_driver laptop_gpio_driver = {
	.driver = { .name = "paneld-gpio" },
	.probe = gpio_probe,
};
