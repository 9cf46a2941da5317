/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/view.h"

#include <math.h>

#include "lib/model/edid/changes.h"

const struct agent_output *view_output(struct view *view)
{
	return agents_find_output(view->agents, &view->listener);
}

double view_controller_value(struct view *view, const char *setting)
{
	const struct agent_output *output = view_output(view);

	if (streq(setting, SETTING_RATE))
		return output ? output->rate : view->rate;
	return output ? output->sync : view->sync;
}

static void describe_controller(struct view *view)
{
	const struct agent *agent = agents_active(view->agents);
	struct error error;

	view->controller[0] = view->rate_obstacle[0] = '\0';
	if (agent)
		TEXT_SET(view->controller, "%s", agent->backend);
	else if (!view->connector->name[0] && connector_explain_missing(view->connector, &error))
		TEXT_SET(view->rate_obstacle, "%s", error.message);
	else if (!view->agents->session.graphical && !view->owned)
		TEXT_SET(view->controller, "console");
	else
		TEXT_SET(
			view->rate_obstacle,
			"a compositor owns the display, and paneld-agent is not running in the "
			"active session; start it there with: systemctl --user start paneld-agent");

	if (agent && !view_output(view))
		TEXT_SET(view->rate_obstacle, "the compositor does not list the output %s",
			 view->connector->name);
}

static void describe_sync(struct view *view)
{
	const struct agent_output *output = view_output(view);
	const struct driver *driver = view->connector->driver;
	struct hz_range range = view->edid ? edid_driver_range(view->edid, driver, view->rate)
					   : (struct hz_range){ 0 };
	uint32_t rate = (uint32_t)lround(view->rate);
	struct error unread;

	view->sync_range = view->driver_range = range;
	if (rate > 0 && rate < range.max)
		view->sync_range = (struct hz_range){ MIN(range.min, rate), rate };

	if (!streq(view->capable, "yes") && view->edid &&
	    edid_check_range_is_read(view->edid, driver, &unread) < 0)
		TEXT_SET(view->sync_obstacle, "%s", unread.message);
	else if (!streq(view->capable, "yes") && range.max - range.min <= SYNC_SPAN_MIN)
		TEXT_SET(
			view->sync_obstacle,
			"the panel's EDID states no refresh range wider than %d Hz that Linux uses",
			SYNC_SPAN_MIN);
	else if (streq(view->capable, "no"))
		TEXT_SET(view->sync_obstacle,
			 "the driver of %s does not offer adaptive sync on %s (vrr_capable is 0)",
			 view->connector->card, view->connector->name);
	else
		TEXT_SET(view->sync_obstacle, "%s",
			 output ? output->sync_obstacle : view->rate_obstacle);
}

/* A compositor has its own figure for each mode, and may not list an added one yet. */
static void find_unconfirmed(struct view *view)
{
	struct rate_list known;

	view->unconfirmed.count = 0;
	rate_list_from_edid(view->edid, &known);
	for (size_t i = 0; i < view->unvouched.count; i++)
		rate_list_add(&known, view->unvouched.hz[i]);
	for (size_t i = 0; i < view->rates.count; i++) {
		double hz = rate_list_find(&known, view->rates.hz[i]);

		if (rate_list_has(&view->unvouched, hz) &&
		    view->host->ops->saved(view->host, SETTING_CONFIRMED(hz)) != 1)
			rate_list_add(&view->unconfirmed, view->rates.hz[i]);
	}
}

bool view_is_unconfirmed(const struct view *view, double hz)
{
	return rate_list_has(&view->unconfirmed, rate_list_find(&view->rates, hz));
}

void view_publish(struct view *view)
{
	find_unconfirmed(view);
	describe_controller(view);
	describe_sync(view);
	view->host->ops->changed(view->host);
}

static void take_rates_from_edid(struct view *view)
{
	view->rates.count = 0;
	if (view->edid)
		rate_list_from_edid(view->edid, &view->rates);
}

void view_take_report(struct view *view)
{
	const struct agent_output *output = view_output(view);

	view->rate = output ? output->rate : 0;
	view->sync = output ? output->sync : SYNC_UNKNOWN;
	if (!output)
		take_rates_from_edid(view);
	else if (output->rates.count > 0)
		view->rates = output->rates;
	view_publish(view);
}

void view_take_edid(struct view *view, const struct edid *edid)
{
	view->edid = edid;
	view->capable = "unknown";
	if (!view_output(view))
		take_rates_from_edid(view);
	view_publish(view);
}

void view_take_original(struct view *view, const struct edid *original,
			const struct profile *profile)
{
	struct error why = { NO_EDID_TO_EDIT };
	struct rate_list in_edid, removed;

	view->addable = original ? edid_addable(original, profile, &why) : (struct hz_range){ 0 };
	TEXT_SET(view->add_obstacle, "%s", view->addable.max > 0 ? "" : why.message);

	rate_list_from_edid(view->edid, &in_edid);
	rate_list_subtract(&view->unvouched, &in_edid, &removed);
	/* A desktop may list a removed mode until the next login. */
	view->unvouched = view_output(view) ? removed : (struct rate_list){ 0 };
	for (size_t i = 0; i < in_edid.count; i++)
		if (edid_rate_needs_trial(original, profile, in_edid.hz[i]))
			rate_list_add(&view->unvouched, in_edid.hz[i]);
	view_publish(view);
}

static void take_kms(struct view *view, const struct kms_state *state)
{
	const struct agent_output *output = view_output(view);
	double listed = rate_list_find(&view->rates, state->rate);

	view->capable = state->vrr_capable ? "yes" : "no";
	view->owned = state->owned;
	/* A display server that drives the card without KMS leaves nothing to read there. */
	if (output && state->rate == 0 &&
	    (!state->owned || view->connector->driver->off_report == OFF_REPORT_MEANINGLESS)) {
		view_take_report(view);
		return;
	}

	view->rate = state->rate;
	view->sync = state->vrr_enabled ? SYNC_ON : SYNC_OFF;
	if (!output && state->rates.count > 0)
		view->rates = state->rates;
	/* A compositor rounds rates its own way. Use its figure, so that it matches its list. */
	if (output && rate_equal(rate_list_find(&state->rates, listed), state->rate))
		view->rate = listed;
	/* Automatic sync reaches the kernel only while a program is in full screen. */
	if (output && output->sync == SYNC_AUTO)
		view->sync = SYNC_AUTO;
	view_publish(view);
}

int view_query(struct view *view, struct error *error)
{
	struct kms_state state;
	int r = kms_query(view->connector, &state, error);

	if (r >= 0)
		take_kms(view, &state);
	return r;
}

static char *held_name(const struct view *view, char name[static SYSNAME_MAX])
{
	return text_format(name, SYSNAME_MAX, "%s-%s", view->connector->card,
			   view->connector->name);
}

void view_claim_card(struct view *view)
{
	char name[SYSNAME_MAX];
	int fd = fd_store_claim(view->fds, held_name(view, name));

	view->held_fd = MAX(fd, -1);
}

void view_release_card(struct view *view)
{
	if (view->held_fd >= 0)
		fd_store_remove(view->fds, TAKE_FD(view->held_fd));
}

int view_commit(struct view *view, const char *setting, double value, struct error *error)
{
	bool is_rate = streq(setting, SETTING_RATE), on = value == SYNC_ON;
	char name[SYSNAME_MAX];
	struct kms_state state;
	int fd = kms_commit(view->connector, is_rate ? value : 0, is_rate ? NULL : &on, &state,
			    error);

	if (fd < 0)
		return fd;
	view_release_card(view);
	fd = fd_store_add(view->fds, held_name(view, name), fd);
	if (fd < 0)
		return error_set_errno(error, fd, "cannot keep %s open", view->connector->card);
	view->held_fd = fd;
	take_kms(view, &state);
	return 0;
}
