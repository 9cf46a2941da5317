/* SPDX-License-Identifier: MIT */
#pragma once

/* The files that make the kernel load the overrides at boot. Each run writes them anew. */

#include <string.h>

#include "helper/survey.h"
#include "helper/tool.h"
#include "helper/transaction.h"

#define GENERATED_HEADING                                                                          \
	"# Written by paneld-override(8); 'panelctl vrr range reset' removes it.\n"

struct boot_update {
	const struct override_set *set;
	const struct survey *survey;
	struct transaction *transaction;

	bool initramfs_is_stale;
	bool grub_is_stale;
	struct strlist initramfs_files; /* the files that the initramfs has to hold */
	struct strlist by_hand;		/* the steps that are left to the user */
};

/* Replaces a text file, or removes it for NULL, and sets *changed if that made a difference. */
static inline int boot_put(struct boot_update *update, const char *path, const char *text,
			   mode_t mode, bool *changed, struct error *error)
{
	int r = transaction_put(update->transaction, path, text, text ? strlen(text) : 0, mode,
				error);

	*changed |= r > 0;
	return r;
}

/* Adds a step that the user has to take. */
#define ask_user(update, ...) ((void)strlist_add(&(update)->by_hand, __VA_ARGS__))

/* Call these in this order: the initramfs needs the files that the first two write. */
int firmware_write(struct boot_update *update, struct error *error);
int boot_option_write(struct boot_update *update, struct error *error);
int initramfs_configure(struct boot_update *update, struct error *error);

/* Each returns the tool that rebuilds its stale file, or NULL if there is none to run. */
const struct tool *initramfs_choose_tool(struct boot_update *update);
const struct tool *boot_option_choose_tool(struct boot_update *update);

/* Once the tools have run, says what the user still has to set. */
void boot_option_check(struct boot_update *update);

/* Removes the firmware directories, if we have left them empty. */
void firmware_tidy(void);
