/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/json.h"
#include "client/panelctl/snapshot.h"

/* The groups of keys in the JSON. Only the backlight and refresh are objects of their own. */
enum group {
	GROUP_PANEL,
	GROUP_BACKLIGHT,
	GROUP_REFRESH,
	GROUP_HEALTH,
};

enum format {
	AS_TEXT,
	AS_TEXTS,
	AS_SWITCH,  /* from a boolean, or from "on" or "yes" */
	AS_IS_ZERO, /* a switch that is on if the number is 0 */
	AS_WHOLE,
	AS_REAL,
	AS_SHARE,   /* see share_of() */
	AS_SECONDS, /* see trial_seconds() */
	AS_RATE,
	AS_RATES,
	AS_RANGE,
};

/* How one of the daemon's properties is shown. */
struct field {
	const char *key; /* in the JSON */
	const char *property;
	enum group group;
	enum format format;
	/* By default "", 0 and 0-0 count as missing, except in a switch or a list. */
	bool (*is_known)(const struct snapshot *panel, const char *property);

	const char *name;    /* `monitor` prints it under this name, and a command finds it by it */
	const char *missing; /* what `monitor` prints instead of "unavailable" */
	int (*explain)(const struct snapshot *panel, struct error *error); /* why it is missing */
	const char *label;  /* gives it a plain row in `status` */
	const char *detail; /* the property that is shown below that row */
};

extern const struct field fields[]; /* up to one without a key */

const struct field *field_named(const char *name);
bool field_is_known(const struct field *field, const struct snapshot *panel);

/* Writes the bare value, as a command or `monitor` prints it. Returns buffer. */
char *field_format(const struct field *field, const struct snapshot *panel,
		   char buffer[static MESSAGE_MAX]);
#define FIELD_TEXT(field, panel) field_format(field, panel, (char[MESSAGE_MAX]){ 0 })

/* Each adds the keys that panelctl(1) lists to an open object. */
void json_panel(struct json *json, const struct snapshot *panel);
void json_group(struct json *json, const struct snapshot *panel, enum group group);
void json_features(struct json *json, const struct snapshot *panel);
void json_feature(struct json *json, const struct feature *feature);
