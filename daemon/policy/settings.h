/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/setting-names.h"
#include "lib/common/value.h"

#define ACTION_SET_BRIGHTNESS "org.paneld.set-brightness"
#define ACTION_CHANGE_SETTINGS "org.paneld.change-settings"
#define ACTION_SELF_TEST "org.paneld.self-test"

/* This leaves room for twice the switches that a profile can have. */
#define SETTINGS_MAX 24

/* One row of the table of settings. */
struct setting_row {
	const char *name;
	const struct setting_type *type;
	const char *unit;
	double min, max;
	const char *action; /* what polkit must allow; NULL if only paneld itself changes it */
	bool in_rules;
	bool only_lowered; /* the battery rule never raises it */
	bool never_kept;   /* it is neither saved nor restored */
	double tolerance;  /* a rule this close to the choice changes nothing */
};

/* Returns NULL for an unknown name. Switches without a row of their own share the last one. */
const struct setting_row *setting_find(const char *name);

/* Finds the setting that a rule's key names. The error lists the keys that there are. */
int setting_for_rule(const char *section, const char *key, const char **ret, struct error *error);

/* Both take the name of a known setting. */
int setting_parse(const char *name, const char *text, double *ret, struct error *error);
const char *setting_print(const char *name, double value, char buffer[static VALUE_TEXT_MAX]);

/* Values for some of the settings, in the order in which they were first put. Zero is empty. */
struct settings {
	struct setting {
		char name[SETTING_NAME_MAX];
		double value;
	} items[SETTINGS_MAX];
	size_t count;
};

/* Returns NAN if there is no value. */
double settings_get(const struct settings *settings, const char *name);

/* NAN takes the setting out. Fails with -E2BIG if there is no room. */
int settings_put(struct settings *settings, const char *name, double value);

bool settings_equal(const struct settings *a, const struct settings *b);
