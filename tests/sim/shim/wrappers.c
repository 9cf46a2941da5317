/* SPDX-License-Identifier: MIT */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/sim/shim/shim.h"

/* What NAME would be without this library: umockdev's or libc's. */
#define NEXT(name)                                                                                 \
	({                                                                                         \
		static __typeof__(name) *next;                                                     \
		if (!next)                                                                         \
			next = dlsym(RTLD_NEXT, #name);                                            \
		next;                                                                              \
	})

#define REDIRECT(path) path_redirect(path, (char[PATH_MAX]){ 0 })

#define MODE_AFTER(flags)                                                                          \
	({                                                                                         \
		mode_t mode = 0;                                                                   \
		va_list arguments;                                                                 \
		va_start(arguments, flags);                                                        \
		if (((flags)&O_CREAT) || ((flags)&O_TMPFILE) == O_TMPFILE)                         \
			mode = va_arg(arguments, mode_t);                                          \
		va_end(arguments);                                                                 \
		mode;                                                                              \
	})

static int with_errno(int result)
{
	if (result >= 0)
		return result;
	errno = -result;
	return -1;
}

/* The file on the model's disk that was last opened for writing. */
static struct stat64 disk_file;

static bool is_disk_file(int fd)
{
	struct stat64 status;

	return disk_file.st_ino && fstat64(fd, &status) == 0 && status.st_ino == disk_file.st_ino &&
	       status.st_dev == disk_file.st_dev;
}

static int open_on_disk(const char *path, int flags, mode_t mode)
{
	int fd;

	if (with_errno(model_disk("open", 1)) < 0)
		return -1;
	fd = NEXT(open64)(path, flags, mode);
	if (fd >= 0)
		(void)fstat64(fd, &disk_file);
	return fd;
}

static int open_hardware(int directory, const char *path, int flags)
{
	const char *hardware;
	char whole[PATH_MAX];

	if (flags & (O_PATH | O_DIRECTORY))
		return MODEL_PASS;
	hardware = path_of_hardware(path_from(directory, path, whole));
	return hardware ? with_errno(model_open(hardware, flags)) : MODEL_PASS;
}

static int open_file(int directory, const char *path, int flags, mode_t mode)
{
	int fd = open_hardware(directory, path, flags);

	if (fd != MODEL_PASS)
		return fd;
	if ((flags & O_ACCMODE) != O_RDONLY && path_is_on_disk(REDIRECT(path)))
		return open_on_disk(REDIRECT(path), flags, mode);
	if (directory == AT_FDCWD)
		return NEXT(open64)(REDIRECT(path), flags, mode);
	return NEXT(openat64)(directory, REDIRECT(path), flags, mode);
}

static FILE *open_stream(const char *path, const char *mode)
{
	int fd = open_hardware(AT_FDCWD, path,
			       mode[0] == 'r' && !strchr(mode, '+') ? O_RDONLY : O_WRONLY);

	if (fd == MODEL_PASS)
		return NEXT(fopen64)(REDIRECT(path), mode);
	return fd < 0 ? NULL : fdopen(fd, mode);
}

#define WRAP_OPEN(suffix)                                                                          \
	WRAP(int, open##suffix, (const char *path, int flags, ...))                                \
	{                                                                                          \
		return open_file(AT_FDCWD, path, flags, MODE_AFTER(flags));                        \
	}                                                                                          \
	WRAP(int, openat##suffix, (int directory, const char *path, int flags, ...))               \
	{                                                                                          \
		return open_file(directory, path, flags, MODE_AFTER(flags));                       \
	}                                                                                          \
	WRAP(int, __open##suffix##_2, (const char *path, int flags))                               \
	{                                                                                          \
		return open_file(AT_FDCWD, path, flags, 0);                                        \
	}                                                                                          \
	WRAP(FILE *, fopen##suffix, (const char *path, const char *mode))                          \
	{                                                                                          \
		return open_stream(path, mode);                                                    \
	}

#define WRAP_PATH(type, name, parameters, ...)                                                     \
	WRAP(type, name, parameters)                                                               \
	{                                                                                          \
		return NEXT(name)(__VA_ARGS__);                                                    \
	}

/* clang-format off */
WRAP_OPEN()
WRAP_OPEN(64)
WRAP_PATH(DIR *, opendir, (const char *path), REDIRECT(path))
WRAP_PATH(int, access, (const char *path, int mode), REDIRECT(path), mode)
WRAP_PATH(int, faccessat, (int at, const char *path, int mode, int flags),
	  at, REDIRECT(path), mode, flags)
WRAP_PATH(int, stat, (const char *path, struct stat *ret), REDIRECT(path), ret)
WRAP_PATH(int, stat64, (const char *path, struct stat64 *ret), REDIRECT(path), ret)
WRAP_PATH(int, lstat, (const char *path, struct stat *ret), REDIRECT(path), ret)
WRAP_PATH(int, lstat64, (const char *path, struct stat64 *ret), REDIRECT(path), ret)
WRAP_PATH(int, inotify_add_watch, (int fd, const char *path, uint32_t mask),
	  fd, REDIRECT(path), mask)
/* clang-format on */

/* Left alone, it would use libc's inner functions and list the host's directories. */
WRAP(int, glob64,
     (const char *pattern, int flags, int (*on_error)(const char *, int), glob64_t *ret))
{
	ret->gl_opendir = (void *)opendir;
	ret->gl_readdir = (void *)readdir64;
	ret->gl_closedir = (void *)closedir;
	ret->gl_stat = stat64;
	ret->gl_lstat = lstat64;
	return NEXT(glob64)(pattern, flags | GLOB_ALTDIRFUNC, on_error, ret);
}

WRAP(ssize_t, write, (int fd, const void *data, size_t size))
{
	if (model_owns(fd))
		return with_errno(model_write(fd, data, size));
	if (size > 0 && is_disk_file(fd)) {
		int taken = with_errno(model_disk("write", size));

		return taken < 0 ? -1 : NEXT(write)(fd, data, taken);
	}
	return NEXT(write)(fd, data, size);
}

/* The simulated machine never loses power, so nothing has to reach the host's disk. */
WRAP(int, fsync, (int fd))
{
	return is_disk_file(fd) && with_errno(model_disk("fsync", 1)) < 0 ? -1 : 0;
}

WRAP(int, rename, (const char *from, const char *to))
{
	if (path_is_on_disk(REDIRECT(to)) && with_errno(model_disk("rename", 1)) < 0)
		return -1;
	return NEXT(rename)(REDIRECT(from), REDIRECT(to));
}

WRAP(ssize_t, read, (int fd, void *data, size_t size))
{
	ssize_t count = NEXT(read)(fd, data, size);

	/* The model hangs up when the device is unplugged. */
	return count == 0 && size > 0 && model_owns(fd) ? with_errno(-ENODEV) : count;
}

WRAP(int, ioctl, (int fd, unsigned long request, ...))
{
	va_list arguments;
	void *argument;

	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	if (model_owns(fd))
		return with_errno(model_ioctl(fd, request, argument));
	return NEXT(ioctl)(fd, request, argument);
}
