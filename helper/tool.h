/* SPDX-License-Identifier: MIT */
#pragma once

/* The system's programs that build and list boot files. */

#include "lib/common/error.h"
#include "lib/common/strlist.h"

#define WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

bool tool_is_installed(const char *name);

/*
 * What it prints goes to lines, or for NULL to the log. Under another root, this runs that root's
 * own program, confined to it by chroot().
 */
int tool_run(const char *const *words, struct strlist *lines, struct error *error);
