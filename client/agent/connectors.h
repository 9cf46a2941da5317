/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define OUTPUT_NAME_MAX 64

/*
 * The daemon's configuration can put the panel on a connector such as DP-1, which then counts as
 * built in; "" for none. Returns 1 if that is news, and -EINVAL if name is no connector's.
 */
int connectors_set_configured(const char *name);

/* A name that passes has only letters, digits and dashes, and so is safe in a command. */
bool connector_is_built_in(const char *name);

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
