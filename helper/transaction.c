/* SPDX-License-Identifier: MIT */
#include "helper/transaction.h"

#include <sys/stat.h>

#include "helper/root.h"
#include "lib/common/text.h"

#define OLD_FILE_MAX ((size_t)1024 * 1024)
#define DIRECTORY_MODE 0755

struct undo_step {
	struct undo_step *previous;
	char path[PATH_MAX];
	bool is_directory;
	char *data; /* NULL if there was no such file */
	size_t size;
	mode_t mode;
};

static void step_free(struct undo_step *step)
{
	free(step->data);
	free(step);
}
DEFINE_CLEANUP(struct undo_step *, step_free)

static void push(struct transaction *transaction, struct undo_step *step)
{
	step->previous = transaction->last;
	transaction->last = step;
}

static int make_parents(struct transaction *transaction, const char *path)
{
	for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
		CLEANUP(step_freep) struct undo_step *step = calloc(1, sizeof(*step));

		if (!step)
			return -ENOMEM;
		step->is_directory = true;
		memcpy(step->path, path, (size_t)(slash - path));
		if (access(step->path, F_OK) == 0)
			continue;
		if (mkdir(step->path, DIRECTORY_MODE) < 0)
			return -errno;
		push(transaction, TAKE_PTR(step));
	}
	return 0;
}

static int store(const char *path, const void *data, size_t size, mode_t mode)
{
	if (data)
		return file_replace(path, data, size, mode);
	return unlink(path) < 0 && errno != ENOENT ? -errno : 0;
}

int transaction_put(struct transaction *transaction, const char *path, const void *data,
		    size_t size, mode_t mode, struct error *error)
{
	CLEANUP(step_freep) struct undo_step *old = calloc(1, sizeof(*old));
	struct stat status;
	int r;

	if (!old)
		return error_set_errno(error, -ENOMEM, "cannot write %s", path);
	if (stat(root_path(path, old->path), &status) == 0) {
		old->mode = status.st_mode & ALLPERMS;
		r = file_read(old->path, OLD_FILE_MAX, &old->data, &old->size, error);
		if (r < 0)
			return r;
	} else if (errno != ENOENT && errno != ENOTDIR) {
		return error_set_errno(error, -errno, "%s", old->path);
	}

	if (!data && !old->data)
		return 0;
	if (data && old->data && size == old->size && mode == old->mode &&
	    memcmp(data, old->data, size) == 0)
		return 0;

	r = make_parents(transaction, old->path);
	if (r >= 0)
		r = store(old->path, data, size, mode);
	if (r < 0)
		return error_set_errno(error, r, "cannot %s %s", data ? "write" : "remove",
				       old->path);
	push(transaction, TAKE_PTR(old));
	return 1;
}

int transaction_undo(struct transaction *transaction, struct error *error)
{
	int result = 0;

	for (const struct undo_step *step = transaction->last; step; step = step->previous) {
		int r = 0;

		/* A directory that someone has filled since is theirs. */
		if (step->is_directory)
			(void)rmdir(step->path);
		else
			r = store(step->path, step->data, step->size, step->mode);
		if (r < 0 && result == 0)
			result = error_set_errno(error, r, "cannot restore %s", step->path);
	}
	transaction_clear(transaction);
	return result;
}

void transaction_clear(struct transaction *transaction)
{
	while (transaction->last)
		step_free(TAKE(transaction->last, transaction->last->previous));
}
