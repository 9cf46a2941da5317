/* SPDX-License-Identifier: MIT */
#pragma once

/* An initramfs image: where it is, what it holds, and how it is replaced safely. */

#include "helper/generator.h"

struct image {
	const char *path, *kernel;
	char directory[MESSAGE_MAX], new_path[MESSAGE_MAX];
	struct strlist listing;
	const struct generator *generator; /* NULL if unknown */
};

/* Lists the kernels that have an image, the newest first. */
void image_find_kernels(struct strlist *kernels);

/* A kernel has two where systemd-boot keeps a copy. Arch's fallback image is never among them. */
void image_find_paths(const char *kernel, struct strlist *paths);

/* Lists the image, and removes a new one that a power cut has left beside it. */
int image_open(struct image *image, const char *path, const char *kernel, struct error *error);

/* Also serves CLEANUP(). */
void image_clear(struct image *image);

/* Whether it holds one of these modules. True if there are none. */
bool image_starts_driver(const struct image *image, const struct strlist *drivers);

/* kernel is a version, or "*" for any. */
bool image_has_modules(const struct image *image, const char *kernel);

bool image_has_override(const struct image *image);

/* Returns how it differs from an image with just these files of ours, or NULL if it does not. */
const char *image_find_fault(const struct image *image, const struct strlist *files);

/* Builds a new image beside it. That takes its place only if it is whole and has no fault. */
int image_rebuild(const struct image *image, const struct strlist *files, struct error *error);
