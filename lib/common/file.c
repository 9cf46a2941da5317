/* SPDX-License-Identifier: MIT */
#include "lib/common/file.h"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <libgen.h>
#include <stdio.h>
#include <sys/stat.h>

#include "lib/common/text.h"

#define TEXT_FILE_MAX ((size_t)4 * 1024 * 1024)

int path_join(char ret[static PATH_MAX], const char *directory, const char *name)
{
	return snprintf(ret, PATH_MAX, "%s/%s", directory, name) < PATH_MAX ? 0 : -ENAMETOOLONG;
}

int file_read_fd(int fd, size_t limit, char **ret, size_t *ret_size)
{
	AUTO_FREE char *data = NULL;
	size_t size = 0, capacity = 0;

	for (;;) {
		ssize_t count;

		if (size == capacity) {
			char *larger;

			capacity = capacity > 0 ? 2 * capacity : 4096;
			larger = realloc(data, capacity + 1);
			if (!larger)
				return -ENOMEM;
			data = larger;
		}
		count = TEMP_FAILURE_RETRY(read(fd, data + size, capacity - size));
		if (count < 0)
			return -errno;
		if (count == 0)
			break;
		size += (size_t)count;
		if (size > limit)
			return -EFBIG;
	}
	data[size] = '\0';
	*ret = TAKE_PTR(data);
	*ret_size = size;
	return 0;
}

int file_read(const char *path, size_t limit, char **ret, size_t *ret_size, struct error *error)
{
	/* O_NONBLOCK: a FIFO in the file's place must not hang the caller. */
	AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	struct stat status;
	int r;

	if (fd < 0 || fstat(fd, &status) < 0)
		return error_set_errno(error, -errno, "%s", path);
	if (!S_ISREG(status.st_mode))
		return error_set(error, -EBADFD, "%s: not a regular file", path);

	r = file_read_fd(fd, limit, ret, ret_size);
	if (r == -EFBIG)
		return error_set(error, r, "%s: larger than the limit of %zu KiB", path,
				 limit / 1024);
	if (r < 0)
		return error_set_errno(error, r, "%s", path);
	return 0;
}

char *file_read_text(const char *path)
{
	char *text = NULL;

	(void)file_read(path, TEXT_FILE_MAX, &text, &(size_t){ 0 }, NULL);
	return text;
}

char *file_read_value(const char *path, char *buffer, size_t size)
{
	AUTO_FREE char *text = file_read_text(path);

	return text_format(buffer, size, "%s", text ? text_trim(text) : "");
}

int directory_list(const char *directory, const char *pattern, struct strlist *names)
{
	AUTO_FREE struct dirent **entries = NULL;
	int count = scandir(directory, &entries, NULL, alphasort), r = 0;

	if (count < 0)
		return errno == ENOENT ? 0 : -errno;
	for (int i = 0; i < count; i++) {
		if (r >= 0 && fnmatch(pattern, entries[i]->d_name, FNM_PERIOD) == 0)
			r = strlist_add_exact(names, entries[i]->d_name);
		free(entries[i]);
	}
	return r;
}

static int write_durably(const char *path, const char *data, size_t size, mode_t mode)
{
	AUTO_CLOSE int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, mode);

	if (fd < 0 || fchmod(fd, mode) < 0)
		return -errno;
	while (size > 0) {
		ssize_t count = TEMP_FAILURE_RETRY(write(fd, data, size));

		if (count < 0)
			return -errno;
		data += count;
		size -= (size_t)count;
	}
	return fsync(fd) < 0 ? -errno : 0;
}

int file_replace(const char *path, const void *data, size_t size, mode_t mode)
{
	AUTO_CLOSE int directory = -1;
	char temporary[PATH_MAX];
	int r;

	/* The name is fixed, so that crashes do not pile up leftovers. */
	if (snprintf(temporary, sizeof(temporary), "%s.new~", path) >= (int)sizeof(temporary))
		return -ENAMETOOLONG;

	r = write_durably(temporary, data, size, mode);
	if (r >= 0 && rename(temporary, path) < 0)
		r = -errno;
	if (r < 0) {
		(void)unlink(temporary);
		return r;
	}

	/* The file is whole either way; this only hurries the rename to the disk. */
	directory = open(dirname(temporary), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (directory >= 0)
		(void)fsync(directory);
	return 0;
}
