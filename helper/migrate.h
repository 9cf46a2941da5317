/* SPDX-License-Identifier: MIT */
#pragma once

/* What the first release installed, which this one takes over or removes. */

#include "helper/boot.h"

/*
 * Moves the records out of the daemon's state directory. That happens once, before the daemon
 * first runs as its own user; what it may write there afterwards is never read.
 */
int migrate_records(struct error *error);
bool migrate_is_done(void);

/* Removes the module option and GRUB's drop-in. Returns whether GRUB had one. */
bool migrate_remove_files(struct boot_update *update);

/* Has GRUB drop the parameter from its menu. */
void migrate_grub_menu(struct boot_update *update);
