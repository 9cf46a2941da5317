/* SPDX-License-Identifier: MIT */
#include "helper/install.h"

#include "helper/boot.h"
#include "helper/reply.h"
#include "helper/root.h"
#include "lib/common/text.h"

/* This marks a change in progress. If a power cut leaves it, the next run rebuilds /boot. */
#define UNFINISHED_PATH PANELD_STATE_DIR "/overrides/unfinished"
#define TOOLS_MAX 2

struct installation {
	struct boot_update update;
	const struct tool *started[TOOLS_MAX];
	size_t n_started;
};

static int write_record(struct transaction *transaction, const struct override *item,
			struct error *error)
{
	AUTO_FREE char *text = NULL;
	char path[PATH_MAX];
	int r = override_record_path(PANELD_STATE_DIR, item->id, path);

	if (r >= 0 && item->record.original)
		r = override_record_format(&item->record, &text);
	if (r < 0)
		return error_set_errno(error, r, "cannot write the record of %s", item->id);
	return transaction_put(transaction, path, text, text ? strlen(text) : 0, 0644, error);
}

static int write_records(const struct boot_update *update, bool installed, struct error *error)
{
	const struct override_set *set = update->set;
	int r = 0;

	for (size_t i = 0; r >= 0 && i < set->count; i++)
		if (set->items[i].changed && (set->items[i].record.edited != NULL) == installed)
			r = write_record(update->transaction, &set->items[i], error);
	return r;
}

static int rebuild(struct installation *installation, const struct tool *tool, struct error *error)
{
	if (!tool)
		return 0;
	reply_progress("Rebuilding %s with '%s'", tool->product, TOOL_COMMAND(tool));
	installation->started[installation->n_started++] = tool;
	return tool_run(tool, error);
}

/* A record is written first and reset last, so that a crash never loses the original EDID. */
static int apply(struct installation *installation, struct error *error)
{
	struct boot_update *update = &installation->update;
	int r = write_records(update, true, error);

	if (r >= 0)
		r = firmware_write(update, error);
	if (r >= 0)
		r = boot_option_write(update, error);
	if (r >= 0)
		r = initramfs_configure(update, error);
	if (r >= 0)
		r = rebuild(installation, initramfs_choose_tool(update), error);
	if (r >= 0)
		r = rebuild(installation, boot_option_choose_tool(update), error);
	if (r >= 0)
		r = write_records(update, false, error);
	return r;
}

/* Adds the outcome to the error. The tool that failed runs again too: it may have got halfway. */
static bool roll_back(struct installation *installation, struct error *error)
{
	struct error cause;
	bool whole = true;

	if (transaction_undo(installation->update.transaction, &cause) < 0) {
		error_set(error, 0, "%s; then %s. Mend that and repeat the command", error->message,
			  cause.message);
		return false;
	}
	error_set(error, 0, "%s; the earlier %s back", error->message,
		  installation->n_started > 0 ? "files are" : "set-up is");

	for (size_t i = 0; i < installation->n_started; i++) {
		const struct tool *tool = installation->started[i];

		reply_progress("Restoring %s with '%s'", tool->product, TOOL_COMMAND(tool));
		if (tool_run(tool, NULL) < 0) {
			error_set(error, 0,
				  "%s, but %s could not be rebuilt from them: mend the "
				  "fault and run '%s' before you reboot",
				  error->message, tool->product, TOOL_COMMAND(tool));
			whole = false;
		}
	}
	return whole;
}

static int check_readable(const struct override_set *set, struct error *error)
{
	for (size_t i = 0; i < set->count; i++)
		if (set->items[i].fault.message[0])
			return error_set(error, -EBADMSG,
					 "%s; 'paneld-override --reset-all' removes every override",
					 set->items[i].fault.message);
	return 0;
}

int install_overrides(const struct override_set *set, const struct survey *survey,
		      struct strlist *by_hand, struct error *error)
{
	CLEANUP(transaction_clear) struct transaction files = { 0 }, mark = { 0 };
	struct installation installation = {
		.update = { .set = set, .survey = survey, .transaction = &files },
	};
	struct boot_update *update = &installation.update;
	bool interrupted = root_has(UNFINISHED_PATH);
	int r = check_readable(set, error);

	if (r >= 0)
		r = transaction_put(&mark, UNFINISHED_PATH, "", 0, 0644, error);
	if (r < 0) {
		(void)transaction_undo(&mark, NULL);
		return r;
	}

	update->initramfs_is_stale = update->grub_is_stale = interrupted;
	r = apply(&installation, error);
	if (r >= 0) {
		boot_option_check(update);
		firmware_tidy();
		(void)unlink(ROOTED(UNFINISHED_PATH));
		*by_hand = TAKE(update->by_hand, (struct strlist){ 0 });
		r = update->initramfs_is_stale || update->grub_is_stale;
	}
	if (r >= 0 || roll_back(&installation, error))
		(void)transaction_undo(&mark, NULL);

	strlist_clear(&update->initramfs_files);
	strlist_clear(&update->by_hand);
	return r;
}
