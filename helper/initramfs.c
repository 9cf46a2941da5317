/* SPDX-License-Identifier: MIT */

/* A display driver that starts in the initramfs can load only what is in there. */

#include <stdio.h>

#include "helper/boot.h"
#include "helper/root.h"
#include "lib/common/text.h"

#define MKINITCPIO_DROP_INS "/etc/mkinitcpio.conf.d"

struct generator {
	struct tool tool;
	const char *path; /* of our file, which is head, the list of files and tail */
	mode_t mode;
	const char *head, *tail;
};

enum {
	INITRAMFS_TOOLS,
	DRACUT,
	MKINITCPIO,
};

/* Every kernel's image is rebuilt, or an older one would keep an override that has been reset. */
static const struct generator generators[] = {
	[INITRAMFS_TOOLS] = {
		.tool = { { "update-initramfs", "-u", "-k", "all" }, "the initramfs",
			  "update-initramfs: Generating " },
		.path = "/etc/initramfs-tools/hooks/paneld-edid",
		.mode = 0755,
		.head = "#!/bin/sh\n" GENERATED_HEADING
			"[ \"$1\" = prereqs ] && exit 0\n"
			". /usr/share/initramfs-tools/hook-functions\n"
			"for file in",
		.tail = "; do\n"
			"\t# Status 1 stands for a file that the image has already.\n"
			"\t[ ! -e \"$file\" ] || copy_file firmware \"$file\" || [ $? = 1 ] || exit 1\n"
			"done\n",
	},
	[DRACUT] = {
		.tool = { { "dracut", "--force", "--regenerate-all" }, "the initramfs",
			  "dracut: *** Creating image " },
		.path = "/etc/dracut.conf.d/paneld-edid.conf",
		.mode = 0644,
		.head = GENERATED_HEADING "install_optional_items+=\"",
		.tail = " \"\n",
	},
	[MKINITCPIO] = {
		.tool = { { "mkinitcpio", "--allpresets" }, "the initramfs", "==> Building image " },
		.path = MKINITCPIO_DROP_INS "/paneld-edid.conf",
		.mode = 0644,
		.head = GENERATED_HEADING "FILES+=(",
		.tail = " )\n",
	},
};

static bool is_installed(size_t generator)
{
	return tool_is_installed(&generators[generator].tool);
}

/* Before version 36, mkinitcpio has no drop-ins. */
static bool takes_our_file(size_t generator)
{
	return is_installed(generator) &&
	       (generator != MKINITCPIO || root_has(MKINITCPIO_DROP_INS));
}

static char *list_files(const struct boot_update *update, char buffer[static PATH_MAX])
{
	const struct strlist *files = &update->initramfs_files;

	buffer[0] = '\0';
	for (size_t i = 0, used = 0; i < files->count; i++)
		used += strlen(text_format(buffer + used, PATH_MAX - used, " %s", files->items[i]));
	return buffer;
}

int initramfs_configure(struct boot_update *update, struct error *error)
{
	char files[PATH_MAX];

	list_files(update, files);
	for (size_t i = 0; i < ARRAY_SIZE(generators); i++) {
		const struct generator *generator = &generators[i];
		char text[2 * PATH_MAX];
		int r;

		snprintf(text, sizeof(text), "%s%s%s", generator->head, files, generator->tail);
		r = boot_put(update, generator->path, *files && takes_our_file(i) ? text : NULL,
			     generator->mode, &update->initramfs_is_stale, error);
		if (r < 0)
			return r;
	}
	return 0;
}

/* With updates disabled, update-initramfs does nothing and still succeeds. */
static bool updates_are_disabled(void)
{
	AUTO_FREE char *text = file_read_text(ROOTED("/etc/initramfs-tools/update-initramfs.conf"));
	char value[PARAMETER_MAX] = "";

	for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
		parameter_find_in_line(line, "update_initramfs", value);
	return streq(value, "no");
}

static void ask_for_rebuild(struct boot_update *update, const char *reason)
{
	char files[PATH_MAX];

	if (*list_files(update, files))
		ask_user(update,
			 "%s. If the display driver starts in an initramfs, rebuild that with:%s",
			 reason, files);
	else
		ask_user(update, "%s. If an initramfs holds the override, rebuild it.", reason);
}

/* The wrong generator would overwrite a working image, so in doubt the user has to run one. */
const struct tool *initramfs_choose_tool(struct boot_update *update)
{
	char files[PATH_MAX];

	if (!update->initramfs_is_stale)
		return NULL;

	/* On Debian's family, update-initramfs is the command to run even with dracut. */
	if (is_installed(INITRAMFS_TOOLS) && updates_are_disabled())
		ask_for_rebuild(update, "update-initramfs.conf turns updates off");
	else if (is_installed(INITRAMFS_TOOLS))
		return &generators[INITRAMFS_TOOLS].tool;
	else if (is_installed(DRACUT) && is_installed(MKINITCPIO))
		ask_for_rebuild(update,
				"Both dracut and mkinitcpio are installed, and neither was run");
	else if (is_installed(DRACUT))
		return &generators[DRACUT].tool;
	else if (takes_our_file(MKINITCPIO))
		return &generators[MKINITCPIO].tool;
	else if (is_installed(MKINITCPIO) && *list_files(update, files))
		ask_user(update,
			 "Add this to /etc/mkinitcpio.conf, then run 'mkinitcpio -P': FILES+=(%s )",
			 files);
	else if (is_installed(MKINITCPIO))
		ask_user(update, "Remove paneld's files from FILES in "
				 "/etc/mkinitcpio.conf, then run 'mkinitcpio -P'.");
	else
		ask_for_rebuild(update, "No initramfs tool was found");
	return NULL;
}
