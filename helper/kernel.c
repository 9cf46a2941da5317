/* SPDX-License-Identifier: MIT */
#include "helper/kernel.h"

#include <dirent.h>
#include <fcntl.h>

#include "lib/common/log.h"
#include "lib/common/text.h"

#define DRM_CLASS "/sys/class/drm/"
#define COMMAND_LINE_PATH "/proc/cmdline"
/* systemd-stub sets this variable. */
#define STUB_INFO_PATH "/sys/firmware/efi/efivars/StubInfo-4a67b082-0a4c-41cf-b6c7-440b29bb8c4f"

/* Empty text is written as a NUL: sysfs drops an empty write, and would store a newline. */
int kernel_write(const char *path, const char *text, struct error *error)
{
	AUTO_CLOSE int fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);

	if (fd < 0 || TEMP_FAILURE_RETRY(write(fd, text, MAX(strlen(text), 1))) < 0)
		return error_set_errno(error, -errno, "cannot write %s", path);
	return 0;
}

bool kernel_read_argument(const char *name, char ret[static PARAMETER_MAX])
{
	AUTO_FREE char *command_line = file_read_text(COMMAND_LINE_PATH);

	return command_line && parameter_find_in_line(command_line, name, ret);
}

bool kernel_is_unified(void)
{
	return access(STUB_INFO_PATH, F_OK) == 0;
}

bool kernel_module_is_loadable(const char *module)
{
	return access(TEXT("/sys/module/%s/initstate", module), F_OK) == 0;
}

const char *kernel_connector_name(const char *connector)
{
	const char *number = text_after(connector, "card");
	size_t digits = number ? strspn(number, "0123456789") : 0;

	if (digits == 0 || number[digits] != '-' || !override_name_is_valid(connector) ||
	    !number[digits + 1])
		return NULL;
	return number + digits + 1;
}

void kernel_find_connectors(const char *prefix, struct strlist *connectors)
{
	DIR *devices = opendir(DRM_CLASS);

	for (const struct dirent *entry; devices && (entry = readdir(devices));) {
		const char *name = kernel_connector_name(entry->d_name);

		if (name && text_after(name, prefix))
			(void)strlist_add_exact(connectors, entry->d_name);
	}
	if (devices)
		(void)closedir(devices);
}

bool kernel_is_connected(const char *connector)
{
	char status[NAME_MAX];

	file_read_value(TEXT(DRM_CLASS "%s/status", connector), status, sizeof(status));
	if (!streq(status, "unknown"))
		return !streq(status, "disconnected");
	/* Nothing has probed it, or its driver cannot tell. */
	file_read_value(TEXT(DRM_CLASS "%s/enabled", connector), status, sizeof(status));
	return streq(status, "enabled");
}

/* Returns the name that a link in the device of the connector's card leads to, or NULL. */
static const char *read_link(const char *connector, const char *link, char buffer[static PATH_MAX])
{
	int card = (int)strcspn(connector, "-");
	ssize_t size = readlink(TEXT(DRM_CLASS "%.*s/device/%s", card, connector, link), buffer,
				PATH_MAX - 1);

	buffer[MAX(size, 0)] = '\0';
	return size > 0 ? basename(buffer) : NULL;
}

int kernel_add_module(const char *connector, struct strlist *modules)
{
	char buffer[PATH_MAX];
	const char *module = read_link(connector, "driver/module", buffer);

	if (!module || !kernel_module_is_loadable(module))
		return read_link(connector, "driver", buffer) && !kernel_module_is_loadable("drm")
			       ? 0
			       : -ENOENT;
	return strlist_add_exact(modules, module) < 0 ? -ENOMEM : 1;
}

const struct driver *kernel_driver(const char *connector)
{
	char buffer[PATH_MAX];
	const char *name = read_link(connector, "driver", buffer);

	return name ? driver_find(name) : NULL;
}

int kernel_check_loads_override(const char *connector, struct error *error)
{
	const struct driver *driver = kernel_driver(connector);
	const char *release = KERNEL_RELEASE;

	if (access(KERNEL_PARAMETER_PATH, F_OK) < 0)
		return error_set(error, -EOPNOTSUPP,
				 "this kernel cannot load an edited EDID: it was built without "
				 "CONFIG_DRM_LOAD_EDID_FIRMWARE");
	if (driver && !driver_loads_override(driver, release))
		return error_set(error, -EOPNOTSUPP,
				 "the %s driver loads no edited EDID on Linux %s%s", driver->name,
				 release,
				 driver->override_from_linux ? TEXT("; that takes %s or later",
								    driver->override_from_linux)
							     : "");
	return 0;
}

int kernel_read_edid(const char *connector, struct edid **ret, struct error *error)
{
	AUTO_FREE char *data = NULL;
	struct error cause;
	size_t size;
	int r = file_read(TEXT(DRM_CLASS "%s/edid", connector), EDID_SIZE_MAX, &data, &size,
			  &cause);

	if (r < 0)
		return error_set(error, r == -ENOENT ? -ENODEV : r, "cannot read the EDID: %s",
				 cause.message);
	if (edid_parse(data, size, ret, &cause) < 0)
		return error_set(error, -EOPNOTSUPP, "%s has no EDID to edit: %s", connector,
				 cause.message);
	return 0;
}

int kernel_reprobe(const char *connector, struct error *error)
{
	AUTO_FREE char *command_line = file_read_text(COMMAND_LINE_PATH);

	/* video= can force a connector on. Probing would undo that, and the panel could go dark. */
	if (command_line &&
	    strstr(command_line, TEXT("video=%s:", kernel_connector_name(connector))))
		return error_set(error, -EBUSY,
				 "the kernel command line configures it with video=");
	return kernel_write(TEXT(DRM_CLASS "%s/status", connector), "detect", error);
}

void kernel_announce_change(const char *connector)
{
	const char *path = TEXT(DRM_CLASS "%.*s/uevent", (int)strcspn(connector, "-"), connector);
	struct error error;

	if (kernel_write(path, "change", &error) < 0)
		log_warning("%s; ignored", error.message);
}
