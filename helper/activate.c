/* SPDX-License-Identifier: MIT */
#include "helper/activate.h"

#include "helper/boot.h"
#include "helper/kernel.h"
#include "helper/reply.h"
#include "helper/root.h"
#include "lib/model/rates.h"

/* The entries that the parameter had earlier in this boot. A driver may still hold their EDIDs. */
#define EARLIER_ENTRIES_PATH "/run/paneld-override.seen"

bool activate_may_hold_edit(const char *name, const char *model)
{
	char value[PARAMETER_MAX];

	file_read_value(KERNEL_PARAMETER_PATH, value, sizeof(value));
	if (parameter_has_model(value, name, model))
		return true;
	file_read_value(ROOTED(EARLIER_ENTRIES_PATH), value, sizeof(value));
	return parameter_has_model(value, name, model);
}

static void remember_entries(const char *entries)
{
	char seen[PARAMETER_MAX];

	file_read_value(ROOTED(EARLIER_ENTRIES_PATH), seen, sizeof(seen));
	if (!parameter_has_ours(entries) || strstr(seen, entries))
		return;
	text_append(seen, sizeof(seen), ",", entries);
	(void)file_replace(ROOTED(EARLIER_ENTRIES_PATH), seen, strlen(seen), 0644);
}

/* Points the firmware loader at our spare directory for as long as that is needed. */
static int set_firmware_path(bool has_overrides, struct error *error)
{
	const char *wanted = has_overrides ? boot_firmware_path() : NULL;
	char current[PATH_MAX];

	file_read_value(KERNEL_FIRMWARE_PATH, current, sizeof(current));
	if (!streq(current, wanted ? "" : SPARE_FIRMWARE_ROOT))
		return 0;
	return kernel_write(KERNEL_FIRMWARE_PATH, wanted ? wanted : "", error);
}

bool activate_parameter(const struct override_set *set)
{
	char current[PARAMETER_MAX], wanted[PARAMETER_MAX];
	struct error error;

	remember_entries(file_read_value(KERNEL_PARAMETER_PATH, current, sizeof(current)));
	parameter_merge(set, current, wanted);
	if (set_firmware_path(parameter_has_ours(wanted), &error) >= 0 &&
	    (streq(wanted, current) || kernel_write(KERNEL_PARAMETER_PATH, wanted, &error) >= 0))
		return true;
	reply_note("The running kernel was not told: %s.", error.message);
	return false;
}

/* "sync range 48-165 Hz; modes of 60 Hz, 165 Hz" */
static char *describe(const struct edid *edid, const char *connector,
		      char buffer[static MESSAGE_MAX])
{
	struct hz_range range = edid_driver_range(edid, kernel_driver(connector), 0);

	if (range.max == 0)
		return text_format(buffer, MESSAGE_MAX, "modes of %s", EDID_RATES(edid));
	return text_format(buffer, MESSAGE_MAX, "sync range %u-%u Hz; modes of %s", range.min,
			   range.max, EDID_RATES(edid));
}
#define DESCRIBE(edid, connector) describe(edid, connector, (char[MESSAGE_MAX]){ 0 })

/* Returns the EDID that the driver has afterwards, or NULL. */
static struct edid *try_now(const struct override_set *set, const char *connector,
			    const struct edid *wanted)
{
	CLEANUP(edid_freep) struct edid *before = NULL;
	struct edid *after = NULL;
	struct error error;

	(void)kernel_read_edid(connector, &before, NULL);
	if (!activate_parameter(set) || (before && edid_equal(before, wanted)))
		return TAKE_PTR(before);

	reply_progress("Asking the driver to read the EDID of %s again", connector);
	if (kernel_reprobe(connector, &error) < 0)
		reply_note("%s was not probed again: %s.", connector, error.message);
	if (kernel_read_edid(connector, &after, NULL) >= 0 &&
	    !(before && edid_equal(before, after))) {
		kernel_announce_change(connector);
		if (!before || before->n_modes != after->n_modes)
			reply_note("A running desktop may list other modes only after the next "
				   "login.");
	}
	return after;
}

void activate_override(const struct override_set *set, const struct override *override,
		       const char *connector, bool steps_remain)
{
	const struct override_record *record = &override->record;
	const struct edid *wanted = record->edited ? record->edited : record->original;
	const char *which = record->edited ? "the edited EDID" : "the panel's own EDID";
	CLEANUP(edid_freep) struct edid *held = try_now(set, connector, wanted);

	if (held && edid_equal(held, wanted)) {
		reply_note("In force now: %s (%s).", which, DESCRIBE(held, connector));
		return;
	}
	if (held)
		reply_note("The driver keeps the EDID that it read earlier (%s).",
			   DESCRIBE(held, connector));
	reply_note("After a reboot%s: %s (%s).", steps_remain ? ", given what follows" : "", which,
		   DESCRIBE(wanted, connector));
}
