/* SPDX-License-Identifier: MIT */
#include "helper/install.h"

#include "helper/initramfs.h"
#include "helper/kernel.h"
#include "helper/migrate.h"
#include "lib/model/connector-name.h"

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
	r = transaction_put(transaction, path, text, text ? strlen(text) : 0, 0644, error);

	/* On a full disk, a record must not go on saying that its override is installed. */
	if (r < 0 && !item->record.edited)
		r = transaction_put(transaction, path, NULL, 0, 0, error);
	return r;
}

static void write_records(struct boot_update *update, bool installed)
{
	const struct override_set *set = update->set;

	for (size_t i = 0; update->result >= 0 && i < set->count; i++)
		if (set->items[i].changed && (set->items[i].record.edited != NULL) == installed)
			update->result =
				write_record(&update->transaction, &set->items[i], update->error);
}

/* Without its record, an override cannot be kept. */
static void check_readable(struct boot_update *update)
{
	const struct override_set *set = update->set;

	for (const struct override *item = set->items; item < set->items + set->count; item++) {
		if (item->fault.message[0] && update->no_way_back)
			ask_user(update, "Any override of %s is gone too (%.400s).", item->id,
				 item->fault.message);
		else if (item->fault.message[0])
			update->result = error_set(
				update->error, -EBADMSG,
				"%s; 'paneld-override --reset-all' removes every override",
				item->fault.message);
	}
}

static bool is_panel(const struct override_set *set, const char *name)
{
	for (const struct override *item = set->items; item < set->items + set->count; item++)
		if (item->record.original && text_after(name, item->record.connector))
			return true;
	return connector_name_is_internal(name);
}

/*
 * Lists the modules of every driver that may drive a panel: with two GPUs, either may at the next
 * boot. If one is built in, this lists none and returns true.
 */
static bool find_drivers(const struct override_set *set, struct strlist *modules)
{
	CLEANUP(strlist_clear) struct strlist connectors = { 0 };
	bool has_built_in = false;

	kernel_find_connectors("", &connectors);
	for (size_t i = 0; i < connectors.count; i++)
		if (is_panel(set, kernel_connector_name(connectors.items[i])))
			has_built_in |= kernel_add_module(connectors.items[i], modules) == 0;
	if (has_built_in)
		strlist_clear(modules);
	return has_built_in;
}

/* An option of the user's outranks ours, and no option names the spare directory. */
static bool module_option_suffices(const struct override_set *set)
{
	char current[PARAMETER_MAX];

	file_read_value(KERNEL_PARAMETER_PATH, current, sizeof(current));
	return kernel_module_is_loadable("drm") && !boot_firmware_path() &&
	       streq(PARAMETER_MERGE(set, current), PARAMETER_MERGE(set, ""));
}

/* We never edit the boot loader's entries. */
static void check_command_line(struct boot_update *update, bool has_built_in, bool from_our_drop_in)
{
	char given[PARAMETER_MAX] = "";

	if (!from_our_drop_in)
		kernel_read_argument(PARAMETER_NAME, given);
	if (update->files.count == 0 && update->changed && parameter_has_ours(given))
		ask_user(update, "If your boot loader still has it, remove the entry "
				 "for " OVERRIDE_FIRMWARE_PREFIX "* from " PARAMETER_NAME ".");
	if (update->files.count == 0 || streq(PARAMETER_MERGE(update->set, given), given))
		return;
	if (has_built_in)
		boot_ask_for_arguments(
			update->set,
			"The display driver is built into the kernel, so it starts before udev",
			update->by_hand);
	else if (update->driver_misses_udev && !module_option_suffices(update->set))
		boot_ask_for_arguments(update->set,
				       "The display driver starts in an initramfs that has no udev",
				       update->by_hand);
}

/* A record is written first and reset last, so that a crash never loses the original EDID. */
static void apply(struct boot_update *update)
{
	CLEANUP(strlist_clear) struct strlist drivers = { 0 };
	bool has_built_in = find_drivers(update->set, &drivers), had_drop_in;

	check_readable(update);
	write_records(update, true);
	boot_write_files(update);
	had_drop_in = migrate_remove_files(update);
	initramfs_update(update, &drivers);
	write_records(update, false);
	if (!boot_goes_on(update))
		return;
	if (had_drop_in)
		migrate_grub_menu(update);
	check_command_line(update, has_built_in, had_drop_in);
	boot_tidy();
}

int install_overrides(const struct override_set *set, bool is_removal, struct strlist *by_hand,
		      struct error *error)
{
	struct boot_update update = {
		.set = set, .no_way_back = is_removal, .by_hand = by_hand, .error = error
	};
	struct error cause;

	apply(&update);
	if (!boot_goes_on(&update) && transaction_undo(&update.transaction, &cause) >= 0)
		error_set(error, 0, "%s; nothing was changed", error->message);
	else if (update.result < 0)
		error_set(error, 0, "%s%s. Mend that and repeat the command", error->message,
			  update.no_way_back ? "" : TEXT("; then %s", cause.message));

	transaction_clear(&update.transaction);
	strlist_clear(&update.files);
	return update.result < 0 ? update.result : update.changed;
}
