/* SPDX-License-Identifier: MIT */
#include "helper/change.h"

#include "helper/activate.h"
#include "helper/install.h"
#include "helper/kernel.h"
#include "helper/reply.h"
#include "helper/root.h"
#include "lib/common/log.h"
#include "lib/common/text.h"
#include "lib/files/profile-files.h"

/* No edit touches the base block's bytes before its descriptors, so they identify a panel. */
#define IDENTITY_SIZE 54

struct change {
	struct override_set set;
	struct survey survey;
	struct strlist notes; /* sent only if the change succeeds */
	struct strlist by_hand;
};

static void change_clear(struct change *change)
{
	override_set_clear(&change->set);
	strlist_clear(&change->notes);
	strlist_clear(&change->by_hand);
}

static int change_start(struct change *change, struct error *error)
{
	int r = override_set_load(&change->set, error);

	return r < 0 ? r : survey_take(&change->survey, error);
}

static void tell(const struct strlist *notes)
{
	for (size_t i = 0; i < notes->count; i++)
		reply_note("%s", notes->items[i]);
}

/* The ID may have a suffix: a second panel of the same model is "CSW1632_2". */
static bool id_fits(const char *id, const struct edid *edid)
{
	return strlen(id) >= 7 && text_after(id + 3, TEXT("%04X", edid->product)) &&
	       (text_after(id, edid->vendor) || strpbrk(edid->vendor, "@[\\]^_"));
}

static bool is_our_firmware(const char *id, const struct edid *edid)
{
	AUTO_FREE char *data = NULL;
	size_t size;

	return file_read(ROOTED(TEXT(FIRMWARE_PATH_FORMAT, id)), EDID_SIZE_MAX, &data, &size,
			 NULL) >= 0 &&
	       size == edid->size && memcmp(data, edid->bytes, size) == 0;
}

/* The driver may be using an edited EDID, so the original in the panel's record comes first. */
static int find_original(struct override *item, const char *connector, struct error *error)
{
	CLEANUP(edid_freep) struct edid *current = NULL;
	struct override_record *record = &item->record;
	int r = kernel_read_edid(connector, &current, error);

	if (r < 0)
		return r;
	if (!id_fits(item->id, current))
		return error_set(error, -ENODEV, "the panel on %s is %s%04X, not %s", connector,
				 current->vendor, current->product, item->id);
	if (item->fault.message[0] || (!record->original && is_our_firmware(item->id, current)))
		return error_set(
			error, -EBADMSG,
			"the panel's own EDID is lost (%s); run 'panelctl vrr range reset' "
			"and reboot",
			item->fault.message[0] ? item->fault.message
					       : "the override has no record");

	if (!record->original ||
	    memcmp(record->original->bytes, current->bytes, IDENTITY_SIZE) != 0) {
		override_record_clear(record);
		record->original = TAKE_PTR(current);
	}
	return 0;
}

static int edit(struct override_record *record, const struct override_request *request,
		struct error *error)
{
	CLEANUP(profile_set_clear) struct profile_set profiles = { 0 };
	const struct driver *driver = kernel_driver(request->connector);
	char reason[MESSAGE_MAX];
	struct profile profile;
	int r = profile_files_load(&profiles);

	if (r < 0)
		return error_set_errno(error, r, "cannot read the profiles");
	for (size_t i = 0; i < profiles.problems.count; i++)
		log_warning("%s", profiles.problems.items[i]);
	profile_choose(&profiles, record->original, driver, &profile, reason);

	if (request->kind == REQUEST_RANGE)
		r = edid_plan_range(record->original, driver, &profile, &record->changes,
				    request->hz[0], request->hz[1], error);
	else
		r = edid_plan_rate(record->original, &profile, &record->changes, request->hz[0],
				   error);
	if (r < 0)
		return r;
	edid_free(TAKE_PTR(record->edited));
	return edid_apply_changes(record->original, &profile, &record->changes, &record->edited,
				  error);
}

/* The kernel finds an override by its connector, so no two can have the same one. */
static void claim_connector(struct change *change, struct override *item, const char *name)
{
	struct override_set *set = &change->set;

	for (struct override *other = set->items; other < set->items + set->count; other++) {
		if (other == item || !other->record.edited || !streq(other->record.connector, name))
			continue;
		(void)strlist_add(&change->notes,
				  "Removed the override of %s, which is no longer on %s.",
				  other->id, name);
		override_reset(other);
	}
	if (item->record.connector[0] && !streq(item->record.connector, name))
		(void)strlist_add(
			&change->notes,
			"The override has moved from %s to %s, the connector's name in this boot.",
			item->record.connector, name);
	TEXT_SET(item->record.connector, "%s", name);
	item->changed = true;
}

static int plan_edit(struct change *change, struct override *item,
		     const struct override_request *request, struct error *error)
{
	const char *name = kernel_connector_name(request->connector);
	struct override_record *record = &item->record;
	bool had_record = record->original;
	int r = find_original(item, request->connector, error);

	if (r >= 0)
		r = edit(record, request, error);
	if (r < 0)
		return r;

	if (edid_equal(record->edited, record->original)) {
		(void)strlist_add(&change->notes,
				  "The panel's own EDID says so already; it needs no override.");
		override_reset(item);
		if (!had_record)
			override_record_clear(record);
		else if (!record->connector[0])
			TEXT_SET(record->connector, "%s", name);
		return 0;
	}
	r = kernel_check_loads_override(request->connector, error);
	if (r < 0)
		return r;
	claim_connector(change, item, name);
	return survey_check_connector(&change->survey, name, error);
}

int change_one(const struct override_request *request, struct error *error)
{
	CLEANUP(change_clear) struct change change = { 0 };
	struct override *item;
	int r = change_start(&change, error);

	if (r < 0)
		return r;
	item = override_set_get(&change.set, request->id);
	if (!item)
		return error_set(error, -E2BIG, "there are %d overrides already", OVERRIDES_MAX);

	if (request->kind == REQUEST_RESET)
		override_reset(item);
	else
		r = plan_edit(&change, item, request, error);
	if (r >= 0)
		r = install_overrides(&change.set, &change.survey, &change.by_hand, error);
	if (r < 0)
		return r;

	tell(&change.notes);
	if (item->record.original) {
		activate_override(&change.set, item, request->connector, change.by_hand.count > 0);
	} else if (r > 0) {
		activate_parameter(&change.set);
		reply_note("Removed the override. The panel's own EDID is back after a reboot.");
	} else if (request->kind == REQUEST_RESET) {
		reply_note("%s has no override.", item->id);
	}
	tell(&change.by_hand);
	return 0;
}

int change_reset_all(struct error *error)
{
	CLEANUP(change_clear) struct change change = { 0 };
	struct override_set *set = &change.set;
	int r = change_start(&change, error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < set->count; i++)
		override_reset(&set->items[i]);
	r = install_overrides(set, &change.survey, &change.by_hand, error);
	if (r <= 0)
		return r;

	reply_note("Removed every EDID override of paneld's.");
	/* Another root's overrides are not the ones that this kernel has. */
	if (!*root_directory()) {
		activate_parameter(set);
		for (const struct override *item = set->items; item < set->items + set->count;
		     item++) {
			char connector[NAME_MAX];

			if (item->record.original &&
			    kernel_find_connector(item->record.connector, connector))
				activate_override(set, item, connector, change.by_hand.count > 0);
		}
	}
	tell(&change.by_hand);
	return 0;
}
