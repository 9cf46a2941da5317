/* SPDX-License-Identifier: MIT */

/* Sets drm.edid_firmware for every boot: as a module option, through GRUB, or by hand. */

#include <stdio.h>

#include "helper/boot.h"
#include "helper/root.h"
#include "lib/common/text.h"

#define GRUB_MENU "/boot/grub/grub.cfg"
#define OPTION_FILE_MAX (3 * PARAMETER_MAX)

#define MODULE_OPTION_FORMAT GENERATED_HEADING "options drm edid_firmware=%s\n"

/* This adds the user's entries whenever GRUB's menu is built. Recovery boots get no override. */
#define GRUB_DROP_IN_FORMAT                                                                        \
	GENERATED_HEADING                                                                          \
	"paneld_value='%s'\n"                                                                      \
	"paneld_ours='%s'\n"                                                                       \
	"for paneld_word in $GRUB_CMDLINE_LINUX $GRUB_CMDLINE_LINUX_DEFAULT; do\n"                 \
	"\tcase $paneld_word in\n"                                                                 \
	"\tdrm.edid[-_]firmware=?*) paneld_value=$paneld_ours,${paneld_word#*=} ;;\n"              \
	"\tesac\n"                                                                                 \
	"done\n"                                                                                   \
	"GRUB_CMDLINE_LINUX_DEFAULT=\"$GRUB_CMDLINE_LINUX_DEFAULT " PARAMETER_NAME                 \
	"=$paneld_value\"\n"

enum route {
	ROUTE_NONE, /* no override is left */
	ROUTE_MODULE_OPTION,
	ROUTE_GRUB,
	ROUTE_COMMAND_LINE_BY_HAND,
	ROUTE_MODULE_OPTION_BY_HAND,
};

static const struct tool update_grub = {
	.words = { "update-grub" },
	.product = "GRUB's menu",
	.step_prefix = "Generating ",
};

static bool has_grub(void)
{
	return tool_is_installed(&update_grub) && root_has(GRUB_MENU);
}

/* The command line outranks a module option, and a built-in drm reads nothing else. */
static enum route choose_route(const struct boot_update *update)
{
	const struct survey *survey = update->survey;

	if (!*PARAMETER_MERGE(update->set, ""))
		return ROUTE_NONE;
	if (survey->drm_is_module && !*survey->command_line.value && !*survey->grub.value)
		return survey->module_option_outranks_ours ? ROUTE_MODULE_OPTION_BY_HAND
							   : ROUTE_MODULE_OPTION;
	return survey->booted_by_grub && has_grub() ? ROUTE_GRUB : ROUTE_COMMAND_LINE_BY_HAND;
}

int boot_option_write(struct boot_update *update, struct error *error)
{
	const struct survey *survey = update->survey;
	const char *theirs = survey->drm_is_module ? survey->module_option.value : "";
	char option[OPTION_FILE_MAX], drop_in[OPTION_FILE_MAX], value[PARAMETER_MAX];
	enum route route = choose_route(update);
	int r;

	parameter_merge(update->set, theirs, value);
	snprintf(option, sizeof(option), MODULE_OPTION_FORMAT, value);
	snprintf(drop_in, sizeof(drop_in), GRUB_DROP_IN_FORMAT, value,
		 PARAMETER_MERGE(update->set, ""));

	if (route == ROUTE_MODULE_OPTION) {
		r = strlist_add(&update->initramfs_files, MODULE_OPTION_PATH);
		if (r < 0)
			return error_set_errno(error, r, "cannot write " MODULE_OPTION_PATH);
	}
	r = boot_put(update, MODULE_OPTION_PATH, route == ROUTE_MODULE_OPTION ? option : NULL, 0644,
		     &update->initramfs_is_stale, error);
	if (r < 0)
		return r;
	return boot_put(update, GRUB_DROP_IN_PATH, route == ROUTE_GRUB ? drop_in : NULL, 0644,
			&update->grub_is_stale, error);
}

const struct tool *boot_option_choose_tool(struct boot_update *update)
{
	return update->grub_is_stale && has_grub() ? &update_grub : NULL;
}

static bool grub_menu_has(const char *entries)
{
	AUTO_FREE char *menu = file_read_text(ROOTED(GRUB_MENU));

	return menu && strstr(menu, entries);
}

static void ask_for_command_line(struct boot_update *update)
{
	const struct survey *survey = update->survey;
	const char *current = *survey->grub.value ? survey->grub.value : survey->command_line.value;
	char value[PARAMETER_MAX];

	parameter_merge(update->set, *current ? current : survey->module_option.value, value);
	if (!streq(value, current))
		ask_user(
			update,
			"Add this to the kernel command line in your boot loader%s: " PARAMETER_NAME
			"=%s",
			*current ? ", in place of the present setting" : "", value);
}

static void ask_for_module_option(struct boot_update *update)
{
	const struct parameter_source *option = &update->survey->module_option;
	char value[PARAMETER_MAX];

	if (!streq(parameter_merge(update->set, option->value, value), option->value))
		ask_user(update,
			 "In %s, set this, and then rebuild the initramfs: options drm "
			 "edid_firmware=%s",
			 option->origin, value);
}

/* We never edit the user's files. An entry of ours in them is harmless once its EDID is gone. */
static void ask_for_removal(struct boot_update *update)
{
	const struct survey *survey = update->survey;
	const struct parameter_source *sources[] = { &survey->module_option, &survey->grub,
						     &survey->command_line };

	for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
		bool was_our_drop_in =
			sources[i] == &survey->command_line && survey->booted_by_grub && has_grub();

		if (parameter_has_ours(sources[i]->value) && !was_our_drop_in)
			ask_user(update,
				 "Remove the entry for edid/" FIRMWARE_PREFIX "*" FIRMWARE_SUFFIX
				 " from " PARAMETER_NAME " in %s.",
				 sources[i]->origin);
	}
}

void boot_option_check(struct boot_update *update)
{
	switch (choose_route(update)) {
	case ROUTE_NONE:
		ask_for_removal(update);
		break;
	case ROUTE_MODULE_OPTION:
		break;
	case ROUTE_GRUB:
		/* Only Debian's family reads drop-ins. */
		if (!grub_menu_has(PARAMETER_MERGE(update->set, "")))
			ask_for_command_line(update);
		break;
	case ROUTE_COMMAND_LINE_BY_HAND:
		ask_for_command_line(update);
		break;
	case ROUTE_MODULE_OPTION_BY_HAND:
		ask_for_module_option(update);
		break;
	}
}
