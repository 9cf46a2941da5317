/* SPDX-License-Identifier: MIT */
#include "helper/change.h"

#include "helper/activate.h"
#include "helper/install.h"
#include "helper/kernel.h"
#include "helper/migrate.h"
#include "helper/reply.h"
#include "helper/root.h"
#include "lib/common/log.h"
#include "lib/common/text.h"
#include "lib/files/profile-files.h"
#include "lib/model/connector-name.h"

/* No edit touches the base block's bytes before its descriptors, so they identify a panel. */
#define IDENTITY_SIZE 54
#define MODEL_LENGTH 7 /* "CSW1652" */

struct change {
	struct override_set set;
	struct strlist notes; /* sent only if the change succeeds */
	struct strlist by_hand;
};

static void change_clear(struct change *change)
{
	override_set_clear(&change->set);
	strlist_clear(&change->notes);
	strlist_clear(&change->by_hand);
}

/* A removal can do without the move, for which a full disk has no room. */
static int change_start(struct change *change, bool is_removal, struct error *error)
{
	int r = migrate_records(error);

	return r < 0 && !is_removal ? r : override_set_load(&change->set, error);
}

static void tell(const struct strlist *notes)
{
	for (size_t i = 0; i < notes->count; i++)
		reply_note("%s", notes->items[i]);
}

/* The ID may have a suffix: a second panel of the same model is "CSW1632_2". */
static bool id_fits(const char *id, const struct edid *edid)
{
	const char *suffix =
		strlen(id) > 3 ? text_after(id + 3, TEXT("%04X", edid->product)) : NULL;

	return suffix && !suffix[strspn(suffix, "_0123456789")] &&
	       (text_after(id, edid->vendor) || strpbrk(edid->vendor, "@[\\]^_"));
}

/*
 * The driver may be using an edited EDID, so the original in the panel's record comes first. Even
 * with no file of ours on the disk, an old initramfs may have given it one.
 */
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
	if (record->original && memcmp(record->original->bytes, current->bytes, IDENTITY_SIZE) == 0)
		return 0;
	if (item->fault.message[0] || boot_has_firmware(item->id, current) ||
	    activate_may_hold_edit(kernel_connector_name(connector),
				   TEXT("%.*s", MODEL_LENGTH, item->id)))
		return error_set(
			error, -EBADMSG,
			"the panel's own EDID is lost (%s); run 'panelctl vrr range reset' "
			"and reboot, if need be with " PARAMETER_NAME "=",
			item->fault.message[0] ? item->fault.message
					       : "the override has no record");

	override_record_clear(record);
	record->original = TAKE_PTR(current);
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

/* Whether a prefix such as "eDP" reaches a panel that is on another connector than this one. */
static bool reaches_another_panel(const char *prefix, const char *connector)
{
	CLEANUP(strlist_clear) struct strlist found = { 0 };

	kernel_find_connectors(prefix, &found);
	for (size_t i = 0; i < found.count; i++)
		if (!streq(found.items[i], connector) && kernel_is_connected(found.items[i]))
			return true;
	return false;
}

/* The kernel finds an override by its connector, so that of a replaced panel has to go. */
static void remove_replaced(struct change *change, const struct override *item,
			    const char *connector)
{
	const char *name = kernel_connector_name(connector);
	struct override_set *set = &change->set;

	for (struct override *other = set->items; other < set->items + set->count; other++) {
		const char *prefix = other->record.connector;

		if (other == item || !other->record.edited ||
		    strncmp(prefix, name, strcspn(name, "-")) != 0 ||
		    (!streq(prefix, name) && reaches_another_panel(prefix, connector)))
			continue;
		(void)strlist_add(&change->notes,
				  "Removed the override of %s, which is no longer on %s.",
				  other->id, prefix);
		override_reset(other);
	}
}

/* With two GPUs, the number in "eDP-1" depends on which driver comes first. */
static void choose_prefix(struct override_record *record, const char *connector)
{
	const char *name = kernel_connector_name(connector);
	const char *type = TEXT("%.*s", (int)strcspn(name, "-"), name);
	bool is_alone = connector_name_is_internal(name) && !reaches_another_panel(type, connector);

	TEXT_SET(record->connector, "%s", is_alone ? type : name);
}

/* A second panel has appeared, which the first one's short prefix would reach too. */
static int check_prefix_is_free(const struct override_set *set, const struct override *item,
				const char *name, struct error *error)
{
	for (const struct override *other = set->items; other < set->items + set->count; other++)
		if (other != item && other->record.edited &&
		    text_after(name, other->record.connector))
			return error_set(error, -EEXIST,
					 "the override of %s reaches %s too; repeat the command "
					 "that made it, or reset it",
					 other->id, name);
	return 0;
}

static int check_no_foreign_override(const char *name, struct error *error)
{
	char value[PARAMETER_MAX], entry[PARAMETER_MAX];

	file_read_value(KERNEL_PARAMETER_PATH, value, sizeof(value));
	if (!parameter_find_foreign(value, name, entry))
		return 0;
	return error_set(error, -EEXIST,
			 "%s has an EDID override already ('%.100s' in " PARAMETER_NAME
			 "); remove it from the kernel command line or /etc/modprobe.d and reboot, "
			 "so that the panel's own EDID can be edited",
			 name, entry);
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
	choose_prefix(record, request->connector);
	item->changed = true;
	r = check_prefix_is_free(&change->set, item, name, error);
	return r < 0 ? r : check_no_foreign_override(name, error);
}

/* Whether all was in place at boot, and still the driver did not get the edited EDID. */
static bool came_too_late(const struct override *item, const char *connector)
{
	CLEANUP(edid_freep) struct edid *held = NULL;
	char argument[PARAMETER_MAX];

	return item->record.edited && !item->record.this_boot &&
	       !(kernel_read_argument(PARAMETER_NAME, argument) && !*argument) &&
	       kernel_read_edid(connector, &held, NULL) >= 0 &&
	       !edid_equal(held, item->record.edited);
}

int change_one(const struct override_request *request, struct error *error)
{
	CLEANUP(change_clear) struct change change = { 0 };
	struct override *item;
	int r = change_start(&change, request->kind == REQUEST_RESET, error);

	if (r < 0)
		return r;
	item = override_set_get(&change.set, request->id);
	if (!item)
		return error_set(error, -E2BIG, "there are %d overrides already", OVERRIDES_MAX);

	remove_replaced(&change, item, request->connector);
	if (request->kind == REQUEST_RESET)
		override_reset(item);
	else
		r = plan_edit(&change, item, request, error);
	if (r >= 0)
		r = install_overrides(&change.set, !item->record.edited, &change.by_hand, error);
	if (r < 0)
		return r;

	if (r == 0 && change.by_hand.count == 0 && came_too_late(item, request->connector))
		boot_ask_for_arguments(&change.set,
				       "All was in place at boot, so the driver may have started "
				       "before udev's rule",
				       &change.by_hand);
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
	int r = change_start(&change, true, error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < set->count; i++)
		override_reset(&set->items[i]);
	r = install_overrides(set, true, &change.by_hand, error);
	if (r <= 0) {
		tell(&change.by_hand);
		return r;
	}

	reply_note("Removed every EDID override of paneld's.");
	/* Another root's overrides are not the ones that this kernel has. */
	if (!*root_directory()) {
		activate_parameter(set);
		for (const struct override *item = set->items; item < set->items + set->count;
		     item++) {
			CLEANUP(strlist_clear) struct strlist found = { 0 };

			if (item->record.original)
				kernel_find_connectors(item->record.connector, &found);
			for (size_t i = 0; i < found.count; i++)
				if (kernel_is_connected(found.items[i]))
					activate_override(set, item, found.items[i],
							  change.by_hand.count > 0);
		}
	}
	tell(&change.by_hand);
	return 0;
}
