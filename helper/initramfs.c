/* SPDX-License-Identifier: MIT */
#include "helper/initramfs.h"

#include "helper/image.h"
#include "helper/kernel.h"
#include "helper/reply.h"
#include "helper/root.h"

#define BOOT_LOADER_HOOKS "/etc/initramfs/post-update.d"

/* What to do with a kernel's image that is out of date. */
enum duty {
	REBUILD,
	ASK,	 /* the user has to rebuild it */
	MENTION, /* it may stay as it is */
};

enum outcome {
	NOT_NEEDED,
	NOT_REBUILT,
	REBUILT,
};

/* Returns why the image is not ours to rebuild, or NULL. */
static const char *find_objection(const struct image *image, enum duty duty)
{
	if (duty != REBUILD)
		return "only one kernel's image is rebuilt, so that the others still boot";
	/* On Arch, a new kernel takes over the image's name while the old one still runs. */
	if (image_has_modules(image, "*") && !image_has_modules(image, image->kernel))
		return "it belongs to another version of the kernel";
	if (root_has(TEXT("%s.sig", image->path)))
		return "it is signed, and has to be signed again";
	return generator_objection(image->generator, image->kernel);
}

static enum outcome rebuild_or_ask(struct boot_update *update, const struct image *image,
				   enum duty duty, const char *fault)
{
	const char *objection = find_objection(image, duty);
	struct error cause;
	int r = objection ? 0 : image_rebuild(image, &update->files, &cause);

	if (r >= 0 && !objection) {
		update->changed = update->no_way_back = true;
		return REBUILT;
	}
	if (r < 0 && !update->no_way_back)
		update->result = error_set(update->error, r, "cannot rebuild %s: %s", image->path,
					   cause.message);
	else
		ask_user(update, "%s %s (%.250s). %s, run: %s", image->path, fault,
			 objection ? objection : cause.message,
			 objection ? "To rebuild it" : "Once that is mended",
			 GENERATOR_COMMAND(image->generator, image->kernel));
	return NOT_REBUILT;
}

static bool names_a_connector_in_full(const struct override_set *set)
{
	for (const struct override *item = set->items; item < set->items + set->count; item++)
		if (item->record.edited && strchr(item->record.connector, '-'))
			return true;
	return false;
}

/*
 * An image without the driver can still set the parameter, to the entries of its day. The driver
 * then loads today's EDID from the disk, or none. Only among several panels can that be wrong.
 */
static void tell_of_old_copy(struct boot_update *update, const struct image *image, enum duty duty,
			     bool has_driver)
{
	const char *command = GENERATOR_COMMAND(image->generator, image->kernel);

	if (duty != MENTION && names_a_connector_in_full(update->set))
		ask_user(update,
			 "%s holds an earlier override, which may name another panel's connector. "
			 "To rebuild it, run: %s",
			 image->path, command);
	else
		reply_note("%s keeps the files of an earlier override until its next rebuild (%s). "
			   "%s",
			   image->path, command,
			   has_driver
				   ? "They apply if you boot that kernel."
				   : "The display driver does not start in it, so that can wait.");
}

static enum outcome update_image(struct boot_update *update, const struct strlist *drivers,
				 const char *path, const char *kernel, enum duty duty)
{
	CLEANUP(image_clear) struct image image = { 0 };
	struct error cause;
	const char *fault;
	bool has_driver;

	reply_progress("Looking inside %s", path);
	if (image_open(&image, path, kernel, &cause) < 0) {
		if (duty != MENTION && (update->changed || update->files.count > 0))
			ask_user(update,
				 "%s cannot be read (%s). If the display driver starts in it, run: "
				 "%s",
				 path, cause.message, GENERATOR_COMMAND(NULL, kernel));
		return NOT_REBUILT;
	}
	has_driver = image_starts_driver(&image, drivers);
	fault = image_find_fault(&image, &update->files);

	if (has_driver && duty != MENTION) {
		update->driver_misses_udev |= !listing_has(&image.listing, "udevadm");
		return fault ? rebuild_or_ask(update, &image, duty, fault) : NOT_NEEDED;
	}
	if (fault && image_has_override(&image))
		tell_of_old_copy(update, &image, duty, has_driver);
	return NOT_NEEDED;
}

/* Returns whether none of the kernel's images needed a rebuild. */
static bool update_kernel(struct boot_update *update, const struct strlist *drivers,
			  const char *kernel, enum duty duty)
{
	CLEANUP(strlist_clear) struct strlist paths = { 0 }, hooks = { 0 };
	bool was_fine = true;

	image_find_paths(kernel, &paths);
	(void)root_glob(BOOT_LOADER_HOOKS, "*", &hooks);
	for (size_t i = 0; i < paths.count && boot_goes_on(update); i++) {
		enum outcome outcome = update_image(update, drivers, paths.items[i], kernel, duty);

		was_fine &= outcome == NOT_NEEDED;
		/* Those hooks copy in place, or sign, so we do not run them. */
		if (outcome == REBUILT && hooks.count > 0 && paths.count == 1)
			ask_user(update, "If %s gives the boot loader a copy of the image, run: %s",
				 hooks.items[0], GENERATOR_COMMAND(NULL, kernel));
	}
	return was_fine;
}

/* Where there is no image that we could look into, the user has to judge. */
static void leave_to_user(struct boot_update *update, bool is_unified)
{
	char files[MESSAGE_MAX];

	if (!update->changed && update->files.count == 0)
		return;
	if (root_has("/run/ostree-booted"))
		ask_user(update,
			 "If the display driver starts in the initramfs, run: rpm-ostree "
			 "initramfs-etc %s",
			 update->files.count > 0
				 ? "--force-sync --track=" RULE_PATH " --track=" SPARE_FIRMWARE_ROOT
				 : "--untrack=" RULE_PATH " --untrack=" SPARE_FIRMWARE_ROOT);
	else if (is_unified)
		ask_user(update,
			 "This system boots a unified kernel image, which may be signed. If the "
			 "display driver starts in it, rebuild and sign it as for a new kernel; "
			 "usually, run: %s",
			 GENERATOR_COMMAND(NULL, KERNEL_RELEASE));
	else
		ask_user(update,
			 "No initramfs was found. If the display driver starts in one, rebuild "
			 "that%s%s",
			 update->files.count > 0 ? " with: " : ".",
			 strlist_join(&update->files, files, sizeof(files)));
}

void initramfs_update(struct boot_update *update, const struct strlist *drivers)
{
	CLEANUP(strlist_clear) struct strlist kernels = { 0 };
	const char *running = KERNEL_RELEASE, *chosen;
	/* How a rescue system was booted says nothing of this one. */
	bool is_unified = kernel_is_unified() && root_has(TEXT("/lib/modules/%s", running));
	bool all_fine;

	generators_configure(update);
	image_find_kernels(&kernels);
	if (kernels.count == 0 || is_unified) {
		leave_to_user(update, is_unified);
		return;
	}
	chosen = strlist_contains(&kernels, running) ? running : kernels.items[0];
	all_fine = update_kernel(update, drivers, chosen, REBUILD);

	for (size_t i = 0; i < kernels.count; i++) {
		const char *kernel = kernels.items[i];

		if (streq(kernel, chosen))
			continue;
		/* Someone who has fled to another kernel resets for the sake of the usual one. */
		if (update->files.count == 0 && update->changed)
			all_fine &=
				update_kernel(update, drivers, kernel, all_fine ? REBUILD : ASK);
		/* A newer kernel is the next to boot. An older one is a way out. */
		else if (update->files.count > 0 && strverscmp(kernel, chosen) > 0)
			update_kernel(update, drivers, kernel, ASK);
		else if (update->changed)
			update_kernel(update, drivers, kernel, MENTION);
	}
}
