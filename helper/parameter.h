/* SPDX-License-Identifier: MIT */
#pragma once

/*
 * The value of drm.edid_firmware: entries of the form [CONNECTOR:]FILE, between commas. Each
 * place that sets it replaces the whole list, so ours has to carry the user's entries along.
 */

#include "helper/override-set.h"

#define PARAMETER_NAME "drm.edid_firmware"
#define PARAMETER_MAX PATH_MAX

/* Writes an entry for each override of set, and then the entries of other that are not ours. */
char *parameter_merge(const struct override_set *set, const char *other,
		      char buffer[static PARAMETER_MAX]);
#define PARAMETER_MERGE(set, other) parameter_merge(set, other, (char[PARAMETER_MAX]){ 0 })

bool parameter_has_ours(const char *value);

/* Whether the kernel would give the connector an EDID of ours for that model, as in "CSW1652". */
bool parameter_has_model(const char *value, const char *connector, const char *model);

/* Finds an entry, not of ours, that the kernel would apply to the connector. */
bool parameter_find_foreign(const char *value, const char *connector,
			    char ret[static PARAMETER_MAX]);

/* Finds the last NAME=VALUE among the words of a line. ret stays as it is if there is none. */
bool parameter_find_in_line(const char *line, const char *name, char ret[static PARAMETER_MAX]);
