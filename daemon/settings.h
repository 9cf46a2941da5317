/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/profile.h"
#include "lib/model/rates.h"

#define SETTINGS_FEATURES_MAX 16

enum choice {
	CHOICE_NONE,
	CHOICE_OFF,
	CHOICE_ON,
};

/* What was chosen for a panel, by hand or by a rule. Plain data; zero means nothing chosen. */
struct settings {
	bool has_brightness;
	double brightness;
	double battery_brightness; /* chosen against the battery rule, until mains returns; or 0 */
	uint32_t pwm_hz;
	double rate;
	enum choice vrr;
	enum choice ambient;
	double ambient_shift; /* lightness added to the sensor's curve */
	struct {
		char name[FEATURE_NAME_MAX];
		enum choice choice;
	} features[SETTINGS_FEATURES_MAX];
	size_t n_features;
};

static inline enum choice choice_of(bool on)
{
	return on ? CHOICE_ON : CHOICE_OFF;
}

int choice_parse(const char *text, enum choice *ret, struct error *error);

void settings_set_brightness(struct settings *settings, double level);
enum choice settings_feature(const struct settings *settings, const char *name);
int settings_set_feature(struct settings *settings, const char *name, enum choice choice);

/* Takes the keys that power rules and saved state share: brightness, refresh and vrr. */
int settings_parse(struct settings *settings, const char *key, const char *text,
		   struct error *error);
