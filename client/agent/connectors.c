/* SPDX-License-Identifier: MIT */
#include "client/agent/connectors.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>

#include "lib/common/file.h"
#include "lib/common/text.h"
#include "lib/model/connector-name.h"

#define DRM_CLASS "/sys/class/drm"
#define NAME_CHARACTERS "-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

DEFINE_CLEANUP(DIR *, closedir)

static char configured[OUTPUT_NAME_MAX];

int connectors_set_configured(const char *name)
{
	if (strlen(name) >= sizeof(configured) || name[strspn(name, NAME_CHARACTERS)] != '\0')
		return -EINVAL;
	if (streq(configured, name))
		return 0;
	TEXT_SET(configured, "%s", name);
	return 1;
}

bool connector_is_built_in(const char *name)
{
	return connector_name_is_internal(name) || (configured[0] && streq(name, configured));
}

/* The attribute is empty while nothing is connected. Reading it does not wake the card. */
static bool has_edid(const char *device, const uint8_t *identity)
{
	uint8_t start[EDID_IDENTITY_SIZE];
	char path[PATH_MAX];
	AUTO_CLOSE int fd =
		open(TEXT_SET(path, DRM_CLASS "/%s/edid", device), O_RDONLY | O_CLOEXEC);

	return fd >= 0 && read(fd, start, sizeof(start)) == sizeof(start) &&
	       (!identity || memcmp(start, identity, sizeof(start)) == 0);
}

void connectors_find_panel(const uint8_t *identity, char name[static OUTPUT_NAME_MAX])
{
	CLEANUP(closedirp) DIR *directory = opendir(DRM_CLASS);
	const struct dirent *entry;
	char found[OUTPUT_NAME_MAX];
	unsigned count = 0;

	while (directory && (entry = readdir(directory))) {
		const char *dash = strchr(entry->d_name, '-'); /* as in "card0-eDP-1" */

		if (dash && connector_is_built_in(dash + 1) && has_edid(entry->d_name, identity)) {
			TEXT_SET(found, "%s", dash + 1);
			count++;
		}
	}
	if (count == 1)
		text_format(name, OUTPUT_NAME_MAX, "%s", found);
}
