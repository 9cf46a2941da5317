/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/refresh.h"

#include "lib/model/connector-name.h"

static struct refresh *refresh_of(struct agent_listener *listener)
{
	return CONTAINER_OF(listener, struct refresh, view.listener);
}

/* Records what the agent reports, without counting it as the user's choice. */
static void find_report(struct refresh *refresh)
{
	const struct agent_output *output = view_output(&refresh->view);
	struct host *host = refresh->view.host;

	view_take_report(&refresh->view);
	refresh->reported_rate = output ? output->rate : 0;
	if (!output || output->rate == 0)
		return;
	(void)host->ops->wanted(host, SETTING_RATE,
				trial_hide(&refresh->queue.trial, output->rate));
	(void)host->ops->wanted(host, SETTING_SYNC, output->sync);
}

static void start_afresh(struct refresh *refresh)
{
	find_report(refresh);
	refresh->queue.desktop_rate = trial_hide(&refresh->queue.trial, refresh->reported_rate);
	queue_apply(&refresh->queue);
	queue_wake(&refresh->queue);
}

void refresh_update(struct refresh *refresh)
{
	struct view *view = &refresh->view;
	const struct agent *agent = agents_active(view->agents);
	uint64_t serial = view_output(view) ? agent->serial : 0;
	bool was_console = streq(view->controller, "console");
	bool is_console = !agent && !view->agents->session.graphical;

	if (!is_console)
		view_release_card(view);
	if (TAKE(refresh->agent_serial, serial) == serial &&
	    (was_console == is_console || (is_console && view->owned))) {
		view_publish(view);
		return;
	}
	view->owned = false;
	start_afresh(refresh);
}

static void on_changed(struct agent_listener *listener)
{
	refresh_update(refresh_of(listener));
}

/* Returns false if what is wanted must be applied again. */
static bool see_rate(struct refresh *refresh, double hz)
{
	struct trial *trial = &refresh->queue.trial;
	struct host *host = refresh->view.host;
	bool changed = !rate_equal(TAKE(refresh->reported_rate, hz), hz);

	if (!changed && trial_covers(trial, hz))
		return true;
	if (!host->ops->seen(host, SETTING_RATE, hz))
		return false;
	/* The user has chosen in the desktop's settings, which ends our trial. */
	if (changed) {
		trial_close(trial);
		refresh->queue.desktop_rate = hz;
	}
	return true;
}

static void on_reported(struct agent_listener *listener)
{
	struct refresh *refresh = refresh_of(listener);
	const struct agent_output *output = view_output(&refresh->view);
	struct host *host = refresh->view.host;
	bool stands;

	/*
	 * When an output comes on, wakes or gets other modes, the desktop applies its stored
	 * set-up. That is not the user's choice.
	 */
	if (!output || output->rate == 0 || refresh->reported_rate == 0 || host->asleep ||
	    output->rates.count != refresh->view.rates.count) {
		start_afresh(refresh);
		return;
	}
	view_take_report(&refresh->view);
	stands = see_rate(refresh, output->rate);
	stands &= host->ops->seen(host, SETTING_SYNC, output->sync);
	if (!stands)
		queue_apply(&refresh->queue);
}

static void on_answered(struct agent_listener *listener, const struct agent_answer *answer)
{
	struct refresh *refresh = refresh_of(listener);

	if (answer->result >= 0 && view_output(&refresh->view))
		find_report(refresh);
	queue_take_answer(&refresh->queue, answer);
}

void refresh_init(struct refresh *refresh, const struct edid *edid)
{
	struct view *view = &refresh->view;

	view->listener = (struct agent_listener){
		.next = TAKE(view->agents->listeners, &view->listener),
		.connector = view->connector->name,
		.changed = on_changed,
		.reported = on_reported,
		.answered = on_answered,
	};
	if (view->connector->name[0] && !connector_name_is_internal(view->connector->name))
		agents_set_connector(view->agents, view->connector->name);
	view_claim_card(view);
	view_take_edid(view, edid);
	refresh->queue.view = view;
	queue_init(&refresh->queue);
	/* The host hears of the rate from refresh_update(), when it is known which need a trial. */
	view_take_report(view);
	queue_apply(&refresh->queue);
}

void refresh_finish(struct refresh *refresh)
{
	struct view *view = &refresh->view;

	queue_finish(&refresh->queue);
	LIST_UNLINK(view->agents->listeners, &view->listener);
	if (view->connector->name[0] && streq(view->agents->connector, view->connector->name))
		agents_set_connector(view->agents, "");
	if (view->held_fd >= 0)
		fd_store_release(view->fds, TAKE_FD(view->held_fd));
}
