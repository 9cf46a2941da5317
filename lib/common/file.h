/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>
#include <sys/types.h>

#include "lib/common/error.h"
#include "lib/common/strlist.h"

/* Writes "directory/name". Fails rather than cut a path short. */
int path_join(char ret[static PATH_MAX], const char *directory, const char *name);

/* Reads to the end, and adds a NUL that ret_size does not count. -EFBIG past limit. */
int file_read_fd(int fd, size_t limit, char **ret, size_t *ret_size);

/* The same for a regular file, with a message that begins with its path. */
int file_read(const char *path, size_t limit, char **ret, size_t *ret_size, struct error *error);

/* Returns the content of a regular file for the caller to free, or NULL if it cannot be read. */
char *file_read_text(const char *path);

/* Reads a file that holds one value, trimmed and sanitized, or else "". Returns buffer. */
char *file_read_value(const char *path, char *buffer, size_t size);

/* Appends the names that match a shell pattern, sorted. A missing directory counts as empty. */
int directory_list(const char *directory, const char *pattern, struct strlist *names);

/* After a crash or a power cut at any moment, path holds the old content or the new. */
int file_replace(const char *path, const void *data, size_t size, mode_t mode);
