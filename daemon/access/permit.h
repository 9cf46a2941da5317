/* SPDX-License-Identifier: MIT */
#pragma once

#include <pwd.h>

/*
 * Lets the user do with a file what rights says, a sum of R_OK, W_OK and X_OK, and leaves everybody
 * else's rights as they are.
 */
int permit(const struct passwd *user, const char *path, unsigned rights);
