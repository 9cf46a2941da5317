/* SPDX-License-Identifier: MIT */
#include "helper/boot.h"

#include <stdio.h>

#include "helper/kernel.h"
#include "helper/root.h"
#include "lib/common/hash.h"

/* This sorts first, so that an option of the user's wins. The rule then adds our entries to it. */
#define MODULE_OPTION_PATH "/etc/modprobe.d/00-paneld-edid.conf"
#define MODULE_OPTION_FORMAT GENERATED_HEADING "options drm edid_firmware=%s\n"

#define ENTRIES "[module/drm]parameters/edid_firmware"
#define SEARCHED "[module/firmware_class]parameters/path"

/*
 * udev loads a device's driver after its rules have run. A driver that is loaded by force comes
 * after the modules that it needs. Within a line udev compares before it imports, hence two lines.
 */
#define RULE_FORMAT                                                                                \
	GENERATED_HEADING                                                                          \
	"ACTION!=\"add\", GOTO=\"paneld_end\"\n"                                                   \
	"SUBSYSTEM!=\"pci|platform|module\", GOTO=\"paneld_end\"\n"                                \
	"\n# An empty " PARAMETER_NAME "= on the kernel command line turns the override off.\n"    \
	"IMPORT{cmdline}=\"" PARAMETER_NAME "\", ENV{.PANELD_GIVEN}=\"1\"\n"                       \
	"ENV{.PANELD_GIVEN}==\"1\", ENV{" PARAMETER_NAME "}==\"\", GOTO=\"paneld_end\"\n\n"        \
	"%s"                                                                                       \
	"SUBSYSTEM!=\"module\", TEST!=\"" KERNEL_PARAMETER_PATH "\", "                             \
	"IMPORT{builtin}=\"kmod load drm\"\n"                                                      \
	"TEST!=\"" KERNEL_PARAMETER_PATH "\", GOTO=\"paneld_end\"\n"                               \
	"\n# Events run in parallel. Reading the value only once keeps the entry from doubling.\n" \
	"ENV{.PANELD_OLD}=\"$attr{" ENTRIES "}\"\n"                                                \
	"ENV{.PANELD_OLD}==\"\", ATTR{" ENTRIES "}=\"%s\"\n"                                       \
	"ENV{.PANELD_OLD}==\"?*\", ENV{.PANELD_OLD}!=\"%s*\", "                                    \
	"ATTR{" ENTRIES "}=\"%s,$env{.PANELD_OLD}\"\n"                                             \
	"LABEL=\"paneld_end\"\n"
#define SPARE_ROOT_RULE "ATTR{" SEARCHED "}==\"\", ATTR{" SEARCHED "}=\"" SPARE_FIRMWARE_ROOT "\"\n"

static const char *const firmware_roots[] = { FIRMWARE_ROOT, SPARE_FIRMWARE_ROOT };

void boot_put(struct boot_update *update, const char *path, const void *data, size_t size,
	      mode_t mode)
{
	int r;

	if (!boot_goes_on(update))
		return;
	r = transaction_put(&update->transaction, path, data, size, mode,
			    update->result < 0 ? NULL : update->error);
	update->changed |= r > 0;
	if (r < 0 && update->result >= 0)
		update->result = r;
}

void boot_put_text(struct boot_update *update, const char *path, const char *text, mode_t mode)
{
	boot_put(update, path, text, text ? strlen(text) : 0, mode);
}

const char *boot_firmware_path(void)
{
	static const char *const nearest[] = { FIRMWARE_ROOT "/edid", FIRMWARE_ROOT, "/lib" };

	for (size_t i = 0; i < ARRAY_SIZE(nearest); i++)
		if (root_has(nearest[i]))
			return access(ROOTED(nearest[i]), W_OK) < 0 ? SPARE_FIRMWARE_ROOT : NULL;
	return NULL;
}

void boot_ask_for_arguments(const struct override_set *set, const char *reason,
			    struct strlist *by_hand)
{
	char current[PARAMETER_MAX];

	/* The command line outranks a module option, so it has to carry the user's entries too. */
	file_read_value(KERNEL_PARAMETER_PATH, current, sizeof(current));
	(void)strlist_add(by_hand,
			  "%s. Put this on the kernel command line: " PARAMETER_NAME "=%s%s",
			  reason, PARAMETER_MERGE(set, current),
			  boot_firmware_path() ? " firmware_class.path=" SPARE_FIRMWARE_ROOT : "");
}

bool boot_has_firmware(const char *id, const struct edid *edid)
{
	for (size_t i = 0; i < ARRAY_SIZE(firmware_roots); i++) {
		const char *path = TEXT("%s/" OVERRIDE_FIRMWARE_FORMAT, firmware_roots[i], id);
		AUTO_FREE char *data = NULL;
		size_t size;

		if (file_read(ROOTED(path), EDID_SIZE_MAX, &data, &size, NULL) >= 0 &&
		    size == edid->size && memcmp(data, edid->bytes, size) == 0)
			return true;
	}
	return false;
}

/* Writes a file that the initramfs needs too, and adds it to the hash. */
static void put_listed(struct boot_update *update, const char *path, const void *data, size_t size,
		       uint64_t *hash)
{
	*hash = hash_bytes(hash_text(*hash, path), data, size);
	if (strlist_add_exact(&update->files, path) < 0)
		update->result = error_set_errno(update->error, -ENOMEM, "cannot write %s", path);
	boot_put(update, path, data, size, 0644);
}

/* The kernel has room for one extra firmware directory. */
static void check_spare_root_is_free(struct boot_update *update)
{
	char path[PATH_MAX];

	file_read_value(KERNEL_FIRMWARE_PATH, path, sizeof(path));
	if (*path && !streq(path, SPARE_FIRMWARE_ROOT) && !update->no_way_back)
		update->result =
			error_set(update->error, -EROFS,
				  FIRMWARE_ROOT " is read-only, and firmware_class.path is "
						"in use for %.200s, so the edited EDID has "
						"no place",
				  path);
}

static void write_overrides(struct boot_update *update, const char *entries)
{
	const struct override_set *set = update->set;
	const char *spare = boot_firmware_path(), *root = spare ? spare : FIRMWARE_ROOT;
	char text[4 * PARAMETER_MAX];
	uint64_t hash = HASH_START;

	if (spare)
		check_spare_root_is_free(update);
	for (const struct override *item = set->items; item < set->items + set->count; item++)
		if (item->record.edited)
			put_listed(update, TEXT("%s/" OVERRIDE_FIRMWARE_FORMAT, root, item->id),
				   item->record.edited->bytes, item->record.edited->size, &hash);

	snprintf(text, sizeof(text), RULE_FORMAT, spare ? SPARE_ROOT_RULE : "", entries, entries,
		 entries);
	put_listed(update, RULE_PATH, text, strlen(text), &hash);

	/* Unlike the rule, an option cannot come too late. A built-in drm ignores it. */
	snprintf(text, sizeof(text), MODULE_OPTION_FORMAT, entries);
	if (kernel_module_is_loadable("drm"))
		put_listed(update, MODULE_OPTION_PATH, text, strlen(text), &hash);

	/* A listing of an image shows only names, so this name stands for what the files hold. */
	put_listed(update, TEXT("%s/" OVERRIDE_FIRMWARE_PREFIX "%08x.stamp", root, (uint32_t)hash),
		   "", 0, &hash);
}

static void remove_unlisted(struct boot_update *update, const char *path)
{
	if (!strlist_contains(&update->files, path))
		boot_put_text(update, path, NULL, 0);
}

static void remove_old_firmware(struct boot_update *update, const char *root)
{
	CLEANUP(strlist_clear) struct strlist present = { 0 };
	const char *directory = TEXT("%s/edid", root);

	(void)root_glob(directory, "paneld-*", &present);
	if (present.count > 0 && access(ROOTED(directory), W_OK) < 0) {
		/* These do no harm: the spare directory is searched first. */
		if (update->files.count == 0)
			ask_user(update, "Once %s can be written, run: rm %s/paneld-*", directory,
				 directory);
		return;
	}
	for (size_t i = 0; i < present.count; i++)
		remove_unlisted(update, present.items[i]);
}

void boot_write_files(struct boot_update *update)
{
	const char *entries = PARAMETER_MERGE(update->set, "");

	if (*entries)
		write_overrides(update, entries);
	remove_unlisted(update, RULE_PATH);
	remove_unlisted(update, MODULE_OPTION_PATH);
	for (size_t i = 0; i < ARRAY_SIZE(firmware_roots); i++)
		remove_old_firmware(update, firmware_roots[i]);
}

void boot_tidy(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(firmware_roots); i++)
		if (rmdir(ROOTED(TEXT("%s/edid", firmware_roots[i]))) == 0)
			(void)rmdir(ROOTED(firmware_roots[i]));
}
