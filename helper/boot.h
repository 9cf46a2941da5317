/* SPDX-License-Identifier: MIT */
#pragma once

/* The files that make the kernel load the overrides at boot. Each run writes them anew. */

#include "helper/parameter.h"
#include "helper/transaction.h"
#include "lib/common/text.h"

#define GENERATED_HEADING                                                                          \
	"# Written by paneld-override(8); 'panelctl vrr range reset' removes it.\n"
#define FIRMWARE_ROOT "/lib/firmware"
#define SPARE_FIRMWARE_ROOT "/etc/paneld/firmware" /* where /usr is read-only */
#define RULE_PATH "/etc/udev/rules.d/10-paneld-edid.rules"

struct boot_update {
	const struct override_set *set;
	struct transaction transaction;
	bool no_way_back; /* a failure takes nothing back, and the remaining steps still run */
	bool changed;	  /* a boot file was written or removed */
	bool driver_misses_udev; /* it starts in an initramfs that has none */

	struct strlist files;	 /* what an initramfs has to hold, if the driver starts in it */
	struct strlist *by_hand; /* the steps that are left to the user */
	struct error *error;
	int result; /* the first failure */
};

/* Adds a step that the user has to take. */
#define ask_user(update, ...) ((void)strlist_add((update)->by_hand, __VA_ARGS__))

static inline bool boot_goes_on(const struct boot_update *update)
{
	return update->result >= 0 || update->no_way_back;
}

/* Replaces a file, or removes it for NULL, unless the update has failed. */
void boot_put(struct boot_update *update, const char *path, const void *data, size_t size,
	      mode_t mode);
void boot_put_text(struct boot_update *update, const char *path, const char *text, mode_t mode);

/* Writes the edited EDIDs and what sets the parameter, and lists them in update->files. */
void boot_write_files(struct boot_update *update);

/* Returns the directory that the firmware loader has to be told of, or NULL if none. */
const char *boot_firmware_path(void);

/* Adds the step that takes the place of udev's rule: the arguments for the kernel command line. */
void boot_ask_for_arguments(const struct override_set *set, const char *reason,
			    struct strlist *by_hand);

/* Whether this is the edited EDID that is installed for the panel. */
bool boot_has_firmware(const char *id, const struct edid *edid);

/* Removes the firmware directories, if we have left them empty. */
void boot_tidy(void);
