/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/fd-store.h"
#include "daemon/hardware/sysfs.h"
#include "lib/model/driver.h"
#include "lib/model/pwm-plan.h"

struct backlight;

struct backlight_state {
	uint32_t raw;
	bool powered;
	uint32_t hz; /* 0 where the kernel's driver owns the PWM */
};

struct backlight_ops {
	const char *name;
	/* paneld drives the pins itself, so it must go dark before video stops or sleep begins. */
	bool wired;

	int (*read)(struct backlight *backlight, struct backlight_state *ret, struct error *error);
	/*
	 * Writes what differs between from and to. With again it writes the level even if that is
	 * unchanged. It runs on the writer's thread, and so may use only the device itself.
	 * -EBUSY says that a compositor has claimed the level.
	 */
	int (*write)(struct backlight *backlight, const struct backlight_state *from,
		     const struct backlight_state *to, bool again, struct error *error);
	bool (*depends_on)(const struct backlight *backlight, const char *syspath);
	/* Only if wired: turns the light off through whichever of the PWM and the pin remains. */
	void (*take_down)(struct backlight *backlight);
	void (*free)(struct backlight *backlight);
};

struct backlight {
	const struct backlight_ops *ops;
	char name[SYSNAME_MAX];
	uint32_t full_raw;
	bool perceptual;
	bool can_power_off;
	struct pwm_limits limits; /* if wired, the caller sets these before the first write */
};

int backlight_class_open(const char *syspath, enum power_switch power_switch,
			 struct backlight **ret, struct error *error);

/* name is the PWM chip's or its parent's. */
bool backlight_pwm_find_chip(const char *name, char ret_syspath[static SYSPATH_MAX]);

/* chip is such a name. enable_line is "" if that pin is not wired. */
int backlight_pwm_open(struct fd_store *store, const char *chip, uint32_t channel,
		       const char *enable_line, struct backlight **ret, struct error *error);
