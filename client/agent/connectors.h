/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>

#include "client/agent/output.h"

/*
 * The daemon knows a panel by the kernel's name for its connector. An X driver may call eDP-1
 * "eDP", "eDP-1-1" or even "DP-4", so those outputs have to be looked up.
 */

/*
 * The start of an EDID: the header, maker, product, serial number and date. An EDID override
 * changes none of these, and an X server may still hold the EDID from before one.
 */
#define EDID_IDENTITY_SIZE 18

/*
 * Writes the name of the built-in connector whose EDID begins with identity, or has any EDID if
 * identity is NULL. Unless there is exactly one such connector, name stays as it is.
 */
void connectors_find_panel(const uint8_t *identity, char name[static OUTPUT_NAME_MAX]);
