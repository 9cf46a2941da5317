/* SPDX-License-Identifier: MIT */
#include "helper/root.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <sys/stat.h>

#include "lib/common/file.h"
#include "lib/common/text.h"

/* Leaves room for any path of ours, so that none is ever cut short. */
#define ROOT_MAX (PATH_MAX / 2)
#define TEXT_FILE_MAX ((size_t)4 * 1024 * 1024)

static char root[ROOT_MAX];

int root_set(const char *directory, struct error *error)
{
	AUTO_FREE char *resolved = realpath(directory, NULL);
	struct stat status;

	if (!resolved || stat(resolved, &status) < 0)
		return error_set_errno(error, -errno, "%s", directory);
	if (!S_ISDIR(status.st_mode))
		return error_set_errno(error, -ENOTDIR, "%s", directory);
	if (strlen(resolved) >= sizeof(root))
		return error_set_errno(error, -ENAMETOOLONG, "the root");
	if (!streq(resolved, "/"))
		memcpy(root, resolved, strlen(resolved) + 1);
	return 0;
}

const char *root_directory(void)
{
	return root;
}

char *root_path(const char *path, char buffer[static PATH_MAX])
{
	if (path_join(buffer, root, path + 1) < 0)
		buffer[0] = '\0';
	return buffer;
}

bool root_has(const char *path)
{
	return access(ROOTED(path), F_OK) == 0;
}

char *root_read(const char *path)
{
	char *text = NULL;
	size_t size;

	(void)file_read(ROOTED(path), TEXT_FILE_MAX, &text, &size, NULL);
	return text;
}

int root_glob(const char *directory, const char *pattern, struct strlist *paths)
{
	AUTO_FREE struct dirent **entries = NULL;
	int count = scandir(ROOTED(directory), &entries, NULL, alphasort), r = 0;

	if (count < 0)
		return errno == ENOENT || errno == ENOTDIR ? 0 : -errno;
	for (int i = 0; i < count; i++) {
		if (r >= 0 && fnmatch(pattern, entries[i]->d_name, FNM_PERIOD) == 0)
			r = strlist_add(paths, "%s/%s", directory, entries[i]->d_name);
		free(entries[i]);
	}
	return r;
}
