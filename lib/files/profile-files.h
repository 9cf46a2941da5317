/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/model/profile.h"

#define PROFILE_FILES_MAX 4096
/* This leaves out what editors and file managers add: .x.ini.swp, ._x.ini and x.ini~. */
#define PROFILE_FILE_PATTERN "*.[iI][nN][iI]"

/*
 * Reads every *.ini in the shipped directory and then the administrator's, or in those that
 * $PANELD_PROFILE_PATH lists between colons. A file replaces the one of the same name in an
 * earlier directory; a bad one goes to set->problems and is left out.
 */
int profile_files_load(struct profile_set *set);
