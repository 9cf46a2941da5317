/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/sysfs.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>

#include "lib/common/file.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

int device_error(struct error *error, int code, const char *format, ...)
{
	char what[MESSAGE_MAX];
	va_list args;

	if (error) {
		va_start(args, format);
		error_set_errno(error, code, "%s", text_vformat(what, sizeof(what), format, args));
		va_end(args);
	}
	return code == -ENOENT || code == -ENODEV || code == -ENXIO ? -ENODEV : -EIO;
}

/* held is the open directory, or -1 to go by its path. */
static int open_attribute(int held, const char *directory, const char *name, int flags)
{
	char path[PATH_MAX];
	int fd, r = held < 0 ? path_join(path, directory, name) : 0;

	if (r < 0)
		return r;
	fd = held < 0 ? open(path, flags | O_CLOEXEC) : openat(held, name, flags | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

static int read_text(int held, const char *directory, const char *name, char *buffer, size_t size,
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

static int read_number(int held, const char *directory, const char *name, int64_t *ret,
		       struct error *error)
{
	char text[32], *end;
	int r = read_text(held, directory, name, text, sizeof(text), error);

	if (r < 0)
		return r;
	*ret = strtoll(text, &end, 10);
	if (end == text || *end)
		return error_set(error, -EIO, "%s of %s reads '%s', which is not a number", name,
				 basename(directory), text);
	return 0;
}

static int write_text(int held, const char *directory, const char *name, const char *text,
		      struct error *error)
{
	AUTO_CLOSE int fd = open_attribute(held, directory, name, O_WRONLY | O_TRUNC);

	if (fd < 0 || write(fd, text, strlen(text)) < 0)
		return device_error(error, fd < 0 ? fd : -errno, "cannot write %s to %s of %s",
				    text, name, basename(directory));
	log_debug("%s/%s = %s", directory, name, text);
	return 0;
}

static int write_number(int held, const char *directory, const char *name, uint64_t value,
			struct error *error)
{
	char text[32];

	return write_text(held, directory, name, TEXT_SET(text, "%" PRIu64, value), error);
}

int sysfs_read(const char *directory, const char *name, char *buffer, size_t size,
	       struct error *error)
{
	return read_text(-1, directory, name, buffer, size, error);
}

int sysfs_read_number(const char *directory, const char *name, int64_t *ret, struct error *error)
{
	return read_number(-1, directory, name, ret, error);
}

bool sysfs_is(const char *directory, const char *name, const char *text)
{
	char value[64];

	return sysfs_read(directory, name, value, sizeof(value), NULL) >= 0 && streq(value, text);
}

int sysfs_write(const char *directory, const char *name, const char *text, struct error *error)
{
	return write_text(-1, directory, name, text, error);
}

int sysfs_write_number(const char *directory, const char *name, uint64_t value, struct error *error)
{
	return write_number(-1, directory, name, value, error);
}

int sysfs_device_open(struct sysfs_device *device, const char *syspath, struct error *error)
{
	TEXT_SET(device->syspath, "%s", syspath);
	device->fd = open(syspath, O_PATH | O_DIRECTORY | O_CLOEXEC);
	if (device->fd < 0)
		return device_error(error, -errno, "cannot open %s", basename(syspath));
	return 0;
}

void sysfs_device_close(struct sysfs_device *device)
{
	closep(&device->fd);
}

int sysfs_device_read(const struct sysfs_device *device, const char *name, int64_t *ret,
		      struct error *error)
{
	return read_number(device->fd, device->syspath, name, ret, error);
}

int sysfs_device_write(const struct sysfs_device *device, const char *name, uint64_t value,
		       struct error *error)
{
	return write_number(device->fd, device->syspath, name, value, error);
}

bool syspath_is_within(const char *path, const char *directory)
{
	const char *rest = text_after(path, directory);

	return rest && (*rest == '\0' || *rest == '/');
}
