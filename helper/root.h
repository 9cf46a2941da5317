/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>
#include <stdbool.h>

#include "lib/common/error.h"
#include "lib/common/strlist.h"

/* The system whose files are changed: this one, unless root_set() names another. */

int root_set(const char *directory, struct error *error);

/* "" for this system. */
const char *root_directory(void);

/* Where that system's absolute path is for us. */
char *root_path(const char *path, char buffer[static PATH_MAX]);
#define ROOTED(path) root_path(path, (char[PATH_MAX]){ 0 })

bool root_has(const char *path);

/* The whole of a text file, or NULL. */
char *root_read(const char *path);

/* Appends the paths in directory whose names match, in order. */
int root_glob(const char *directory, const char *pattern, struct strlist *paths);
