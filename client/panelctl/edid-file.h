/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/commands.h"

/* Reads an EDID, binary or as text. "-" is standard input. */
int edid_file_read(const char *path, struct edid **ret, struct error *error);

/*
 * Makes the changes of --add and --range, writes the result to --output, and replaces *edid by it.
 * A refusal writes nothing. notes gets what the user should know.
 */
int edid_file_edit(const struct arguments *arguments, const struct profile *profile,
		   struct edid **edid, struct strlist *notes, struct error *error);

/* Whether this value of --output names standard output, which must then get nothing else. */
bool edid_file_is_stdout(const char *path);
