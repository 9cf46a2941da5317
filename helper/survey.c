/* SPDX-License-Identifier: MIT */
#include "helper/survey.h"

#include "helper/kernel.h"
#include "helper/root.h"
#include "lib/common/text.h"

#define GRUB_DEFAULTS "/etc/default/grub"

/* In modprobe's order: a file hides those of its name in later directories. */
static const char *const modprobe_directories[] = {
	"/etc/modprobe.d",     "/run/modprobe.d", "/usr/local/lib/modprobe.d",
	"/usr/lib/modprobe.d", "/lib/modprobe.d",
};

/* Reads a file, and joins each line that ends in a backslash to the next. */
static char *read_lines(const char *path)
{
	char *text = file_read_text(ROOTED(path));

	for (char *at = text; at && (at = strstr(at, "\\\n"));)
		memset(at, ' ', 2);
	return text;
}

static bool is_drm_options(const char *line)
{
	const char *rest = text_after(line + strspn(line, " \t"), "options");

	rest = rest ? text_after(rest + strspn(rest, " \t"), "drm") : NULL;
	return rest && (*rest == ' ' || *rest == '\t');
}

static bool read_module_option(const char *path, struct parameter_source *source)
{
	AUTO_FREE char *text = read_lines(path);
	bool found = false;

	for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
		if (is_drm_options(line) &&
		    parameter_find_in_line(line, "edid_firmware", source->value))
			found = true;
	if (found)
		TEXT_SET(source->origin, "%s", path);
	return found;
}

/* modprobe reads the files of all its directories in the order of their names. */
static int find_module_option(struct survey *survey)
{
	CLEANUP(strlist_clear) struct strlist paths = { 0 }, seen = { 0 };
	const char *ours = strrchr(MODULE_OPTION_PATH, '/'), *winner = "";
	int r = strlist_add(&seen, "%s", ours);

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(modprobe_directories); i++)
		r = root_glob(modprobe_directories[i], "*.conf", &paths);
	for (size_t i = 0; r >= 0 && i < paths.count; i++) {
		const char *name = strrchr(paths.items[i], '/');

		if (!strlist_contains(&seen, name) && strcmp(name, winner) > 0 &&
		    read_module_option(paths.items[i], &survey->module_option))
			winner = name;
		r = strlist_add(&seen, "%s", name);
	}
	survey->module_option_outranks_ours = strcmp(winner, ours) > 0;
	return r;
}

static int find_grub_parameter(struct parameter_source *source)
{
	CLEANUP(strlist_clear) struct strlist paths = { 0 };
	int r = strlist_add(&paths, GRUB_DEFAULTS);

	if (r >= 0)
		r = root_glob(GRUB_DEFAULTS ".d", "*.cfg", &paths);
	for (size_t i = 0; r >= 0 && i < paths.count; i++) {
		const char *path = paths.items[i];
		AUTO_FREE char *text = streq(path, GRUB_DROP_IN_PATH) ? NULL : read_lines(path);

		for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
			if (parameter_find_in_line(line, PARAMETER_NAME, source->value))
				TEXT_SET(source->origin, "%s", path);
	}
	return r;
}

int survey_take(struct survey *ret, struct error *error)
{
	AUTO_FREE char *command_line = file_read_text(KERNEL_COMMAND_LINE_PATH);
	char image[PARAMETER_MAX];
	int r;

	*ret = (struct survey){
		.running.origin = KERNEL_PARAMETER_PATH,
		.command_line.origin = "the kernel command line",
		.drm_is_module = access(KERNEL_DRM_MODULE_PATH, F_OK) == 0,
	};
	file_read_value(KERNEL_PARAMETER_PATH, ret->running.value, PARAMETER_MAX);
	if (command_line) {
		parameter_find_in_line(command_line, PARAMETER_NAME, ret->command_line.value);
		ret->booted_by_grub = parameter_find_in_line(command_line, "BOOT_IMAGE", image);
	}

	r = find_module_option(ret);
	if (r >= 0)
		r = find_grub_parameter(&ret->grub);
	return r < 0 ? error_set_errno(error, r, "cannot read modprobe's and GRUB's settings") : 0;
}

int survey_check_connector(const struct survey *survey, const char *connector, struct error *error)
{
	const struct parameter_source *sources[] = { &survey->grub, &survey->module_option,
						     &survey->command_line, &survey->running };
	char entry[PARAMETER_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(sources); i++)
		if (parameter_find_foreign(sources[i]->value, connector, entry))
			return error_set(
				error, -EEXIST,
				"%s has an EDID override already ('%.100s' in %s); remove it "
				"and reboot, so that the panel's own EDID can be edited",
				connector, entry, sources[i]->origin);
	return 0;
}
