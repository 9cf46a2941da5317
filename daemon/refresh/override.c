/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/override.h"

#include <errno.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>

#include "daemon/manager.h"
#include "lib/common/text.h"

const struct edid *override_original(const struct panel *panel)
{
	return panel->override.record.original ? panel->override.record.original : panel->edid;
}

static const struct edid *edid_after_reboot(const struct panel *panel)
{
	return panel->override.record.edited ? panel->override.record.edited
					     : override_original(panel);
}

static void describe_pending(struct panel *panel)
{
	struct override *override = &panel->override;
	struct hz_range now = edid_kernel_range(panel->edid);
	struct hz_range next = edid_kernel_range(edid_after_reboot(panel));
	struct rate_list rates_now, rates_next;

	override->status = "pending";
	TEXT_SET(override->detail,
		 "the driver keeps the EDID that it has; reboot to %s the override",
		 override->record.edited ? "apply" : "finish removing");
	if (now.min != next.min || now.max != next.max)
		override->pending_range = next;

	rate_list_from_edid(panel->edid, &rates_now);
	rate_list_from_edid(edid_after_reboot(panel), &rates_next);
	for (size_t i = 0; i < rates_next.count; i++)
		if (rate_list_find(&rates_now, rates_next.hz[i]) == 0)
			rate_list_add(&override->pending_rates, rates_next.hz[i]);
}

static void describe_missed(struct panel *panel)
{
	struct override *override = &panel->override;

	override->status = "missed";
	if (streq(override->record.connector, panel->connector.name))
		TEXT_SET(override->detail,
			 "the driver did not load the override at boot; look for drm.edid_firmware "
			 "on the kernel's command line and in its log, then repeat the command");
	else
		TEXT_SET(override->detail,
			 "the override is installed for %s, but the panel is now on %s; "
			 "repeat the command that made it",
			 override->record.connector, panel->connector.name);
}

void override_update(struct panel *panel)
{
	struct override *override = &panel->override;
	struct error error;
	int r;

	override_record_clear(&override->record);
	override->status = "none";
	override->detail[0] = '\0';
	override->pending_range = (struct hz_range){ 0 };
	override->pending_rates.count = 0;
	if (!panel->edid)
		return;

	r = override_record_load(panel->manager->options.state_dir, panel->id, &override->record,
				 &error);
	if (r < 0 && r != -ENOENT)
		strlist_add(&panel->warnings, "%s", error.message);
	if (r < 0)
		return;
	if (edid_equal(panel->edid, edid_after_reboot(panel)))
		override->status = override->record.edited ? "active" : "none";
	else if (override->record.this_boot)
		describe_pending(panel);
	else
		describe_missed(panel);
}

int override_check(const struct panel *panel, struct override_order order, struct error *error)
{
	struct edid_changes changes = panel->override.record.changes;
	const struct edid *original = override_original(panel);

	if (panel->override.request)
		return error_set(error, -EBUSY, "another change of the EDID override is under way");
	if (order.kind == ORDER_RESET)
		return 0;
	if (!original)
		return error_set(error, -EOPNOTSUPP, "this panel has no EDID to edit");
	if (order.kind == ORDER_ADD)
		return override_plan_rate(original, &panel->profile, &changes, order.hz, error);
	return override_plan_range(original, &panel->profile, &changes, order.min, order.hz, error);
}

static struct panel *panel_of_step(struct request *step)
{
	return (struct panel *)((char *)step - offsetof(struct panel, override.step));
}

static void complete(struct panel *panel, int result)
{
	struct override *override = &panel->override;
	struct request *request = TAKE_PTR(override->request);

	override_client_free(TAKE_PTR(override->client));
	request->notes = TAKE(override->step.notes, (struct strlist){ 0 });
	requests_finish(request, result, &override->step.error);
}

static void on_ceiling_chosen(struct request *step, int result)
{
	struct panel *panel = panel_of_step(step);
	uint32_t hz = panel->override.order.hz;

	if (result == -ENXIO) {
		complete(panel, result);
		return;
	}
	/* The override is in place, so this is no failure; but it must not pass unsaid. */
	if (result < 0) {
		panel_choose(panel, SETTING(SETTING_RATE), hz);
		strlist_add(&step->notes, "The ceiling of %u Hz is saved but not in force: %s.", hz,
			    step->error.message);
	} else {
		strlist_add(&step->notes, "The panel runs at %u Hz, which is the range's ceiling.",
			    hz);
	}
	complete(panel, 0);
}

/* After a reset. Returns the rate to go to if the panel runs in a removed mode, or else 0. */
static uint32_t leave_removed_modes(struct panel *panel)
{
	double rate = panel->refresh.rate;
	struct rate_list rates = { 0 };
	size_t i = 0;

	if (panel->edid)
		rate_list_from_edid(edid_after_reboot(panel), &rates);
	if (panel->choices.saved.rate > 0 && rate_list_find(&rates, panel->choices.saved.rate) == 0)
		panel_choose(panel, SETTING(SETTING_RATE), NAN);
	if (rate == 0 || rates.count == 0 || rate_list_find(&rates, rate) > 0)
		return 0;
	while (i + 1 < rates.count && rates.hz[i] < rate)
		i++;
	return (uint32_t)lround(rates.hz[i]);
}

static void on_helper_done(struct request *step, int result)
{
	struct panel *panel = panel_of_step(step);
	struct override *override = &panel->override;
	bool had_override = override->record.original;

	override_client_free(TAKE_PTR(override->client));
	panel_reread_edid(panel);
	if (result >= 0 && override->order.kind == ORDER_RESET && had_override)
		override->order.hz = leave_removed_modes(panel);
	if (result < 0 || override->order.kind == ORDER_ADD || override->order.hz == 0) {
		complete(panel, result);
		return;
	}

	step->finish = on_ceiling_chosen;
	result = refresh_request_rate(panel, override->order.hz, step);
	if (result != REQUEST_PENDING)
		on_ceiling_chosen(step, result);
}

static void on_progress(const char *step, void *userdata)
{
	const struct panel *panel = userdata;
	const struct observer *observer = &panel->manager->observer;

	observer->progress(panel, step, observer->userdata);
}

int override_request(struct panel *panel, struct override_order order, struct request *request)
{
	struct override *override = &panel->override;
	char target[OVERRIDE_LINE_MAX / 2], line[OVERRIDE_LINE_MAX];
	int r = override_check(panel, order, &request->error);

	if (r < 0)
		return r;
	TEXT_SET(target, "%s %s-%s", panel->id, panel->connector.card, panel->connector.name);
	if (order.kind == ORDER_RANGE)
		(void)snprintf(line, sizeof(line), OVERRIDE_REQUEST_RANGE " %s %u %u\n", target,
			       order.min, order.hz);
	else if (order.kind == ORDER_ADD)
		(void)snprintf(line, sizeof(line), OVERRIDE_REQUEST_ADD " %s %u\n", target,
			       order.hz);
	else
		(void)snprintf(line, sizeof(line), OVERRIDE_REQUEST_RESET " %s\n", target);

	override->step = (struct request){ .finish = on_helper_done };
	r = override_client_new(panel->manager->options.override_socket, line, &override->step,
				on_progress, panel, &override->client);
	if (r < 0)
		return error_set(&request->error, r, "%s", override->step.error.message);
	override->order = order;
	override->request = request;
	return REQUEST_PENDING;
}

void override_finish(struct panel *panel)
{
	if (panel->override.request)
		complete(panel,
			 error_set(&panel->override.step.error, -ENXIO,
				   PANEL_GONE "; paneld-override finishes what it has begun"));
	override_record_clear(&panel->override.record);
}
