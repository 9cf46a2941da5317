/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/sysfs.h"

#include <fcntl.h>

#include "daemon/hardware/access.h"
#include "lib/common/bus-names.h"
#include "lib/common/file.h"
#include "lib/common/log.h"

int device_error(struct error *error, int code, const char *format, ...)
{
	char what[MESSAGE_MAX];

	TEXT_SET_FROM_ARGUMENTS(what, format);
	if (code == -EACCES)
		error_set(error, code, "%s: %s; " NO_DEVICE_ACCESS, what, strerror(EACCES));
	else
		error_set_errno(error, code, "%s", what);
	return code == -ENOENT || code == -ENODEV || code == -ENXIO ? -ENODEV : -EIO;
}

static int open_attribute(int held, const char *directory, const char *name, int flags)
{
	char path[PATH_MAX];
	int r = held < 0 ? path_join(path, directory, name) : 0;

	if (r < 0)
		return r;
	return held < 0 ? access_open(AT_FDCWD, path, flags) : access_open(held, name, flags);
}

int sysfs_read_at(int held, const char *directory, const char *name, char *buffer, size_t size,
		  struct error *error)
{
	AUTO_CLOSE int fd = open_attribute(held, directory, name, O_RDONLY);
	ssize_t count = fd < 0 ? -1 : read(fd, buffer, size - 1);

	buffer[MAX(count, 0)] = '\0';
	if (count < 0)
		return device_error(error, fd < 0 ? fd : -errno, "cannot read %s of %s", name,
				    basename(directory));
	buffer[strcspn(buffer, "\n")] = '\0';
	return 0;
}

int sysfs_read_number_at(int held, const char *directory, const char *name, int64_t *ret,
			 struct error *error)
{
	char text[32], *end;
	int r = sysfs_read_at(held, directory, name, text, sizeof(text), error);

	if (r < 0)
		return r;
	*ret = strtoll(text, &end, 10);
	if (end == text || *end)
		return error_set(error, -EIO, "%s of %s reads '%s', which is not a number", name,
				 basename(directory), text);
	return 0;
}

int sysfs_try_write_at(int held, const char *directory, const char *name, const char *text,
		       struct error *error)
{
	AUTO_CLOSE int fd = open_attribute(held, directory, name, O_WRONLY | O_TRUNC);

	if (fd < 0 || write(fd, text, strlen(text)) < 0) {
		int cause = fd < 0 ? fd : -errno;
		int r = device_error(error, cause, "cannot write %s to %s of %s", text, name,
				     basename(directory));

		return cause == -EBUSY ? cause : r;
	}
	log_debug("%s/%s = %s", directory, name, text);
	return 0;
}

int sysfs_write_at(int held, const char *directory, const char *name, const char *text,
		   struct error *error)
{
	int r = sysfs_try_write_at(held, directory, name, text, error);

	return r == -EBUSY ? -EIO : r;
}

int sysfs_check_writable(const char *directory, const char *name, struct error *error)
{
	AUTO_CLOSE int fd = open_attribute(-1, directory, name, O_WRONLY);

	return fd < 0 ? device_error(error, fd, "cannot write %s of %s", name, basename(directory))
		      : 0;
}

bool sysfs_is(const char *directory, const char *name, const char *text)
{
	char value[64];

	return sysfs_read(directory, name, value, sizeof(value), NULL) >= 0 && streq(value, text);
}

bool syspath_is_within(const char *path, const char *directory)
{
	const char *rest = text_after(path, directory);

	return rest && (*rest == '\0' || *rest == '/');
}
