/* SPDX-License-Identifier: MIT */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>

#include "lib/common/macros.h"
#include "tests/sim/shim/shim.h"

static const char *const simulated[] = {
	"/etc/paneld",	   "/proc/cmdline", "/proc/sys/kernel/random/boot_id",
	"/run/dbus",	   "/run/systemd",  "/run/udev",
	"/var/lib/paneld",
};

static const char *const not_hardware[] = {
	"/dev/fd",     "/dev/full",    "/dev/null",   "/dev/ptmx",  "/dev/pts",
	"/dev/random", "/dev/shm",     "/dev/stderr", "/dev/stdin", "/dev/stdout",
	"/dev/tty",    "/dev/urandom", "/dev/zero",
};

static bool is_under(const char *path, const char *directory)
{
	size_t length = strlen(directory);

	return strncmp(path, directory, length) == 0 && (!path[length] || path[length] == '/');
}

static bool is_under_any(const char *path, const char *const *directories, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (is_under(path, directories[i]))
			return true;
	return false;
}

static bool is_device_node(const char *path)
{
	return is_under(path, "/dev") &&
	       !is_under_any(path, not_hardware, ARRAY_SIZE(not_hardware));
}

const char *path_root(void)
{
	const char *root = getenv("UMOCKDEV_DIR");

	/* Without it, umockdev would let everything through to the real devices. */
	if (!root) {
		fputs("sim-shim: UMOCKDEV_DIR is not set\n", stderr);
		abort();
	}
	return root;
}

const char *path_from(int directory, const char *path, char buffer[static PATH_MAX])
{
	char link[32];
	long length;

	if (directory == AT_FDCWD || !path || path[0] == '/')
		return path;
	snprintf(link, sizeof(link), "/proc/self/fd/%d", directory);
	/* Past umockdev. The kernel adds " (deleted)" to the name of a removed directory. */
	length = syscall(SYS_readlinkat, AT_FDCWD, link, buffer, PATH_MAX - 1);
	if (length < 0)
		return path;
	snprintf(buffer + length, PATH_MAX - length, "/%s", path);
	return buffer;
}

const char *path_of_hardware(const char *path)
{
	if (!path)
		return NULL;
	if (is_under(path, path_root()))
		path += strlen(path_root());
	return is_under(path, "/sys") || is_device_node(path) ? path : NULL;
}

bool path_is_on_disk(const char *path)
{
	return path && is_under(path, path_root()) &&
	       is_under(path + strlen(path_root()), "/var/lib/paneld");
}

const char *path_redirect(const char *path, char buffer[static PATH_MAX])
{
	if (!path ||
	    !(is_device_node(path) || is_under_any(path, simulated, ARRAY_SIZE(simulated))))
		return path;
	snprintf(buffer, PATH_MAX, "%s%s", path_root(), path);
	return buffer;
}
