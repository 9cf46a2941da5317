/* SPDX-License-Identifier: MIT */
#include "helper/initramfs.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "helper/generator.h"
#include "helper/kernel.h"
#include "helper/reply.h"
#include "helper/root.h"

/* No boot loader takes a hidden file for an image. */
#define NEW_IMAGE_NAME ".paneld-initramfs.new"
#define BOOT_LOADER_HOOKS "/etc/initramfs/post-update.d"
#define MIB ((uint64_t)1024 * 1024)

struct image {
	const char *path, *kernel;
	char directory[MESSAGE_MAX], new_path[MESSAGE_MAX];
	const struct generator *generator;
};

static void add_if_image(struct strlist *paths, const char *path)
{
	struct stat status;

	if (lstat(ROOTED(path), &status) == 0 && S_ISREG(status.st_mode))
		(void)strlist_add_exact(paths, path);
}

/* A kernel has two where systemd-boot keeps a copy. Arch's fallback image is never among them. */
static void find_images(const char *kernel, struct strlist *paths)
{
	static const char *const partitions[] = { "/boot", "/efi", "/boot/efi" };
	char name[NAME_MAX];

	add_if_image(paths, TEXT("/boot/initrd.img-%s", kernel));
	add_if_image(paths, TEXT("/boot/initrd-%s", kernel));
	add_if_image(paths, TEXT("/boot/initramfs-%s.img", kernel));
	if (*kernel_package(kernel, name))
		add_if_image(paths, TEXT("/boot/initramfs-%s.img", name));

	if (!*file_read_value(ROOTED("/etc/kernel/entry-token"), name, sizeof(name)))
		file_read_value(ROOTED("/etc/machine-id"), name, sizeof(name));
	for (size_t i = 0; *name && i < ARRAY_SIZE(partitions); i++) {
		const char *entry = TEXT("%s/%s/%s", partitions[i], name, kernel);

		add_if_image(paths, TEXT("%s/initrd", entry));
		add_if_image(paths, TEXT("%s/initrd.img-%s", entry, kernel));
	}
}

/* Lists the kernels that have an image. Returns the running one, else the newest, else NULL. */
static const char *find_kernels(struct strlist *kernels)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };
	const char *newest = NULL, *running = NULL;

	(void)directory_list(ROOTED("/lib/modules"), "*", &names);
	for (size_t i = 0; i < names.count; i++) {
		CLEANUP(strlist_clear) struct strlist paths = { 0 };
		const char *kernel;

		find_images(names.items[i], &paths);
		if (paths.count == 0 || strlist_add_exact(kernels, names.items[i]) < 0)
			continue;
		kernel = kernels->items[kernels->count - 1];
		if (streq(kernel, KERNEL_RELEASE))
			running = kernel;
		if (!newest || strverscmp(kernel, newest) > 0)
			newest = kernel;
	}
	return running ? running : newest;
}

static bool starts_driver(const struct strlist *listing, const struct strlist *drivers)
{
	for (size_t i = 0; i < drivers->count; i++) {
		/* NVIDIA's connectors belong to a second module, which distributions rename. */
		char *file = TEXT("%s.ko*", streq(drivers->items[i], "nvidia") ? "nvidia*drm"
									       : drivers->items[i]);

		/* A module's file may have dashes where its name has underscores. */
		for (char *at = file; (at = strchr(at, '_'));)
			*at = '?';
		if (listing_has(listing, file))
			return true;
	}
	return drivers->count == 0;
}

/* Returns how the listed image differs from what it has to be, or NULL if it does not. */
static const char *find_fault(const struct boot_update *update, const struct strlist *listing)
{
	for (size_t i = 0; i < update->files.count; i++)
		if (!listing_has(listing, update->files.items[i] + 1))
			return "lacks the override";
	if (update->files.count == 0 && listing_has(listing, OVERRIDE_FIRMWARE_PREFIX "*"))
		return "still holds the override";
	return NULL;
}

/* The old image stays until the new one is whole, so both have to fit, with a tenth to spare. */
static int check_room(const struct image *image, uint64_t size, struct error *error)
{
	uint64_t needed = size + size / 10, room;
	struct statvfs disk;

	if (access(ROOTED(image->directory), W_OK) < 0 ||
	    statvfs(ROOTED(image->directory), &disk) < 0)
		return error_set_errno(error, -errno, "cannot write to %s", image->directory);
	room = (uint64_t)disk.f_bfree * disk.f_frsize;
	if (room < needed)
		return error_set(
			error, -ENOSPC,
			"there is not enough room in %s: a new image needs %ju MiB, and %ju "
			"MiB are free",
			image->directory, (uintmax_t)((needed + MIB - 1) / MIB),
			(uintmax_t)(room / MIB));
	return 0;
}

/* A generator can succeed and yet have written nothing, or only half. */
static int check_new_image(const struct boot_update *update, const struct image *image,
			   struct error *error)
{
	CLEANUP(strlist_clear) struct strlist listing = { 0 };
	const char *fault;
	int r;

	if (!root_has(image->new_path))
		return error_set(error, -EIO, "the new image was not written");
	reply_progress("Checking the new image");
	r = image_list(image->new_path, &listing, error);
	if (r < 0)
		return error_set(error, -EIO, "the new image cannot be read: %s", error->message);
	if (!listing_has(&listing, "init") && !listing_has(&listing, "init -> *"))
		fault = "lacks an init program";
	else
		fault = find_fault(update, &listing);
	return fault ? error_set(error, -EIO, "the new image %s", fault) : 0;
}

static int replace_image(const struct image *image, mode_t mode, struct error *error)
{
	AUTO_CLOSE int fd = open(ROOTED(image->new_path), O_RDONLY | O_CLOEXEC);

	/* An image may hold keys. FAT has no modes, and refuses. */
	if (fd >= 0)
		(void)fchmod(fd, mode & ALLPERMS);
	if (fd < 0 || fsync(fd) < 0 || rename(ROOTED(image->new_path), ROOTED(image->path)) < 0)
		return error_set_errno(error, -errno, "cannot replace it");
	/* A boot loader may not read the file system's journal. */
	(void)syncfs(fd);
	return 0;
}

static int rebuild(const struct boot_update *update, const struct image *image, struct error *error)
{
	struct stat old;
	int r;

	if (stat(ROOTED(image->path), &old) < 0)
		return error_set_errno(error, -errno, "%s", image->path);
	r = check_room(image, (uint64_t)old.st_size, error);
	if (r < 0)
		return r;

	reply_progress("Rebuilding the initramfs %s", image->path);
	r = generator_build(image->generator, image->kernel, image->new_path, error);
	if (r >= 0)
		r = check_new_image(update, image, error);
	if (r >= 0)
		r = replace_image(image, old.st_mode, error);
	(void)unlink(ROOTED(image->new_path));
	return r;
}

/* Returns why the image is not ours to rebuild, or NULL. */
static const char *find_objection(const struct image *image, bool is_chosen)
{
	if (!is_chosen)
		return "only one kernel's image is rebuilt, so that the others still boot";
	if (root_has(TEXT("%s.sig", image->path)))
		return "it is signed, and has to be signed again";
	return generator_objection(image->generator, image->kernel);
}

/* Returns whether it was rebuilt. */
static bool update_image(struct boot_update *update, const struct strlist *drivers,
			 struct image *image, bool is_chosen)
{
	CLEANUP(strlist_clear) struct strlist listing = { 0 };
	const char *fault, *objection;
	struct error cause;
	int r;

	reply_progress("Looking inside %s", image->path);
	if (image_list(image->path, &listing, &cause) < 0) {
		if (update->changed || update->files.count > 0)
			ask_user(update,
				 "%s cannot be read (%s). If the display driver starts in it, run: "
				 "%s",
				 image->path, cause.message,
				 GENERATOR_COMMAND(NULL, image->kernel));
		return false;
	}
	fault = find_fault(update, &listing);
	if (!fault || !starts_driver(&listing, drivers))
		return false;

	image->generator = generator_of(&listing);
	objection = find_objection(image, is_chosen);
	r = objection ? 0 : rebuild(update, image, &cause);
	if (r < 0 && !update->no_way_back)
		update->result = error_set(update->error, r, "cannot rebuild %s: %s", image->path,
					   cause.message);
	else if (r < 0 || objection)
		ask_user(update, "%s %s (%.250s). %s, run: %s", image->path, fault,
			 objection ? objection : cause.message,
			 objection ? "To rebuild it" : "Once that is mended",
			 GENERATOR_COMMAND(image->generator, image->kernel));
	else
		update->changed = update->no_way_back = true;
	return r >= 0 && !objection;
}

static void update_kernel(struct boot_update *update, const struct strlist *drivers,
			  const char *kernel, bool is_chosen)
{
	CLEANUP(strlist_clear) struct strlist paths = { 0 }, hooks = { 0 };

	find_images(kernel, &paths);
	(void)root_glob(BOOT_LOADER_HOOKS, "*", &hooks);
	for (size_t i = 0; i < paths.count && boot_goes_on(update); i++) {
		struct image image = { .path = paths.items[i], .kernel = kernel };

		TEXT_SET(image.directory, "%.*s", (int)(strrchr(image.path, '/') - image.path),
			 image.path);
		TEXT_SET(image.new_path, "%s/" NEW_IMAGE_NAME, image.directory);
		/* A power cut may have left it. */
		(void)unlink(ROOTED(image.new_path));

		/* Those hooks copy in place, or sign, so we do not run them. */
		if (update_image(update, drivers, &image, is_chosen) && hooks.count > 0 &&
		    paths.count == 1)
			ask_user(update, "If %s gives the boot loader a copy of the image, run: %s",
				 hooks.items[0], GENERATOR_COMMAND(image.generator, kernel));
	}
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
	const char *chosen = find_kernels(&kernels);
	/* How a rescue system was booted says nothing of this one. */
	bool is_unified = kernel_is_unified() && root_has(TEXT("/lib/modules/%s", KERNEL_RELEASE));

	generators_configure(update);
	if (!chosen || is_unified) {
		leave_to_user(update, is_unified);
		return;
	}
	update_kernel(update, drivers, chosen, true);

	/* An older kernel without the override is a way out. A newer one is the next to boot. */
	for (size_t i = 0; i < kernels.count; i++)
		if (kernels.items[i] != chosen &&
		    (update->files.count > 0 ? strverscmp(kernels.items[i], chosen) > 0
					     : update->changed))
			update_kernel(update, drivers, kernels.items[i], false);
}
