/* SPDX-License-Identifier: MIT */
#include "client/panelctl/edid-file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "client/panelctl/edid-values.h"
#include "lib/common/file.h"
#include "lib/common/text.h"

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
		const struct profile *profile, struct edid_changes *changes, struct error *error)
{
	struct hz_range range;
	uint32_t hz;
	int r = 0;

	for (size_t i = 0; r >= 0 && i < arguments->n_added; i++) {
		r = parse_added_rate(arguments->added[i], &hz, error);
		if (r >= 0)
			r = edid_plan_rate(edid, profile, changes, hz, error);
	}
	if (r < 0 || !arguments->range)
		return r;
	r = parse_sync_range(arguments->range, &range, error);
	return r < 0 ? r
		     : edid_plan_range(edid, NULL, profile, changes, range.min, range.max, error);
}

/* A pipe or a device must be written to, not replaced. */
static int write_stream(const char *path, const struct edid *edid)
{
	FILE *out = fopen(path, "we");
	bool written;

	if (!out)
		return -errno;
	written = fwrite(edid->bytes, edid->size, 1, out) == 1;
	return fclose(out) == 0 && written ? 0 : -errno;
}

/* The old content survives a failure. A link stays a link, and a file keeps its permissions. */
static int write_file(const char *path, const struct edid *edid)
{
	AUTO_FREE char *target = NULL;
	struct stat status;
	mode_t mask = umask(0);

	umask(mask);
	if (stat(path, &status) < 0)
		return file_replace(path, edid->bytes, edid->size, 0666 & ~mask);
	if (!S_ISREG(status.st_mode))
		return write_stream(path, edid);
	target = realpath(path, NULL);
	if (!target || access(target, W_OK) < 0)
		return -errno;
	return file_replace(target, edid->bytes, edid->size, status.st_mode & 0777);
}

static int write_output(const struct arguments *arguments, const struct edid *edid,
			struct error *error)
{
	const char *path = arguments->output;
	int r;

	if (!streq(path, "-")) {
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

int edid_file_edit(const struct arguments *arguments, const struct profile *profile,
		   struct edid **edid, struct strlist *notes, struct error *error)
{
	CLEANUP(edid_freep) struct edid *edited = NULL;
	struct edid_changes changes = { 0 };
	int r = plan(arguments, *edid, profile, &changes, error);

	if (r >= 0)
		r = edid_apply_changes(*edid, profile, &changes, &edited, error);
	if (r >= 0)
		r = write_output(arguments, edited, error);
	if (r < 0)
		return r;

	(void)strlist_add(notes, "Wrote %s%s.", arguments->output,
			  edid_equal(*edid, edited) ? ", which needed no change" : "");
	for (size_t i = 0; i < (*edid)->warnings.count; i++)
		if (!strlist_contains(&edited->warnings, (*edid)->warnings.items[i]))
			(void)strlist_add(notes, "Only the input has this fault: %s.",
					  (*edid)->warnings.items[i]);
	for (size_t i = 0; i < changes.n_rates; i++)
		if (edid_rate_needs_trial(*edid, profile, changes.rates[i]))
			(void)strlist_add(
				notes,
				"No datasheet vouches for %u Hz; try it where you can go back.",
				changes.rates[i]);
	edid_free(*edid);
	*edid = TAKE_PTR(edited);
	return 0;
}
