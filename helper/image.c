/* SPDX-License-Identifier: MIT */
#include "helper/image.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "helper/reply.h"
#include "helper/root.h"

/* No boot loader takes a hidden file for an image. */
#define NEW_IMAGE_NAME ".paneld-initramfs.new"
#define MIB ((uint64_t)1024 * 1024)

static void add_if_image(struct strlist *paths, const char *path)
{
	struct stat status;

	if (lstat(ROOTED(path), &status) == 0 && S_ISREG(status.st_mode))
		(void)strlist_add_exact(paths, path);
}

void image_find_paths(const char *kernel, struct strlist *paths)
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

static int compare_newest_first(const void *a, const void *b)
{
	return strverscmp(*(char *const *)b, *(char *const *)a);
}

void image_find_kernels(struct strlist *kernels)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };

	(void)directory_list(ROOTED("/lib/modules"), "*", &names);
	for (size_t i = 0; i < names.count; i++) {
		CLEANUP(strlist_clear) struct strlist paths = { 0 };

		image_find_paths(names.items[i], &paths);
		if (paths.count > 0)
			(void)strlist_add_exact(kernels, names.items[i]);
	}
	if (kernels->count > 1)
		qsort(kernels->items, kernels->count, sizeof(char *), compare_newest_first);
}

int image_open(struct image *image, const char *path, const char *kernel, struct error *error)
{
	int r;

	*image = (struct image){ .path = path, .kernel = kernel };
	TEXT_SET(image->directory, "%.*s", (int)(strrchr(path, '/') - path), path);
	TEXT_SET(image->new_path, "%s/" NEW_IMAGE_NAME, image->directory);
	(void)unlink(ROOTED(image->new_path));

	r = image_list(path, &image->listing, error);
	if (r >= 0)
		image->generator = generator_of(&image->listing);
	return r;
}

void image_clear(struct image *image)
{
	strlist_clear(&image->listing);
}

bool image_has_modules(const struct image *image, const char *kernel)
{
	return listing_has(&image->listing, TEXT("lib/modules/%s/*.ko*", kernel));
}

bool image_has_override(const struct image *image)
{
	return listing_has(&image->listing, OVERRIDE_FIRMWARE_PREFIX "*");
}

bool image_starts_driver(const struct image *image, const struct strlist *drivers)
{
	for (size_t i = 0; i < drivers->count; i++) {
		/* NVIDIA's connectors belong to a second module, which distributions rename. */
		char *file = TEXT("%s.ko*", streq(drivers->items[i], "nvidia") ? "nvidia*drm"
									       : drivers->items[i]);

		/* A module's file may have dashes where its name has underscores. */
		for (char *at = file; (at = strchr(at, '_'));)
			*at = '?';
		if (listing_has(&image->listing, file))
			return true;
	}
	return drivers->count == 0;
}

const char *image_find_fault(const struct image *image, const struct strlist *files)
{
	for (size_t i = 0; i < files->count; i++)
		if (!listing_has(&image->listing, files->items[i] + 1))
			return "lacks the override";
	if (files->count == 0 && image_has_override(image))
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
static int check_new_image(const struct image *image, const struct strlist *files,
			   struct error *error)
{
	CLEANUP(image_clear) struct image built = { 0 };
	const char *fault;
	int r;

	if (!root_has(image->new_path))
		return error_set(error, -EIO, "the new image was not written");
	reply_progress("Checking the new image");
	r = image_list(image->new_path, &built.listing, error);
	if (r < 0)
		return error_set(error, -EIO, "the new image cannot be read: %s", error->message);
	if (!listing_has(&built.listing, "init") && !listing_has(&built.listing, "init -> *"))
		fault = "lacks an init program";
	else if (image_has_modules(image, "*") && !image_has_modules(&built, image->kernel))
		fault = "lacks the kernel's modules";
	else
		fault = image_find_fault(&built, files);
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

int image_rebuild(const struct image *image, const struct strlist *files, struct error *error)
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
		r = check_new_image(image, files, error);
	if (r >= 0)
		r = replace_image(image, old.st_mode, error);
	(void)unlink(ROOTED(image->new_path));
	return r;
}
