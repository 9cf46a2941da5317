/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/text.h"
#include "lib/model/profile.h"

#define WIRING_NAME_MAX 96
#define WIRING_PINS_MAX 16
#define WIRING_ENABLE_PIN "backlight"

struct wiring_pin {
	char name[FEATURE_NAME_MAX];
	char line[WIRING_NAME_MAX]; /* a GPIO line's name, or CHIP:OFFSET */
};

/* The devices that the configuration gives to the main panel. Zero names none. */
struct wiring {
	char device[WIRING_NAME_MAX];	/* a kernel backlight, or "" for the automatic choice */
	char pwm_chip[WIRING_NAME_MAX]; /* "" on a laptop */
	uint32_t pwm_channel;
	uint32_t pwm_hz; /* 0 if not given */
	struct wiring_pin pins[WIRING_PINS_MAX];
	size_t n_pins;
};

/* What the configuration says about every panel's brightness. */
struct level_config {
	bool has_min;
	double min, max;
	uint32_t fade_ms;
};

/* Returns the GPIO line that [pins] gives for name, or "". */
static inline const char *wiring_line(const struct wiring *wiring, const char *name)
{
	for (size_t i = 0; i < wiring->n_pins; i++)
		if (streq(wiring->pins[i].name, name))
			return wiring->pins[i].line;
	return "";
}
