/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/file.h"

/* The system whose files are changed: this one, unless root_set() names another. */

int root_set(const char *directory, struct error *error);

/* Returns "" for this system. */
const char *root_directory(void);

/* Turns an absolute path of that system into one that we can open. */
char *root_path(const char *path, char buffer[static PATH_MAX]);
#define ROOTED(path) root_path(path, (char[PATH_MAX]){ 0 })

bool root_has(const char *path);

/* Appends the paths in directory whose names match, in order. */
int root_glob(const char *directory, const char *pattern, struct strlist *paths);
