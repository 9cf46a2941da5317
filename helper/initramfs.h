/* SPDX-License-Identifier: MIT */
#pragma once

#include "helper/boot.h"

/*
 * A display driver that starts in the initramfs can load only what is in there. If that is so,
 * this brings one kernel's image in line with update->files, as a rule the running one's. drivers
 * names the modules of the panels' drivers. If it is empty, any image counts as starting them.
 */
void initramfs_update(struct boot_update *update, const struct strlist *drivers);
