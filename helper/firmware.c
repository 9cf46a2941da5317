/* SPDX-License-Identifier: MIT */

/* The edited EDIDs, where the kernel's firmware loader finds them. */

#include "helper/boot.h"
#include "helper/root.h"
#include "lib/common/text.h"

static int put(struct boot_update *update, const char *path, const struct edid *edid,
	       struct error *error)
{
	int r = transaction_put(update->transaction, path, edid ? edid->bytes : NULL,
				edid ? edid->size : 0, 0644, error);

	update->initramfs_is_stale |= r > 0;
	return r;
}

int firmware_write(struct boot_update *update, struct error *error)
{
	CLEANUP(strlist_clear) struct strlist present = { 0 };
	const struct override_set *set = update->set;
	int r;

	for (const struct override *item = set->items; item < set->items + set->count; item++) {
		const char *path = TEXT(FIRMWARE_PATH_FORMAT, item->id);

		if (!item->record.edited)
			continue;
		r = strlist_add_exact(&update->initramfs_files, path);
		if (r < 0)
			return error_set_errno(error, r, "cannot list the firmware files");
		r = put(update, path, item->record.edited, error);
		if (r < 0)
			return r;
	}

	r = root_glob(FIRMWARE_DIRECTORY, FIRMWARE_PREFIX "*" FIRMWARE_SUFFIX, &present);
	if (r < 0)
		return error_set_errno(error, r, "cannot list " FIRMWARE_DIRECTORY);
	for (size_t i = 0; r >= 0 && i < present.count; i++)
		if (!strlist_contains(&update->initramfs_files, present.items[i]))
			r = put(update, present.items[i], NULL, error);
	return r;
}

void firmware_tidy(void)
{
	if (rmdir(ROOTED(FIRMWARE_DIRECTORY)) == 0)
		(void)rmdir(ROOTED(FIRMWARE_ROOT));
}
