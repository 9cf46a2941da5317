/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/edid-override.h"

#include <math.h>
#include <stdio.h>

const struct edid *edid_override_original(const struct edid_override *override)
{
	const struct view *view = override->queue->view;

	return override->record.original ? override->record.original : view->edid;
}

static const struct edid *edid_after_reboot(const struct edid_override *override)
{
	return override->record.edited ? override->record.edited : edid_override_original(override);
}

static void describe_pending(struct edid_override *override)
{
	const struct view *view = override->queue->view;
	struct hz_range now = edid_driver_range(view->edid, view->connector->driver, 0);
	struct hz_range next =
		edid_driver_range(edid_after_reboot(override), view->connector->driver, 0);

	override->status = "pending";
	TEXT_SET(override->detail,
		 "the driver keeps the EDID that it has; reboot to %s the override",
		 override->record.edited ? "apply" : "finish removing");
	if (now.min != next.min || now.max != next.max)
		override->pending_range = next;
	rate_list_gained(view->edid, edid_after_reboot(override), &override->pending_rates);
}

static void describe_missed(struct edid_override *override)
{
	const struct view *view = override->queue->view;

	override->status = "missed";
	if (!override->record.edited)
		TEXT_SET(override->detail,
			 "the initramfs still gave the driver the override that was removed; "
			 "run 'panelctl vrr range reset' again");
	else if (text_after(view->connector->name, override->record.connector))
		TEXT_SET(override->detail,
			 "the driver did not load the override at boot; unless drm.edid_firmware= "
			 "turned it off, repeat the command that made it");
	else
		TEXT_SET(override->detail,
			 "the override is installed for %s, but the panel is now on %s; "
			 "repeat the command that made it",
			 override->record.connector, view->connector->name);
}

void edid_override_update(struct edid_override *override, struct strlist *warnings)
{
	const struct view *view = override->queue->view;
	struct error error;
	int r;

	override_record_clear(&override->record);
	override->status = "none";
	override->detail[0] = '\0';
	override->pending_range = (struct hz_range){ 0 };
	override->pending_rates.count = 0;
	if (!view->edid)
		return;

	r = override_record_load(override->state_dir, view->host->id, &override->record, &error);
	if (r < 0 && r != -ENOENT)
		strlist_add(warnings, "%s", error.message);
	if (r < 0)
		return;
	if (edid_equal(view->edid, edid_after_reboot(override)))
		override->status = override->record.edited ? "active" : "none";
	else if (override->record.this_boot)
		describe_pending(override);
	else
		describe_missed(override);
}

int edid_override_check(const struct edid_override *override, struct edid_order order,
			struct error *error)
{
	struct edid_changes changes = override->record.changes;
	const struct edid *original = edid_override_original(override);

	if (override->request)
		return error_set(error, -EBUSY, "another change of the EDID override is under way");
	if (order.kind == ORDER_RESET)
		return 0;
	if (!original)
		return error_set(error, -EOPNOTSUPP, NO_EDID_TO_EDIT);
	if (order.kind == ORDER_ADD)
		return edid_plan_rate(original, override->profile, &changes, order.hz, error);
	return edid_plan_range(original, override->queue->view->connector->driver,
			       override->profile, &changes, order.min, order.hz, error);
}

static void complete(struct edid_override *override, int result)
{
	struct request *request = TAKE_PTR(override->request);

	helper_call_free(TAKE_PTR(override->call));
	request->notes = TAKE(override->step.notes, (struct strlist){ 0 });
	requests_finish(request, result, &override->step.error);
}

/* The view cannot tell, since the mode may not be listed before a reboot. */
static bool order_needs_trial(const struct edid_override *override)
{
	const struct edid *original = edid_override_original(override);
	struct host *host = override->queue->view->host;
	uint32_t hz = override->order.hz;

	return original && edid_rate_needs_trial(original, override->profile, hz) &&
	       host->ops->saved(host, SETTING_CONFIRMED(hz)) != 1;
}

static void advise_trial(struct edid_override *override)
{
	strlist_add(&override->step.notes,
		    "No datasheet vouches for %u Hz, so choosing it begins a trial: the panel goes "
		    "back after %d seconds unless you keep the rate.",
		    override->order.hz, TRIAL_SECONDS);
}

static void on_ceiling_chosen(struct request *step, int result)
{
	struct edid_override *override = CONTAINER_OF(step, struct edid_override, step);
	struct host *host = override->queue->view->host;
	uint32_t hz = override->order.hz;

	if (result == -ENXIO) {
		complete(override, result);
		return;
	}
	/* The override is installed, so the request has succeeded. A note tells of the rate. */
	if (result < 0 && order_needs_trial(override)) {
		strlist_add(&step->notes, "The ceiling of %u Hz is not in force: %s.", hz,
			    step->error.message);
		advise_trial(override);
	} else if (result < 0) {
		host->ops->chosen(host, SETTING_RATE, hz);
		strlist_add(&step->notes, "The ceiling of %u Hz is saved but not in force: %s.", hz,
			    step->error.message);
	} else {
		strlist_add(&step->notes, "The panel runs at %u Hz, which is the range's ceiling.",
			    hz);
	}
	complete(override, 0);
}

/* After a reset. Returns the rate to go to if the panel runs in a removed mode, or else 0. */
static uint32_t leave_removed_modes(struct edid_override *override)
{
	const struct view *view = override->queue->view;
	struct host *host = override->queue->view->host;
	double rate = view->rate, saved = host->ops->saved(host, SETTING_RATE);
	struct rate_list rates = { 0 };
	size_t i = 0;

	if (view->edid)
		rate_list_from_edid(edid_after_reboot(override), &rates);
	if (saved > 0 && rate_list_find(&rates, saved) == 0)
		host->ops->chosen(host, SETTING_RATE, NAN);
	if (rate == 0 || rates.count == 0 || rate_list_find(&rates, rate) > 0)
		return 0;
	while (i + 1 < rates.count && rates.hz[i] < rate)
		i++;
	return (uint32_t)lround(rates.hz[i]);
}

/* Forgets that the rates of list were confirmed, but for those that others has too. */
static void forget_confirmed(struct host *host, const struct rate_list *list,
			     const struct rate_list *others)
{
	for (size_t i = 0; i < list->count; i++)
		if (!rate_list_has(others, list->hz[i]))
			host->ops->remember(host, SETTING_CONFIRMED(list->hz[i]), NAN);
}

/* Reads what the helper has done. A confirmation lasts only as long as its mode. */
static void follow_helper(struct edid_override *override)
{
	struct view *view = override->queue->view;
	struct rate_list after;

	view->host->ops->update(view->host);
	rate_list_from_edid(edid_after_reboot(override), &after);
	forget_confirmed(view->host, &override->rates_before, &after);
	/* A new mode has an old confirmation if paneld-override was run by hand to remove it. */
	forget_confirmed(view->host, &after, &override->rates_before);
	view_publish(view);
}

static void on_helper_done(struct request *step, int result)
{
	struct edid_override *override = CONTAINER_OF(step, struct edid_override, step);
	bool had_override = override->record.original;

	helper_call_free(TAKE_PTR(override->call));
	follow_helper(override);
	if (result >= 0 && override->order.kind == ORDER_ADD && order_needs_trial(override))
		advise_trial(override);
	if (result >= 0 && override->order.kind == ORDER_RESET && had_override)
		override->order.hz = leave_removed_modes(override);
	if (result < 0 || override->order.kind == ORDER_ADD || override->order.hz == 0) {
		complete(override, result);
		return;
	}

	step->finish = on_ceiling_chosen;
	result = queue_request_rate(override->queue, override->order.hz, step);
	if (result != REQUEST_PENDING)
		on_ceiling_chosen(step, result);
}

static void on_progress(const char *step, void *userdata)
{
	struct host *host = userdata;

	host->ops->progress(host, step);
}

int edid_override_request(struct edid_override *override, struct edid_order order,
			  struct request *request)
{
	const struct view *view = override->queue->view;
	char target[OVERRIDE_LINE_MAX / 2], line[OVERRIDE_LINE_MAX];
	int r = edid_override_check(override, order, &request->error);

	if (r < 0)
		return r;
	TEXT_SET(target, "%s %s-%s", view->host->id, view->connector->card, view->connector->name);
	if (order.kind == ORDER_RANGE)
		(void)snprintf(line, sizeof(line), OVERRIDE_REQUEST_RANGE " %s %u %u\n", target,
			       order.min, order.hz);
	else if (order.kind == ORDER_ADD)
		(void)snprintf(line, sizeof(line), OVERRIDE_REQUEST_ADD " %s %u\n", target,
			       order.hz);
	else
		(void)snprintf(line, sizeof(line), OVERRIDE_REQUEST_RESET " %s\n", target);

	override->step = (struct request){ .finish = on_helper_done };
	r = helper_call_new(override->helper_socket, line, &override->step, on_progress, view->host,
			    &override->call);
	if (r < 0)
		return error_set(&request->error, r, "%s", override->step.error.message);
	override->order = order;
	rate_list_from_edid(edid_after_reboot(override), &override->rates_before);
	override->request = request;
	return REQUEST_PENDING;
}

void edid_override_finish(struct edid_override *override)
{
	if (override->request)
		complete(override,
			 error_set(&override->step.error, -ENXIO,
				   PANEL_GONE "; paneld-override finishes what it has begun"));
	override_record_clear(&override->record);
}
