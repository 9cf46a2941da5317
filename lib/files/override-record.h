/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>

#include "lib/files/override-protocol.h"
#include "lib/model/edid/changes.h"

#define OVERRIDE_NAME_MAX 32

/* These follow the path of the daemon's state directory. It can write only inside that. */
#define OVERRIDE_RECORDS "-override"
#define OVERRIDE_OLD_RECORDS "/overrides" /* the first release's; read until they move */

#define OVERRIDE_PARAMETER_PATH "/sys/module/drm/parameters/edid_firmware"
#define OVERRIDE_FIRMWARE_PREFIX "edid/paneld-"
#define OVERRIDE_FIRMWARE_FORMAT OVERRIDE_FIRMWARE_PREFIX "%s.bin"

/* What paneld-override installed for one panel, kept as ID.ini. */
struct override_record {
	struct edid *original;
	struct edid *edited; /* NULL once reset; the driver may hold the old edit until a reboot */
	struct edid_changes changes;
	char connector[OVERRIDE_NAME_MAX]; /* "eDP-1", or a prefix: "eDP" */
	bool this_boot;			   /* written since the last boot */
};

/* Returns -ENOENT if there is no record, or only that of a reset which has taken effect. */
int override_record_load(const char *state_dir, const char *id, struct override_record *ret,
			 struct error *error);

/* Also serves CLEANUP(). */
void override_record_clear(struct override_record *record);

/* These give a record's path and its text, marked with this boot, for the caller to write. */
int override_record_path(const char *state_dir, const char *id, char ret[static PATH_MAX]);
int override_record_format(const struct override_record *record, char **ret);

/* Appends the ID of every record, in alphabetical order. */
int override_record_list(const char *state_dir, struct strlist *ids);

/* Whether a panel's ID or a connector's name is fit for a path and a kernel parameter. */
bool override_name_is_valid(const char *name);
