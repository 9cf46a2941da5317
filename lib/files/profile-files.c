/* SPDX-License-Identifier: MIT */
#include "lib/files/profile-files.h"

#include <dirent.h>
#include <errno.h>
#include <strings.h>

#include "lib/common/file.h"
#include "lib/common/ini-file.h"
#include "lib/common/text.h"

#define DEFAULT_PATH PANELD_PROFILE_DIR ":" PANELD_CONFIG_DIR "/profiles"

struct loaded_file {
	char name[NAME_MAX + 1];
	bool overridden;
};

/* files[i] is where set->profiles[i] came from. */
struct loader {
	struct profile_set *set;
	struct loaded_file *files;
	size_t capacity;
};

static void loader_clear(struct loader *loader)
{
	free(loader->files);
}

static int make_room(struct loader *loader)
{
	size_t capacity = MAX(2 * loader->capacity, 4);
	struct loaded_file *files;
	struct profile *profiles;

	if (loader->set->count < loader->capacity)
		return 0;
	profiles = reallocarray(loader->set->profiles, capacity, sizeof(*profiles));
	if (!profiles)
		return -ENOMEM;
	loader->set->profiles = profiles;
	files = reallocarray(loader->files, capacity, sizeof(*files));
	if (!files)
		return -ENOMEM;
	loader->files = files;
	loader->capacity = capacity;
	return 0;
}

/* n_earlier counts the profiles from earlier directories: only those can be overridden. */
static int load_file(struct loader *loader, const char *directory, const char *name,
		     size_t n_earlier)
{
	struct profile_set *set = loader->set;
	AUTO_FREE char *data = NULL;
	size_t size, base = n_earlier;
	char path[PATH_MAX];
	struct error error;

	if (path_join(path, directory, name) < 0)
		return strlist_add(&set->problems, "%s: the path is too long", name);
	if (file_read(path, INI_FILE_MAX, &data, &size, &error) < 0)
		return strlist_add(&set->problems, "%s", error.message);
	if (make_room(loader) < 0)
		return -ENOMEM;

	while (base > 0 && !streq(loader->files[base - 1].name, name))
		base--;
	if (profile_read(path, data, size, base > 0 ? &set->profiles[base - 1] : NULL,
			 &set->profiles[set->count], &set->problems) < 0)
		return 0;
	if (base > 0)
		loader->files[base - 1].overridden = true;
	loader->files[set->count].overridden = false;
	memcpy(loader->files[set->count++].name, name, strlen(name) + 1);
	return 0;
}

/* Leaves out what editors and file managers put beside a file: .x.ini.swp, ._x.ini, x.ini~ */
static int is_profile(const struct dirent *entry)
{
	const char *suffix = strrchr(entry->d_name, '.');

	return entry->d_name[0] != '.' && suffix && strcasecmp(suffix, ".ini") == 0;
}

static int by_bytes(const struct dirent **a, const struct dirent **b)
{
	return strcmp((*a)->d_name, (*b)->d_name);
}

static int load_directory(struct loader *loader, const char *directory)
{
	AUTO_FREE struct dirent **entries = NULL;
	size_t n_earlier = loader->set->count;
	int count = scandir(directory, &entries, is_profile, by_bytes), r = 0;

	if (count < 0 && errno != ENOENT)
		return strlist_add(&loader->set->problems, "%s: %s", directory, strerror(errno));
	if (count > PROFILE_FILES_MAX)
		r = strlist_add(&loader->set->problems,
				"%s: more than the limit of %d profiles; the rest are left out",
				directory, PROFILE_FILES_MAX);

	for (int i = 0; i < count; i++) {
		if (r >= 0 && i < PROFILE_FILES_MAX)
			r = load_file(loader, directory, entries[i]->d_name, n_earlier);
		free(entries[i]);
	}
	return r;
}

int profile_files_load(struct profile_set *set)
{
	CLEANUP(loader_clear) struct loader loader = { .set = set };
	const char *chosen = getenv("PANELD_PROFILE_PATH");
	AUTO_FREE char *path = strdup(chosen && *chosen ? chosen : DEFAULT_PATH);
	char *rest = path, *directory;
	size_t kept = 0;

	*set = (struct profile_set){ 0 };
	if (!path)
		return -ENOMEM;
	while ((directory = strsep(&rest, ":"))) {
		int r = *directory ? load_directory(&loader, directory) : 0;

		if (r < 0)
			return r;
	}

	for (size_t i = 0; loader.files && i < set->count; i++)
		if (!loader.files[i].overridden)
			set->profiles[kept++] = set->profiles[i];
	set->count = kept;
	return 0;
}
