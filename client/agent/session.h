/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

#include "lib/common/error.h"

/*
 * Claims a compositor for this process, until the returned descriptor is closed. -EBUSY if
 * another agent has it.
 */
int session_claim(pid_t compositor, struct error *error);

/* The logind session that the compositor shows, to be freed; NULL if that cannot be told. */
char *session_find(pid_t compositor);
