/* SPDX-License-Identifier: MIT */
#include "helper/migrate.h"

#include <stdio.h>
#include <sys/stat.h>

#include "helper/reply.h"
#include "helper/root.h"
#include "helper/tool.h"
#include "lib/common/ini-file.h"
#include "lib/common/log.h"

#define RECORDS PANELD_STATE_DIR OVERRIDE_RECORDS
#define OLD_RECORDS PANELD_STATE_DIR OVERRIDE_OLD_RECORDS
#define MODULE_OPTION_PATH "/etc/modprobe.d/zz-paneld-edid.conf"
#define GRUB_DROP_IN_PATH "/etc/default/grub.d/zz-paneld-edid.cfg"

/*
 * If systemd has handed the directory to the daemon's user already, a record counts only if it
 * describes the installed EDID, which is root's.
 */
static bool is_trusted(const char *path, const char *id)
{
	CLEANUP(override_record_clear) struct override_record record = { 0 };
	struct stat status;

	if (lstat(ROOTED(path), &status) < 0 || !S_ISREG(status.st_mode))
		return false;
	return status.st_uid == geteuid() ||
	       (override_record_load(ROOTED(PANELD_STATE_DIR), id, &record, NULL) >= 0 &&
		record.edited && boot_has_firmware(id, record.edited));
}

static int copy_record(struct transaction *copies, const char *id, struct error *error)
{
	const char *path = TEXT(OLD_RECORDS "/%s.ini", id);
	AUTO_FREE char *data = NULL;
	size_t size;

	if (!is_trusted(path, id) ||
	    file_read(ROOTED(path), INI_FILE_MAX, &data, &size, NULL) < 0) {
		log_warning("%s is no record of an installed override; dropped", path);
		return 0;
	}
	return transaction_put(copies, TEXT(RECORDS ".new/%s.ini", id), data, size, 0644, error);
}

bool migrate_is_done(void)
{
	return root_has(RECORDS);
}

int migrate_records(struct error *error)
{
	CLEANUP(strlist_clear) struct strlist ids = { 0 }, old = { 0 };
	CLEANUP(transaction_clear) struct transaction copies = { 0 };
	struct stat status;
	int r = 0;

	if (migrate_is_done())
		return 0;
	if (lstat(ROOTED(OLD_RECORDS), &status) == 0 && S_ISDIR(status.st_mode)) {
		(void)override_record_list(ROOTED(PANELD_STATE_DIR), &ids);
		(void)root_glob(OLD_RECORDS, "*", &old);
	}
	for (size_t i = 0; r >= 0 && i < ids.count; i++)
		r = copy_record(&copies, ids.items[i], error);

	/* The directory appears with all its records or not at all. */
	if (r >= 0 && rename(ROOTED(RECORDS ".new"), ROOTED(RECORDS)) < 0 &&
	    (errno != ENOENT || (mkdir(ROOTED(RECORDS), 0755) < 0 && errno != ENOENT)))
		r = error_set_errno(error, -errno, "cannot make " RECORDS);
	if (r < 0) {
		(void)transaction_undo(&copies, NULL);
		return r;
	}
	for (size_t i = 0; i < old.count; i++)
		(void)unlink(ROOTED(old.items[i]));
	(void)rmdir(ROOTED(OLD_RECORDS));
	return 0;
}

bool migrate_remove_files(struct boot_update *update)
{
	bool had_drop_in = root_has(GRUB_DROP_IN_PATH);

	boot_put_text(update, MODULE_OPTION_PATH, NULL, 0);
	boot_put_text(update, GRUB_DROP_IN_PATH, NULL, 0);
	return had_drop_in;
}

void migrate_grub_menu(struct boot_update *update)
{
	struct error cause;

	reply_progress("Removing " PARAMETER_NAME " from GRUB's menu");
	if (tool_run(WORDS("update-grub"), NULL, &cause) < 0)
		ask_user(update,
			 "GRUB's menu still sets " PARAMETER_NAME
			 " (%.300s). Once that is mended, run: update-grub",
			 cause.message);
}
