/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "daemon/bus/properties.h"

/* The properties that are worked out from the rules and holds, and have no field of their own. */
DECLARE_GETTER(get_rules);    /* struct manager * */
DECLARE_GETTER(get_reasons);  /* the host of a struct panel */
DECLARE_GETTER(get_warnings); /* likewise */

/* Returns false if get is none of them. */
bool rule_property_digest(sd_bus_property_get_t get, const void *field, uint64_t *ret);
