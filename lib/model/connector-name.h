/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

/*
 * Whether name is that of a built-in panel's connector, as the kernel ("eDP-1") or an X driver
 * ("eDP1", "eDP-1-1") spells it. A name that passes has only letters, digits and dashes, and so
 * is safe in a command or a path.
 */
bool connector_name_is_internal(const char *name);
