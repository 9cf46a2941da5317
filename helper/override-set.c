/* SPDX-License-Identifier: MIT */
#include "helper/override-set.h"

#include "helper/root.h"
#include "lib/common/text.h"

int override_set_load(struct override_set *set, struct error *error)
{
	CLEANUP(strlist_clear) struct strlist ids = { 0 };
	char state_dir[PATH_MAX];
	int r = override_record_list(root_path(PANELD_STATE_DIR, state_dir), &ids);

	if (r < 0)
		return error_set_errno(error, r, "cannot list the overrides in %s", state_dir);
	if (ids.count > OVERRIDES_MAX)
		return error_set(error, -E2BIG, "%s holds more than %d overrides", state_dir,
				 OVERRIDES_MAX);

	for (size_t i = 0; i < ids.count; i++) {
		struct override *item = override_set_get(set, ids.items[i]);

		/* The record of a reset is needed only while the driver may hold the edit. */
		if (override_record_load(state_dir, item->id, &item->record, &item->fault) ==
		    -ENOENT)
			override_reset(item);
	}
	return 0;
}

struct override *override_set_get(struct override_set *set, const char *id)
{
	for (size_t i = 0; i < set->count; i++)
		if (streq(set->items[i].id, id))
			return &set->items[i];
	if (set->count == OVERRIDES_MAX)
		return NULL;
	TEXT_SET(set->items[set->count].id, "%s", id);
	return &set->items[set->count++];
}

void override_reset(struct override *override)
{
	edid_free(TAKE_PTR(override->record.edited));
	override->record.changes = (struct edid_changes){ 0 };
	override->fault.message[0] = '\0';
	override->changed = true;
}

void override_set_clear(struct override_set *set)
{
	for (size_t i = 0; i < set->count; i++)
		override_record_clear(&set->items[i].record);
	set->count = 0;
}
