/* SPDX-License-Identifier: MIT */
#include "lib/files/profile-files.h"

#include "lib/common/file.h"
#include "lib/common/ini-file.h"
#include "lib/common/text.h"

#define DEFAULT_PATH PANELD_PROFILE_DIR ":" PANELD_CONFIG_DIR "/profiles"

/* files names the file of each profile in the set, or is "" where a later file has replaced it. */
static int load_file(struct profile_set *set, struct strlist *files, const char *directory,
		     const char *name)
{
	struct profile *profiles = reallocarray(set->profiles, set->count + 1, sizeof(*profiles));
	AUTO_FREE char *data = NULL;
	size_t size, base = 0;
	char path[PATH_MAX];
	struct error error;

	if (!profiles)
		return -ENOMEM;
	set->profiles = profiles;
	if (path_join(path, directory, name) < 0)
		return strlist_add(&set->problems, "%s: the path is too long", name);
	if (file_read(path, INI_FILE_MAX, &data, &size, &error) < 0)
		return strlist_add(&set->problems, "%s", error.message);

	while (base < files->count && !streq(files->items[base], name))
		base++;
	if (profile_read(path, data, size, base < files->count ? &profiles[base] : NULL,
			 &profiles[set->count], &set->problems) < 0)
		return 0;
	if (base < files->count)
		files->items[base][0] = '\0';
	set->count++;
	return strlist_add_exact(files, name);
}

static int load_directory(struct profile_set *set, struct strlist *files, const char *directory)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };
	int r = directory_list(directory, PROFILE_FILE_PATTERN, &names);

	if (r < 0)
		return strlist_add(&set->problems, "%s: %s", directory, strerror(-r));
	if (names.count > PROFILE_FILES_MAX)
		r = strlist_add(&set->problems,
				"%s: more than the limit of %d profiles; the rest are left out",
				directory, PROFILE_FILES_MAX);
	for (size_t i = 0; r >= 0 && i < MIN(names.count, PROFILE_FILES_MAX); i++)
		r = load_file(set, files, directory, names.items[i]);
	return r;
}

int profile_files_load(struct profile_set *set)
{
	CLEANUP(strlist_clear) struct strlist files = { 0 };
	const char *chosen = getenv("PANELD_PROFILE_PATH");
	AUTO_FREE char *path = strdup(chosen && *chosen ? chosen : DEFAULT_PATH);
	int r = path ? 0 : -ENOMEM;

	*set = (struct profile_set){ 0 };
	for (char *rest = path, *directory; r >= 0 && (directory = strsep(&rest, ":"));)
		r = load_directory(set, &files, directory);

	set->count = 0;
	for (size_t i = 0; i < files.count; i++)
		if (files.items[i][0])
			set->profiles[set->count++] = set->profiles[i];
	return r;
}
