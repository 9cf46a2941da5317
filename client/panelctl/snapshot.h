/* SPDX-License-Identifier: MIT */
#pragma once

#include <math.h>
#include <systemd/sd-bus.h>

#include "lib/common/loop.h"
#include "lib/common/text.h"
#include "lib/model/rates.h"

#define SHORT_TEXT_MAX 64

/* The value of a property that dbus/ documents. Only the fields for its type are set. */
struct property {
	char name[SHORT_TEXT_MAX];
	double number;		/* b, d, i, t, u */
	struct hz_range range;	/* (uu) */
	struct rate_list rates; /* ad */
	struct strlist texts;	/* any other type; see strlist_read() */
	void *bytes;		/* ay */
	size_t n_bytes;
};

/* The properties that were read from the daemon. No two of its interfaces share a name. */
struct snapshot {
	struct property *items;
	size_t count;
	char query_failure[MESSAGE_MAX]; /* why Refresh.Query failed, or "" */
};

struct feature {
	const char *name, *source, *obstacle;
	bool reachable, enabled;
};

/* Why a setting has its value. kind is "rule", "hold" or "dim". */
struct reason {
	const char *setting, *kind;
	const char *name; /* the rule's situation, or the program that holds */
	bool overridden;  /* by a choice that the user has made since */
};

/* Takes the properties in an a{sv}, and keeps the others. */
int snapshot_read(struct snapshot *snapshot, sd_bus_message *message);

/* Does the same for the a{sa{sv}} of an object manager. */
int snapshot_read_interfaces(struct snapshot *snapshot, sd_bus_message *message);

/* Also serves CLEANUP(). */
void snapshot_clear(struct snapshot *snapshot);

/* A property that was not read, or that an older daemon lacks, is all zero, even its name. */
const struct property *property_of(const struct snapshot *snapshot, const char *name);
const char *text_of(const struct snapshot *snapshot, const char *name);
#define number_of(snapshot, name) (property_of(snapshot, name)->number)
#define range_of(snapshot, name) (property_of(snapshot, name)->range)
#define texts_of(snapshot, name) (&property_of(snapshot, name)->texts)

/* Takes a dictionary or an array of structs as rows of width texts. NULL after the last row. */
char *const *row_at(const struct snapshot *snapshot, const char *name, size_t width, size_t index);

/* Each returns false if there is no such switch. Those within reach come first. */
bool feature_at(const struct snapshot *snapshot, size_t index, struct feature *ret);
bool feature_named(const struct snapshot *snapshot, const char *name, struct feature *ret);

/* Returns false after the last. A setting that the user chose has none. */
bool reason_at(const struct snapshot *snapshot, size_t index, struct reason *ret);

/*
 * Reads one value of any type, and appends the strings in it, sanitized, and the booleans as "on"
 * and "off". Returns 0 if no value is left.
 */
int strlist_read(struct strlist *list, sd_bus_message *message);

static inline bool has_backlight(const struct snapshot *panel)
{
	return *text_of(panel, "Backend");
}

static inline bool sync_is_automatic(const struct snapshot *panel)
{
	return streq(text_of(panel, "AdaptiveSyncMode"), "auto");
}

/* The whole seconds that are left of a trial, rounded up. */
static inline unsigned trial_seconds(const struct snapshot *panel)
{
	double left = (number_of(panel, "TrialDeadline") - (double)now_us()) / USEC_PER_SEC;

	return (unsigned)ceil(CLAMP(left, 0, TRIAL_SECONDS));
}

/* Scales a figure for full brightness, such as FullNits, to the present level. */
static inline double share_of(const struct snapshot *panel, const char *name)
{
	double level = number_of(panel, "Enabled") ? number_of(panel, "Brightness") : 0;

	return number_of(panel, name) * level / 100;
}
