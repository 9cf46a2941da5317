/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/macros.h"

/*
 * The daemon's user has no right to any device until paneld-access has given it. Connecting to the
 * socket is the whole request. The answer is ACCESS_GRANTED, or nothing after a failure.
 */
#define ACCESS_SOCKET "/run/paneld-access.socket"
#define ACCESS_GRANTED "granted\n"

/* Call this before any thread starts. path must stay valid. */
void access_use_socket(const char *path);

/* Returns when paneld-access has been through all devices and the configuration's files. */
int access_ask(void);

/* As openat(), but asks for access if that is denied. Returns a descriptor or a negative errno. */
int access_open(int directory, const char *path, int flags);
