/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/wiring.h"
#include "daemon/policy/rules.h"

#define CONFIG_PATH PANELD_CONFIG_DIR "/paneld.conf"

enum key_handling {
	KEYS_NEVER,
	KEYS_CONSOLE,
	KEYS_ALWAYS,
};

/* The content of paneld.conf. It is plain data, and may be copied. */
struct config {
	char connector[WIRING_NAME_MAX]; /* of the main panel, or "" for the automatic choice */
	struct level_config level;
	struct wiring wiring;
	unsigned pwm_hz_line;

	bool restore;
	bool console_refresh;
	enum key_handling keys;
	uint32_t low_battery; /* in percent */
	struct settings rules[SITUATIONS];
};

/*
 * Reads the content of a configuration file. Each fault goes to problems with path and line, and
 * the result is then -EINVAL; ret always holds a usable configuration, from the valid lines.
 * A rule may name the switches of profiles, which may be NULL.
 */
int config_read(const char *path, const void *data, size_t size, const struct profile_set *profiles,
		struct config *ret, struct strlist *problems);

/* The same from a file. One that does not exist gives the defaults. */
int config_load(const char *path, const struct profile_set *profiles, struct config *ret,
		struct strlist *problems);
