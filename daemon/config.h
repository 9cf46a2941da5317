/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/settings.h"

#define CONFIG_PATH PANELD_CONFIG_DIR "/paneld.conf"
#define CONFIG_NAME_MAX 96
#define CONFIG_PINS_MAX 16
#define CONFIG_ENABLE_PIN "backlight"

enum key_handling {
	KEYS_NEVER,
	KEYS_CONSOLE,
	KEYS_ALWAYS,
};

struct config_pin {
	char name[FEATURE_NAME_MAX];
	char line[CONFIG_NAME_MAX]; /* a GPIO line's name, or CHIP:OFFSET */
};

/* Plain data. */
struct config {
	char device[CONFIG_NAME_MAX]; /* "" for the automatic choice */
	bool has_min;
	double min, max;
	uint32_t fade_ms;

	char pwm_chip[CONFIG_NAME_MAX]; /* "" on a laptop */
	uint32_t pwm_channel;
	uint32_t pwm_hz; /* 0 if not given */
	unsigned pwm_hz_line;
	struct config_pin pins[CONFIG_PINS_MAX];
	size_t n_pins;

	bool restore;
	bool console_refresh;
	enum key_handling keys;
	struct settings on_battery, on_ac;
};

/*
 * Reads the content of a configuration file. Each fault goes to problems with path and line, and
 * the result is then -EINVAL; ret always holds a usable configuration, from the valid lines.
 */
int config_read(const char *path, const void *data, size_t size, struct config *ret,
		struct strlist *problems);

/* The same from a file. One that does not exist gives the defaults. */
int config_load(const char *path, struct config *ret, struct strlist *problems);

/* The GPIO line that [pins] gives for name, or "". */
const char *config_pin_line(const struct config *config, const char *name);
