/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/refresh.h"

#include <errno.h>
#include <math.h>

#include "daemon/manager.h"
#include "lib/common/text.h"

static const struct agent_output *find_output(const struct panel *panel)
{
	const struct agent *agent = agents_active(panel->manager);

	return agent ? agent_find_output(agent, panel) : NULL;
}

static void describe_controller(struct panel *panel)
{
	const struct agent *agent = agents_active(panel->manager);
	struct refresh *refresh = &panel->refresh;

	refresh->controller[0] = refresh->rate_obstacle[0] = '\0';
	if (agent)
		TEXT_SET(refresh->controller, "%s", agent->backend);
	else if (!panel->manager->session.graphical && !refresh->owned)
		TEXT_SET(refresh->controller, "console");
	else
		TEXT_SET(
			refresh->rate_obstacle,
			"a compositor owns the display, and paneld-agent is not running in the "
			"active session; start it there with: systemctl --user start paneld-agent");

	if (agent && !find_output(panel))
		TEXT_SET(refresh->rate_obstacle, "the compositor does not list the output %s",
			 panel->connector.name);
}

static void describe_sync(struct panel *panel)
{
	const struct agent_output *output = find_output(panel);
	struct refresh *refresh = &panel->refresh;
	struct hz_range range = refresh->driver_range;
	uint32_t rate = (uint32_t)lround(refresh->rate);

	refresh->sync_range = range;
	if (rate > 0 && rate < range.max)
		refresh->sync_range = (struct hz_range){ MIN(range.min, rate), rate };

	if (refresh->capable != CHOICE_ON && range.max - range.min <= SYNC_SPAN_MIN)
		TEXT_SET(
			refresh->sync_obstacle,
			"the panel's EDID states no refresh range wider than %d Hz that Linux uses",
			SYNC_SPAN_MIN);
	else if (refresh->capable == CHOICE_OFF)
		TEXT_SET(refresh->sync_obstacle,
			 "the driver of %s does not offer adaptive sync on %s (vrr_capable is 0)",
			 panel->connector.card, panel->connector.name);
	else
		TEXT_SET(refresh->sync_obstacle, "%s",
			 output ? output->sync_obstacle : refresh->rate_obstacle);
}

static void publish(struct panel *panel)
{
	describe_controller(panel);
	describe_sync(panel);
	manager_changed(panel->manager);
}

static void take_rates_from_edid(struct panel *panel)
{
	panel->refresh.rates.count = 0;
	if (panel->edid)
		rate_list_from_edid(panel->edid, &panel->refresh.rates);
}

static void take_kms(struct panel *panel, const struct kms_state *state)
{
	struct refresh *refresh = &panel->refresh;

	refresh->capable = choice_of(state->vrr_capable);
	refresh->owned = state->owned;

	/* A compositor may leave VRR_ENABLED off until a game runs, so its agent knows better. */
	if (!find_output(panel)) {
		refresh->rate = state->rate;
		refresh->vrr = choice_of(state->vrr_enabled);
		if (state->rates.count > 0)
			refresh->rates = state->rates;
	}
	publish(panel);
}

int refresh_query(struct panel *panel, struct error *error)
{
	struct kms_state state;
	int r = kms_query(&panel->connector, &state, error);

	if (r >= 0)
		take_kms(panel, &state);
	return r;
}

static char *held_name(const struct panel *panel, char name[static SYSNAME_MAX])
{
	return text_format(name, SYSNAME_MAX, "%s-%s", panel->connector.card,
			   panel->connector.name);
}

static void release_card(struct panel *panel)
{
	if (panel->refresh.held_fd >= 0)
		fd_store_remove(&panel->manager->fds, TAKE_FD(panel->refresh.held_fd));
}

int refresh_commit(struct panel *panel, double rate, const bool *vrr, struct error *error)
{
	char name[SYSNAME_MAX];
	struct kms_state state;
	int fd = kms_commit(&panel->connector, rate, vrr, &state, error);

	if (fd < 0)
		return fd;
	release_card(panel);
	fd = fd_store_add(&panel->manager->fds, held_name(panel, name), fd);
	if (fd < 0)
		return error_set_errno(error, fd, "cannot keep %s open", panel->connector.card);
	panel->refresh.held_fd = fd;
	take_kms(panel, &state);
	return 0;
}

/* Returns whether the output came on or has other modes, so that choices may apply anew. */
static bool take_output(struct panel *panel)
{
	const struct agent_output *output = find_output(panel);
	struct refresh *refresh = &panel->refresh;
	bool renewed = false;

	if (output) {
		renewed = refresh->rate == 0 || output->rates.count != refresh->rates.count;
		refresh->rate = output->rate;
		refresh->vrr = choice_of(output->vrr);
		if (output->rates.count > 0)
			refresh->rates = output->rates;
	} else {
		refresh->rate = 0;
		refresh->vrr = CHOICE_NONE;
		take_rates_from_edid(panel);
	}
	publish(panel);
	return renewed && refresh->rate > 0;
}

void refresh_follow_agent(struct manager *manager)
{
	for (struct panel *panel = manager->panels; panel; panel = panel->next)
		(void)take_output(panel);
}

void refresh_follow_desktop(struct manager *manager)
{
	for (struct panel *panel = manager->panels; panel; panel = panel->next) {
		const struct refresh *refresh = &panel->refresh;
		enum choice vrr = refresh->vrr;
		double rate = refresh->rate;

		if (take_output(panel)) {
			refresh_apply(panel);
			continue;
		}
		if (refresh->rate == 0 || manager->asleep)
			continue;
		if (!rate_equal(rate, refresh->rate))
			panel_choose(panel, SETTING(SETTING_RATE), refresh->rate);
		if (vrr != refresh->vrr)
			panel_choose(panel, SETTING(SETTING_VRR), refresh->vrr == CHOICE_ON);
	}
}

static void follow_controller(struct panel *panel, bool force)
{
	const struct agent *agent = agents_active(panel->manager);
	uint64_t serial = agent ? agent->serial : 0;
	struct refresh *refresh = &panel->refresh;
	bool was_console = streq(refresh->controller, "console");
	bool is_console = !agent && !panel->manager->session.graphical;

	if (!is_console)
		release_card(panel);
	if (!force && serial == refresh->agent_serial &&
	    (was_console == is_console || (is_console && refresh->owned)))
		return;
	refresh->agent_serial = serial;
	refresh->owned = false;
	(void)take_output(panel);
	refresh_apply(panel);
}

void refresh_follow_controller(struct manager *manager)
{
	for (struct panel *panel = manager->panels; panel; panel = panel->next)
		follow_controller(panel, false);
}

void refresh_edid_changed(struct panel *panel)
{
	struct refresh *refresh = &panel->refresh;

	refresh->driver_range =
		panel->edid ? edid_kernel_range(panel->edid) : (struct hz_range){ 0 };
	refresh->capable = CHOICE_NONE;
	if (!find_output(panel))
		take_rates_from_edid(panel);
	publish(panel);
}

void refresh_start(struct panel *panel)
{
	char name[SYSNAME_MAX];
	int fd = fd_store_claim(&panel->manager->fds, held_name(panel, name));

	panel->refresh.held_fd = MAX(fd, -1);
	follow_controller(panel, true);
}

void refresh_finish(struct panel *panel)
{
	refresh_queue_forget(panel);
	if (panel->refresh.held_fd >= 0)
		fd_store_release(&panel->manager->fds, TAKE_FD(panel->refresh.held_fd));
}
