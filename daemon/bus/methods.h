/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/bus/call.h"

/* name is that of a method in objects.c; no two interfaces share one. */
const struct method *method_find(const char *name);
