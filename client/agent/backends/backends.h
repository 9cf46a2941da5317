/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/agent/desktop.h"

/* Every backend, in the order in which they are tried. The list ends with NULL. */
extern const struct backend *const all_backends[];
