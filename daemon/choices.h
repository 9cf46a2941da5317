/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/settings.h"

/* Only a user who is watching may go darker than this, whatever the configured floor. */
#define UNATTENDED_LEVEL_MIN 1.0

/* One of the settings that a power rule can name. Its value is a number; NAN for none. */
struct setting {
	enum setting_kind {
		SETTING_BRIGHTNESS,
		SETTING_RATE,
		SETTING_VRR,
		SETTING_FEATURE,
	} kind;
	const char *feature;
};

#define SETTING(kind) ((struct setting){ kind, NULL })
#define FEATURE_SETTING(name) ((struct setting){ SETTING_FEATURE, name })

/*
 * What a panel should be set to. The battery rule lies over the base instead of replacing it, so
 * that plugging in has something to go back to. Plain data.
 */
struct choices {
	struct settings saved; /* what goes to the state file */
	struct settings base;
	struct settings battery;
	bool battery_level_by_hand; /* else it only ever lowers the base */
};

double choices_wanted(const struct choices *choices, struct setting setting);

/* The user's choice, made here or in another program. NAN withdraws it. */
void choices_choose(struct choices *choices, struct setting setting, double value);

/*
 * What the device has before the battery rule changes it. Returns whether that was needed, because
 * nothing was ever chosen; it is then among the saved settings.
 */
bool choices_observe(struct choices *choices, struct setting setting, double value);

/* The light sensor's level. The battery rule still caps it. */
void choices_follow_level(struct choices *choices, double level);
void choices_lift_level_cap(struct choices *choices);

void choices_use_battery(struct choices *choices, const struct settings *rule);
void choices_use_mains(struct choices *choices, const struct settings *rule);

/* Whether a power rule names nothing, and whether two say the same. */
bool rule_is_empty(const struct settings *rule);
bool rule_equal(const struct settings *a, const struct settings *b);
