/* SPDX-License-Identifier: MIT */
#include "helper/kernel.h"

#include <fcntl.h>
#include <glob.h>

#include "lib/common/file.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

#define DRM_CLASS "/sys/class/drm/"
#define RELEASE_PATH "/proc/sys/kernel/osrelease"

/* Empty text is written as a NUL: sysfs drops an empty write, and would store a newline. */
static int write_attribute(const char *path, const char *text, struct error *error)
{
	AUTO_CLOSE int fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);

	if (fd < 0 || TEMP_FAILURE_RETRY(write(fd, text, MAX(strlen(text), 1))) < 0)
		return error_set_errno(error, -errno, "cannot write %s", path);
	return 0;
}

int kernel_write_parameter(const char *value, struct error *error)
{
	return write_attribute(KERNEL_PARAMETER_PATH, value, error);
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

bool kernel_find_connector(const char *name, char ret[static NAME_MAX])
{
	CLEANUP(globfree) glob_t found = { 0 };

	if (glob(TEXT(DRM_CLASS "card*[0-9]-%s", name), 0, NULL, &found) != 0)
		return false;
	text_format(ret, NAME_MAX, "%s", strrchr(found.gl_pathv[0], '/') + 1);
	return true;
}

const struct driver *kernel_driver(const char *connector)
{
	const char *link =
		TEXT(DRM_CLASS "%.*s/device/driver", (int)strcspn(connector, "-"), connector);
	char target[PATH_MAX] = "";

	return readlink(link, target, sizeof(target) - 1) > 0 ? driver_find(basename(target))
							      : NULL;
}

int kernel_check_loads_override(const char *connector, struct error *error)
{
	const struct driver *driver = kernel_driver(connector);
	char release[NAME_MAX];

	if (access(KERNEL_PARAMETER_PATH, F_OK) < 0)
		return error_set(error, -EOPNOTSUPP,
				 "this kernel cannot load an edited EDID: it was built without "
				 "CONFIG_DRM_LOAD_EDID_FIRMWARE");
	if (driver &&
	    !driver_loads_override(driver, file_read_value(RELEASE_PATH, release, sizeof(release))))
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
	AUTO_FREE char *command_line = file_read_text(KERNEL_COMMAND_LINE_PATH);

	/* video= can force a connector on. Probing would undo that, and the panel could go dark. */
	if (command_line &&
	    strstr(command_line, TEXT("video=%s:", kernel_connector_name(connector))))
		return error_set(error, -EBUSY,
				 "the kernel command line configures it with video=");
	return write_attribute(TEXT(DRM_CLASS "%s/status", connector), "detect", error);
}

void kernel_announce_change(const char *connector)
{
	const char *path = TEXT(DRM_CLASS "%.*s/uevent", (int)strcspn(connector, "-"), connector);
	struct error error;

	if (write_attribute(path, "change", &error) < 0)
		log_warning("%s; ignored", error.message);
}
