/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/setting-names.h"
#include "lib/common/value.h"

#define ACTION_SET_BRIGHTNESS "org.paneld.set-brightness"
#define ACTION_CHANGE_SETTINGS "org.paneld.change-settings"
#define ACTION_SELF_TEST "org.paneld.self-test"

/* This has room for all the switches of a profile, and for all added rates to be confirmed. */
#define SETTINGS_MAX 24

/* One row of the table of settings. */
struct setting_row {
	const char *name;
	const struct setting_type *type;
	const char *unit; /* NULL if it is not a number */
	double min, max;
	const char *action; /* what polkit must allow; NULL if only paneld itself changes it */
	bool in_rules;	    /* and in holds */
	bool never_kept;    /* it is neither saved nor restored, and no rule may name it */
	double tolerance;   /* a rule this close to the choice changes nothing */
	/* With this, name is only a prefix, and this checks what follows it. */
	bool (*has_member)(const char *rest);
};

/* Returns NULL for an unknown name. */
const struct setting_row *setting_find(const char *name);

/* Adds the name of each setting, with the switches of profiles, which may be NULL. */
void setting_list(const struct profile_set *profiles, struct strlist *names);

/* Both take the name of a known setting. */
int setting_parse(const char *name, const char *text, double *ret, struct error *error);
const char *setting_print(const char *name, double value, char buffer[static VALUE_TEXT_MAX]);

/* Values for some of the settings, in the order in which they were first put. Zero is empty. */
struct settings {
	struct setting {
		char name[SETTING_NAME_MAX];
		bool in_nits; /* only in rules and holds, where min and max are infinite too */
		double value;
	} items[SETTINGS_MAX];
	size_t count;
};

#define FOR_EACH_SETTING(each, settings)                                                           \
	for (const struct setting *(each) = (settings)->items;                                     \
	     (each) < (settings)->items + (settings)->count; (each)++)

/* These give NULL and NAN if there is no value. */
const struct setting *settings_find(const struct settings *settings, const char *name);
double settings_get(const struct settings *settings, const char *name);

/* NAN takes the setting out. Fails with -E2BIG if there is no room. */
int settings_put(struct settings *settings, const char *name, double value);
int settings_put_item(struct settings *settings, const struct setting *item);

bool settings_equal(const struct settings *a, const struct settings *b);
