/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/policy/settings.h"

/* Where two rules name one setting, that of the later situation wins. */
enum situation {
	SITUATION_AC,
	SITUATION_BATTERY,
	SITUATION_POWER_SAVER,
	SITUATION_PERFORMANCE,
	SITUATION_GAME,
	SITUATION_LOW_BATTERY,
	SITUATIONS,
};

const char *situation_name(enum situation situation);
bool situation_saves_power(enum situation situation);

/* Returns the situation, or -EINVAL with a message that lists them. */
int situation_find(const char *name, struct error *error);

/*
 * Finds the setting that a key of a rule or a hold names: "overdrive" is "feature.overdrive". The
 * switches are those of profiles, which may be NULL. The error has where in it, and lists the keys.
 */
int rule_find_setting(const char *key, const char *where, bool is_hold,
		      const struct profile_set *profiles, char ret[static SETTING_NAME_MAX],
		      struct error *error);
const char *rule_key(const char *setting);

/* Besides a setting's ordinary values, a rule or a hold takes min, max and a luminance. */
int rule_put(struct settings *rule, const char *setting, const char *text, struct error *error);
const char *rule_print(const struct setting *item, char buffer[static VALUE_TEXT_MAX]);
#define RULE_VALUE(item) rule_print(item, (char[VALUE_TEXT_MAX]){ 0 })
