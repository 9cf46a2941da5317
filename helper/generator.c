/* SPDX-License-Identifier: MIT */
#include "helper/generator.h"

#include <fnmatch.h>
#include <stdio.h>

#include "helper/root.h"
#include "helper/tool.h"

#define MKINITCPIO_DROP_INS "/etc/mkinitcpio.conf.d"

struct generator {
	const char *program, *lister;
	const char *mark;    /* a file that only its images have */
	const char *command; /* for a person; a kernel's version follows if it ends in a space */
	const char *path;    /* of our file, which is head, the list of files and tail */
	mode_t mode;
	const char *head, *tail;
};

enum {
	INITRAMFS_TOOLS,
	MKINITCPIO,
	DRACUT,
};

/* Our files skip what is missing, so that they never make a kernel's update fail. */
static const struct generator generators[] = {
	[INITRAMFS_TOOLS] = {
		.program = "mkinitramfs",
		.lister = "lsinitramfs",
		.mark = "conf/initramfs.conf",
		.command = "update-initramfs -u -k ",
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
	[MKINITCPIO] = {
		.program = "mkinitcpio",
		.lister = "lsinitcpio",
		.mark = "buildconfig",
		.command = "mkinitcpio -P",
		.path = MKINITCPIO_DROP_INS "/paneld-edid.conf",
		.mode = 0644,
		.head = GENERATED_HEADING "for paneld_file in",
		.tail = "; do\n"
			"\t[ ! -e \"$paneld_file\" ] || FILES+=(\"$paneld_file\")\n"
			"done\n",
	},
	[DRACUT] = {
		.program = "dracut",
		.lister = "lsinitrd",
		.mark = "lib/dracut/*",
		.command = "dracut --force --kver ",
		.path = "/etc/dracut.conf.d/paneld-edid.conf",
		.mode = 0644,
		.head = GENERATED_HEADING "install_optional_items+=\"",
		.tail = " \"\n",
	},
};

#define FOR_EACH_GENERATOR(name)                                                                   \
	for (__typeof__ (&generators[0])(name) = generators;                                       \
	     (name) < generators + ARRAY_SIZE(generators); (name)++)

/* Before version 36, mkinitcpio has no drop-ins. */
static bool takes_our_file(const struct generator *generator)
{
	return tool_is_installed(generator->program) &&
	       (generator != &generators[MKINITCPIO] || root_has(MKINITCPIO_DROP_INS));
}

void generators_configure(struct boot_update *update)
{
	char files[PATH_MAX] = "", text[2 * PATH_MAX];

	for (size_t i = 0; i < update->files.count; i++)
		text_append(files, sizeof(files), " ", update->files.items[i]);
	FOR_EACH_GENERATOR (generator) {
		snprintf(text, sizeof(text), "%s %s%s", generator->head, files, generator->tail);
		boot_put_text(update, generator->path,
			      *files && takes_our_file(generator) ? text : NULL, generator->mode);
	}
}

/* One generator's lister usually reads the images of the others too. */
int image_list(const char *image, struct strlist *listing, struct error *error)
{
	int r = error_set(error, -ENOENT, "no program to list it is installed");

	FOR_EACH_GENERATOR (generator) {
		if (r < 0 && tool_is_installed(generator->lister)) {
			strlist_clear(listing);
			r = tool_run(WORDS(generator->lister, image), listing, error);
			error = NULL; /* the first failure is reported */
		}
	}
	return r;
}

bool listing_has(const struct strlist *listing, const char *pattern)
{
	/* lsinitrd prints as 'ls -l' does, after a line with dracut's arguments. */
	const char *after_more = TEXT("*[ /]%s", pattern);

	for (size_t i = 0; i < listing->count; i++) {
		const char *line = listing->items[i];

		if (!text_after(line, "Arguments:") &&
		    (fnmatch(pattern, line, 0) == 0 || fnmatch(after_more, line, 0) == 0))
			return true;
	}
	return false;
}

const struct generator *generator_of(const struct strlist *listing)
{
	FOR_EACH_GENERATOR (generator) {
		if (listing_has(listing, generator->mark) && tool_is_installed(generator->program))
			return generator;
	}
	return NULL;
}

char *kernel_package(const char *kernel, char buffer[static NAME_MAX])
{
	return file_read_value(ROOTED(TEXT("/lib/modules/%s/pkgbase", kernel)), buffer, NAME_MAX);
}

/* Reads a variable from a file of shell assignments. value stays as it is if there is none. */
static char *read_setting(const char *path, const char *name, char value[static PARAMETER_MAX])
{
	AUTO_FREE char *text = file_read_text(ROOTED(path));

	for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
		parameter_find_in_line(line, name, value);
	return value;
}
#define SETTING(path, name) read_setting(path, name, (char[PARAMETER_MAX]){ 0 })

/*
 * We build without the preset, and an image that lacks its settings might not find the root. One
 * that names the usual configuration file turns the drop-ins off, which matters if there are any.
 */
static bool preset_is_plain(const char *kernel)
{
	CLEANUP(strlist_clear) struct strlist drop_ins = { 0 };
	char package[NAME_MAX], config[PARAMETER_MAX] = "";
	const char *preset = TEXT("/etc/mkinitcpio.d/%s.preset", kernel_package(kernel, package));

	read_setting(preset, "ALL_config", config);
	read_setting(preset, "default_config", config);
	(void)root_glob(MKINITCPIO_DROP_INS, "*.conf", &drop_ins);
	for (size_t i = 0; *config && i < drop_ins.count; i++)
		if (!streq(drop_ins.items[i], generators[MKINITCPIO].path))
			return false;
	return (!*config || streq(config, "/etc/mkinitcpio.conf")) &&
	       !*SETTING(preset, "default_options");
}

const char *generator_objection(const struct generator *generator, const char *kernel)
{
	if (!generator)
		return "no installed program is known to have made it";
	if (!takes_our_file(generator))
		return "this mkinitcpio reads no drop-ins, so paneld's files belong in FILES in "
		       "/etc/mkinitcpio.conf";
	if (generator == &generators[MKINITCPIO] && !preset_is_plain(kernel))
		return "its preset has settings of its own; if it names a configuration file, "
		       "paneld's files belong in FILES there";
	if (generator == &generators[INITRAMFS_TOOLS] &&
	    streq(SETTING("/etc/initramfs-tools/update-initramfs.conf", "update_initramfs"), "no"))
		return "update-initramfs.conf turns updates off";
	return NULL;
}

int generator_build(const struct generator *generator, const char *kernel, const char *output,
		    struct error *error)
{
	const char *program = generator->program;

	if (generator == &generators[INITRAMFS_TOOLS])
		return tool_run(WORDS(program, "-o", output, kernel), NULL, error);
	if (generator == &generators[MKINITCPIO])
		return tool_run(WORDS(program, "-k", kernel, "-g", output), NULL, error);
	return tool_run(WORDS(program, "--force", "--no-uefi", output, kernel), NULL, error);
}

char *generator_command(const struct generator *generator, const char *kernel,
			char buffer[static MESSAGE_MAX])
{
	FOR_EACH_GENERATOR (installed) {
		if (!generator && tool_is_installed(installed->program))
			generator = installed;
	}
	if (!generator)
		return text_format(buffer, MESSAGE_MAX, "your system's initramfs tool");
	return text_format(buffer, MESSAGE_MAX, "%s%s", generator->command,
			   strchr(generator->command, '\0')[-1] == ' ' ? kernel : "");
}
