/* SPDX-License-Identifier: MIT */
#pragma once

/* The programs that build an initramfs and list what is in one. */

#include "helper/boot.h"

struct generator;

/* Tells each installed generator to add update->files to the images that it builds. */
void generators_configure(struct boot_update *update);

/* Appends one line for each file in the image, which ends in the file's path. */
int image_list(const char *image, struct strlist *listing, struct error *error);

/* Whether a path in the listing, or its last parts, match a shell pattern. */
bool listing_has(const struct strlist *listing, const char *pattern);

/* Returns the installed generator that made the listed image, or NULL. */
const struct generator *generator_of(const struct strlist *listing);

/* Returns why we may not run it for this kernel, or NULL if we may. */
const char *generator_objection(const struct generator *generator, const char *kernel);

int generator_build(const struct generator *generator, const char *kernel, const char *output,
		    struct error *error);

/* Writes the command with which a person rebuilds that kernel's image. generator may be NULL. */
char *generator_command(const struct generator *generator, const char *kernel,
			char buffer[static MESSAGE_MAX]);
#define GENERATOR_COMMAND(generator, kernel)                                                       \
	generator_command(generator, kernel, (char[MESSAGE_MAX]){ 0 })

/* Writes the name of an Arch kernel's package, which names its preset and its image, or "". */
char *kernel_package(const char *kernel, char buffer[static NAME_MAX]);
