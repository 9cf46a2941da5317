/* SPDX-License-Identifier: MIT */
#include "helper/root.h"

#include <sys/stat.h>

#include "lib/common/text.h"

/* Leaves room for any path of ours, so that none is ever cut short. */
#define ROOT_MAX (PATH_MAX / 2)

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

int root_glob(const char *directory, const char *pattern, struct strlist *paths)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };
	int r = directory_list(ROOTED(directory), pattern, &names);

	for (size_t i = 0; r >= 0 && i < names.count; i++)
		r = strlist_add(paths, "%s/%s", directory, names.items[i]);
	return r == -ENOTDIR ? 0 : r;
}
