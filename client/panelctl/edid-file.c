/* SPDX-License-Identifier: MIT */
#include "client/panelctl/edid-file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "client/panelctl/edid-values.h"
#include "lib/common/file.h"
#include "lib/common/text.h"
#include "lib/model/rates.h"

/* file_read() would refuse a pipe, such as <(xrandr --verbose). */
int edid_file_read(const char *path, struct edid **ret, struct error *error)
{
	bool is_stdin = streq(path, "-");
	const char *name = is_stdin ? "standard input" : path;
	AUTO_CLOSE int fd = is_stdin ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NOCTTY);
	AUTO_FREE char *data = NULL;
	size_t size = 0;
	int r = fd < 0 ? -errno : file_read_fd(fd, EDID_FILE_MAX, &data, &size);

	if (r == -EFBIG)
		return error_set(error, FAILURE_OTHER, "%s: larger than the limit of %zu KiB", name,
				 EDID_FILE_MAX / 1024);
	if (r < 0)
		return failure_from_errno(error, r, name);
	if (edid_parse_file(data, size, ret, error) < 0)
		return error_set(error, FAILURE_OTHER, "%s: %s", name, error->message);
	return 0;
}

static int plan(const struct arguments *arguments, const struct edid *edid,
		const struct profile *profile, struct edid_changes *changes, struct hz_range *range,
		struct error *error)
{
	uint32_t hz;
	int r = 0;

	for (size_t i = 0; r >= 0 && i < arguments->n_added; i++) {
		r = parse_added_rate(arguments->added[i], &hz, error);
		if (r >= 0)
			r = edid_plan_rate(edid, profile, changes, hz, error);
	}
	if (r < 0 || !arguments->range)
		return r;
	r = parse_sync_range(arguments->range, range, error);
	return r < 0 ? r
		     : edid_plan_range(edid, NULL, profile, changes, range->min, range->max, error);
}

static int write_in_place(const char *path, const struct edid *edid)
{
	FILE *out = fopen(path, "we");
	bool written;

	if (!out)
		return -errno;
	written = fwrite(edid->bytes, edid->size, 1, out) == 1;
	return fclose(out) == 0 && written ? 0 : -errno;
}

/*
 * A file is replaced, so that its old content survives a failure, and keeps its permissions and the
 * links to it. A pipe, a device or a file in a directory that is closed to us is written in place.
 */
static int write_file(const char *path, const struct edid *edid)
{
	AUTO_FREE char *target = NULL;
	struct stat status;
	mode_t mask = umask(0);
	int r;

	umask(mask);
	if (lstat(path, &status) < 0)
		return file_replace(path, edid->bytes, edid->size, 0666 & ~mask);
	if (stat(path, &status) < 0 || !S_ISREG(status.st_mode))
		return write_in_place(path, edid);
	target = realpath(path, NULL);
	if (!target || access(target, W_OK) < 0)
		return -errno;
	r = file_replace(target, edid->bytes, edid->size, status.st_mode & 0777);
	return r == -EACCES || r == -EPERM ? write_in_place(target, edid) : r;
}

bool edid_file_is_stdout(const char *path)
{
	return streq(path, "-") || streq(path, "/dev/stdout");
}

static int write_output(const struct arguments *arguments, const struct edid *edid,
			struct error *error)
{
	const char *path = arguments->output;
	int r;

	if (!edid_file_is_stdout(path)) {
		r = write_file(path, edid);
		return r < 0 ? failure_from_errno(error, r, TEXT("cannot write %s", path)) : 0;
	}
	if (arguments->json || isatty(STDOUT_FILENO))
		return error_set(error, FAILURE_USAGE,
				 "an EDID is binary; name a file for --output, or redirect it and "
				 "leave out --json");
	(void)fwrite(edid->bytes, edid->size, 1, stdout);
	return output_flush(error);
}

static void describe_edit(const struct edid *original, const struct edid *edited,
			  const struct profile *profile, struct strlist *notes)
{
	struct rate_list added;

	for (size_t i = 0; i < original->warnings.count; i++)
		if (!strlist_contains(&edited->warnings, original->warnings.items[i]))
			(void)strlist_add(notes, "Only the input has this fault: %s.",
					  original->warnings.items[i]);

	/* Mending a section can bring in rates that nobody asked for. */
	rate_list_gained(original, edited, &added);
	for (size_t i = 0; i < added.count; i++)
		if (edid_rate_needs_trial(original, profile, added.hz[i]))
			(void)strlist_add(
				notes,
				"No datasheet vouches for %.0f Hz; try it where you can go back.",
				added.hz[i]);
}

int edid_file_edit(const struct arguments *arguments, const struct profile *profile,
		   struct edid **edid, struct strlist *notes, struct error *error)
{
	CLEANUP(edid_freep) struct edid *edited = NULL;
	struct edid_changes changes = { 0 };
	struct hz_range range = { 0 };
	int r = plan(arguments, *edid, profile, &changes, &range, error);

	if (r >= 0)
		r = edid_apply_changes(*edid, profile, &changes, &edited, error);
	if (r >= 0)
		r = write_output(arguments, edited, error);
	if (r < 0)
		return r;

	(void)strlist_add(notes, "Wrote %s%s.", arguments->output,
			  edid_equal(*edid, edited) ? ", which needed no change" : "");
	describe_edit(*edid, edited, profile, notes);
	if (range.max > 0 && range.max < edid_driver_range(edited, NULL, 0).max)
		(void)strlist_add(
			notes, "The EDID has the floor; for the ceiling, choose the mode of %u Hz.",
			range.max);
	edid_free(*edid);
	*edid = TAKE_PTR(edited);
	return 0;
}
