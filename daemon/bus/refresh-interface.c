/* SPDX-License-Identifier: MIT */
#include "daemon/bus/interfaces.h"

DEFINE_METHOD(query)
{
	agents_read_session(call->panel->refresh.view.agents);
	return view_query(&call->panel->refresh.view, &call->request.error);
}

DEFINE_METHOD(set_rate, .setting = SETTING_RATE)
{
	double hz;
	int r = sd_bus_message_read(call->message, "d", &hz);

	return r < 0 ? r : queue_request_rate(&call->panel->refresh.queue, hz, &call->request);
}

DEFINE_METHOD(choose_rate, .setting = SETTING_RATE)
{
	const char *which;
	int r = sd_bus_message_read(call->message, "s", &which);

	return r < 0 ? r
		     : queue_request_extreme(&call->panel->refresh.queue, which, &call->request);
}

DEFINE_METHOD(keep_rate, .setting = SETTING_RATE)
{
	return trial_keep(&call->panel->refresh.queue.trial, &call->request.error);
}

DEFINE_METHOD(revert_rate, .setting = SETTING_RATE)
{
	return queue_request_return(&call->panel->refresh.queue, &call->request);
}

DEFINE_METHOD(set_sync, .setting = SETTING_SYNC)
{
	int on, r = sd_bus_message_read(call->message, "b", &on);

	return r < 0 ? r
		     : queue_request_sync(&call->panel->refresh.queue, on ? SYNC_ON : SYNC_OFF,
					  &call->request);
}

DEFINE_METHOD(set_sync_mode, .setting = SETTING_SYNC)
{
	const char *name;
	int r = sd_bus_message_read(call->message, "s", &name);

	if (r < 0)
		return r;
	for (enum sync_mode mode = SYNC_OFF; mode < SYNC_UNKNOWN; mode++)
		if (streq(name, sync_mode_name(mode)))
			return queue_request_sync(&call->panel->refresh.queue, mode,
						  &call->request);
	return error_set(&call->request.error, -EINVAL, "'%.64s' is not on, off or auto", name);
}

/* The three methods that change the EDID differ in their arguments. */
static int read_order(struct call *call, struct edid_order *ret)
{
	*ret = (struct edid_order){ .kind = ORDER_RESET };
	if (sd_bus_message_has_signature(call->message, "uu")) {
		ret->kind = ORDER_RANGE;
		return sd_bus_message_read(call->message, "uu", &ret->min, &ret->hz);
	}
	if (sd_bus_message_has_signature(call->message, "u")) {
		ret->kind = ORDER_ADD;
		return sd_bus_message_read(call->message, "u", &ret->hz);
	}
	return 0;
}

static int check_order(struct call *call)
{
	struct edid_order order;
	int r = read_order(call, &order);

	return r < 0 ? r : edid_override_check(&call->panel->override, order, &call->request.error);
}

DEFINE_METHOD(change_edid, .action = ACTION_CHANGE_EDID, .check = check_order, .reply = REPLY_NOTES)
{
	struct edid_order order;
	int r = read_order(call, &order);

	return r < 0 ? r : edid_override_request(&call->panel->override, order, &call->request);
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_PANEL("Rate", "d", NULL, refresh.view.rate),
	OF_PANEL("Rates", "ad", get_rates, refresh.view.rates),
	OF_PANEL("AdaptiveSync", "s", get_sync, refresh.view.sync),
	OF_PANEL("AdaptiveSyncMode", "s", get_sync, refresh.view.sync),
	OF_PANEL("VrrCapable", "s", NULL, refresh.view.capable),
	OF_PANEL("AllowedRange", "(uu)", get_range, profile.sync_range),
	OF_PANEL("DriverRange", "(uu)", get_range, refresh.view.driver_range),
	OF_PANEL("SyncRange", "(uu)", get_range, refresh.view.sync_range),
	OF_PANEL("PendingRange", "(uu)", get_range, override.pending_range),
	OF_PANEL("PendingRates", "ad", get_rates, override.pending_rates),
	OF_PANEL("AddableRange", "(uu)", get_range, refresh.view.addable),
	OF_PANEL("AddObstacle", "s", get_text, refresh.view.add_obstacle),
	OF_PANEL("UnconfirmedRates", "ad", get_rates, refresh.view.unconfirmed),
	OF_PANEL("TrialRate", "d", NULL, refresh.queue.trial.rate),
	OF_PANEL("TrialReturnRate", "d", NULL, refresh.queue.trial.return_rate),
	OF_PANEL("TrialDeadline", "t", NULL, refresh.queue.trial.deadline_us),
	OF_PANEL("Override", "s", NULL, override.status),
	OF_PANEL("OverrideDetail", "s", get_text, override.detail),
	OF_PANEL("Controller", "s", get_text, refresh.view.controller),
	OF_PANEL("RateObstacle", "s", get_text, refresh.view.rate_obstacle),
	OF_PANEL("SyncObstacle", "s", get_text, refresh.view.sync_obstacle),
	METHOD("Query", query, "", ""),
	METHOD("SetRate", set_rate, "d", ARG(hz)),
	METHOD("ChooseRate", choose_rate, "s", ARG(which)),
	METHOD("SetAdaptiveSync", set_sync, "b", ARG(enabled)),
	METHOD("SetAdaptiveSyncMode", set_sync_mode, "s", ARG(mode)),
	METHOD("KeepRate", keep_rate, "", ""),
	METHOD("RevertRate", revert_rate, "", ""),
	METHOD_WITH_NOTES("SetSyncRange", change_edid, "uu", ARG(min) ARG(max)),
	METHOD_WITH_NOTES("AddRate", change_edid, "u", ARG(hz)),
	METHOD_WITH_NOTES("ResetOverride", change_edid, "", ""),
	SD_BUS_SIGNAL_WITH_NAMES("Progress", "s", ARG(step), 0),
	SD_BUS_VTABLE_END,
};

const struct interface refresh_interface = { BUS_REFRESH, vtable, NULL };
