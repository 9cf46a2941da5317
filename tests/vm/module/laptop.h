/* SPDX-License-Identifier: MIT */
#pragma once

#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/version.h>

extern struct pci_driver laptop_gpu_pci_driver;
extern struct platform_driver laptop_gpu_driver;
extern struct platform_driver laptop_pwm_driver;
extern struct platform_driver laptop_gpio_driver;
extern struct platform_driver laptop_asus_driver;
extern struct platform_driver laptop_input_driver;
extern struct platform_driver laptop_supplies_driver;

/* False for a part that is to stay unbound until a test binds it. */
bool laptop_may_bind(const struct platform_device *pdev);

int record_init(void);
void record_exit(void);
/* Appends "KIND key=value ..." to the record, with the time and the process that caused it. */
__printf(1, 2) void record(const char *format, ...);

int laptop_backlight_add(struct device *connector);
void laptop_backlight_remove(void);
void laptop_backlight_lose_level(void);
