/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/queue.h"

#include <errno.h>
#include <math.h>

#include "daemon/manager.h"
#include "lib/common/bus-names.h"
#include "lib/common/log.h"
#include "lib/common/text.h"
#include "lib/common/value.h"

/* An agent answers within four seconds, and a caller is promised its error within five. */
#define ANSWER_US (4500 * USEC_PER_MSEC)

struct refresh_job {
	struct refresh_job *next;
	struct panel *panel;
	struct setting setting;
	double value;
	bool by_hand;
	struct request *request; /* NULL if automatic, or once it has timed out */
	uint64_t deadline_us;
};

static bool is_rate(const struct refresh_job *job)
{
	return job->setting.kind == SETTING_RATE;
}

static double current_value(const struct refresh_job *job)
{
	const struct refresh *refresh = &job->panel->refresh;

	return is_rate(job) ? refresh->rate : refresh->vrr == CHOICE_ON;
}

static void schedule(struct refresh_queue *queue)
{
	const struct refresh_job *job = queue->jobs;

	if (job && !queue->call)
		deferred_start(queue->runner);
	while (job && !job->request)
		job = job->next;
	if (job)
		timer_start_at(queue->timer, job->deadline_us);
	else
		source_stop(queue->timer);
}

static void finish_job(struct refresh_queue *queue, struct refresh_job *job, int result,
		       const struct error *error)
{
	AUTO_FREE struct refresh_job *finished = job;
	struct refresh_job **link = &queue->jobs;

	if (job == queue->jobs)
		queue->call = sd_bus_slot_unref(queue->call);
	while (*link != job)
		link = &(*link)->next;
	*link = job->next;
	schedule(queue);

	if (result >= 0 && job->by_hand)
		panel_choose(job->panel, job->setting, job->value);
	if (result < 0 && !job->by_hand)
		log_warning("cannot apply the %s of %s: %s",
			    is_rate(job) ? "refresh rate" : "adaptive sync", job->panel->id,
			    error->message);
	requests_finish(finished->request, result, error);
}

static bool is_in_force(const struct refresh_job *job)
{
	return rate_equal(current_value(job), job->value);
}

static int verify(const struct refresh_job *job, const char *who, struct error *error)
{
	if (is_in_force(job))
		return 0;
	if (is_rate(job))
		return error_set(error, -EIO, "the %s accepted %s Hz, but the panel runs at %s Hz",
				 who, NUMBER(job->value), NUMBER(current_value(job)));
	return error_set(error, -EIO, "the %s accepted the change, but adaptive sync is still %s",
			 who, job->value != 0 ? "off" : "on");
}

static int timed_out(struct error *error)
{
	return error_set(error, -ETIMEDOUT,
			 "paneld-agent did not answer: it or the compositor hangs or has ended");
}

static int take_answer(struct manager *manager, sd_bus_message *reply, struct error *error)
{
	const sd_bus_error *failure = sd_bus_message_get_error(reply);
	struct agent *agent = agents_find(manager, sd_bus_message_get_sender(reply));
	int r = 0;

	if (sd_bus_error_has_name(failure, BUS_ERROR_NOT_SUPPORTED))
		r = -EOPNOTSUPP;
	else if (sd_bus_error_has_name(failure, BUS_ERROR_BUSY))
		r = -EBUSY;
	else if (failure && agent)
		r = -EIO;
	else if (failure || !agent)
		return timed_out(error);
	if (failure)
		return error_set(error, r, "%s",
				 failure->message ? failure->message : failure->name);

	r = agent_read_report(agent, reply, error);
	if (r < 0)
		return r;
	if (agent != agents_active(manager))
		return error_set(error, -ENOTCONN,
				 "the session of paneld-agent went into the background meanwhile");
	refresh_follow_agent(manager);
	return verify(manager->refresh_queue.jobs, "compositor", error);
}

static int on_answer(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
	struct manager *manager = userdata;
	struct error error;
	int r = take_answer(manager, reply, &error);

	finish_job(&manager->refresh_queue, manager->refresh_queue.jobs, r, &error);
	return 0;
}

static int ask_agent(const struct agent *agent, const struct refresh_job *job, struct error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	const char *connector = agent_find_output(agent, job->panel)->connector;
	struct manager *manager = agent->manager;
	int r = sd_bus_message_new_method_call(manager->bus, &message, agent->name, BUS_AGENT_PATH,
					       BUS_AGENT,
					       is_rate(job) ? "SetRate" : "SetAdaptiveSync");

	if (r >= 0 && is_rate(job))
		r = sd_bus_message_append(message, "su", connector,
					  (uint32_t)lround(job->value * 1000));
	else if (r >= 0)
		r = sd_bus_message_append(message, "sb", connector, job->value != 0);
	if (r >= 0)
		r = sd_bus_call_async(manager->bus, &manager->refresh_queue.call, message,
				      on_answer, manager, ANSWER_US);
	return r < 0 ? error_set_errno(error, -ECOMM, "cannot ask paneld-agent") : REQUEST_PENDING;
}

static int commit(const struct refresh_job *job, struct error *error)
{
	bool vrr = job->value != 0;
	int r = refresh_commit(job->panel, is_rate(job) ? job->value : 0,
			       is_rate(job) ? NULL : &vrr, error);

	return r < 0 ? r : verify(job, "driver", error);
}

static int choose_mode(struct refresh_job *job, struct error *error)
{
	const struct panel *panel = job->panel;
	double rate = rate_list_find(&panel->refresh.rates, job->value);
	struct rate_list in_edid = { 0 };
	char rates[MESSAGE_MAX / 2];

	if (rate > 0) {
		job->value = rate;
		return 0;
	}
	if (rate_list_find(&panel->override.pending_rates, job->value) > 0)
		return error_set(error, -ERANGE, "the added mode of %s Hz waits for a reboot",
				 NUMBER(job->value));
	if (panel->edid && panel->refresh.agent_serial > 0)
		rate_list_from_edid(panel->edid, &in_edid);
	if (rate_list_find(&in_edid, job->value) > 0)
		return error_set(error, -ERANGE,
				 "the desktop does not list the panel's mode of %s Hz; if it was "
				 "just added, log in again",
				 NUMBER(job->value));
	return error_set(
		error, -ERANGE, "the panel has no mode of %s Hz; it has %s Hz%s",
		NUMBER(job->value), rate_list_format(&panel->refresh.rates, rates, sizeof(rates)),
		panel->profile.timing.basis == TIMING_NONE ? ""
							   : ". 'panelctl refresh add' adds one");
}

static int check_job(struct refresh_job *job, const struct agent *agent, struct error *error)
{
	const struct refresh *refresh = &job->panel->refresh;

	if (refresh->rate_obstacle[0])
		return error_set(error, agent ? -EOPNOTSUPP : -ENOTCONN, "%s",
				 refresh->rate_obstacle);
	if (refresh->rate == 0)
		return error_set(error, -ENODEV, "the panel is off: %s has no mode to change",
				 job->panel->connector.name);
	if (is_rate(job))
		return choose_mode(job, error);
	if (job->value != 0 && refresh->sync_obstacle[0])
		return error_set(error, -EOPNOTSUPP, "%s", refresh->sync_obstacle);
	return 0;
}

static int run_by_hand(struct refresh_job *job, struct error *error)
{
	struct manager *manager = job->panel->manager;
	const struct agent *agent;
	int r = 0;

	manager_update_session(manager);
	agent = agents_active(manager);
	if (!agent && !manager->session.graphical)
		r = refresh_query(job->panel, error);
	else if (agent && !is_rate(job))
		(void)refresh_query(job->panel, NULL); /* for vrr_capable */
	if (r >= 0)
		r = check_job(job, agent, error);
	if (r < 0)
		return r;
	return agent ? ask_agent(agent, job, error) : commit(job, error);
}

/* Unasked, the card is not opened: that would race a compositor that is starting. */
static int run_automatic(struct refresh_job *job, struct error *error)
{
	struct panel *panel = job->panel;
	struct manager *manager = panel->manager;
	const struct agent *agent = agents_active(manager);
	int r;

	if (isnan(choices_wanted(&panel->choices, job->setting)) || manager->asleep)
		return 0;
	if (!agent && (manager->session.graphical || !manager->config.console_refresh))
		return 0;
	r = agent ? 0 : refresh_query(panel, error);
	if (r < 0 || panel->refresh.rate == 0 || panel->refresh.rate_obstacle[0])
		return r;

	job->value = panel_wanted(panel, job->setting, current_value(job));
	r = check_job(job, agent, error);
	if (r < 0 || is_in_force(job))
		return r;
	return agent ? ask_agent(agent, job, error) : commit(job, error);
}

static int on_run(sd_event_source *source, void *userdata)
{
	struct refresh_queue *queue = userdata;
	struct refresh_job *job = queue->jobs;
	struct error error;
	int r;

	if (!job || queue->call)
		return 0;
	r = job->by_hand ? run_by_hand(job, &error) : run_automatic(job, &error);
	if (r != REQUEST_PENDING)
		finish_job(queue, job, r, &error);
	return 0;
}

static int on_deadline(sd_event_source *source, uint64_t usec, void *userdata)
{
	struct refresh_queue *queue = userdata;
	struct refresh_job *job = queue->jobs;
	struct error error;
	int r = timed_out(&error);

	while (job && !job->request)
		job = job->next;
	if (job && job == queue->jobs && queue->call) {
		/* The answer may still come, and tell what the panel runs at. */
		requests_finish(TAKE_PTR(job->request), r, &error);
		schedule(queue);
	} else if (job) {
		finish_job(queue, job, r, &error);
	}
	return 0;
}

static int enqueue(struct panel *panel, struct setting setting, double value,
		   struct request *request)
{
	struct refresh_queue *queue = &panel->manager->refresh_queue;
	struct refresh_job **link = &queue->jobs;

	for (; *link; link = &(*link)->next) {
		bool started = *link == queue->jobs && queue->call;

		if (!request && !started && !(*link)->by_hand && (*link)->panel == panel &&
		    (*link)->setting.kind == setting.kind)
			return REQUEST_PENDING;
	}
	*link = malloc(sizeof(**link));
	if (!*link)
		return error_set_errno(request ? &request->error : NULL, -ENOMEM,
				       "cannot queue the change");
	**link = (struct refresh_job){
		.panel = panel,
		.setting = setting,
		.value = value,
		.by_hand = request,
		.request = request,
		.deadline_us = now_us() + ANSWER_US,
	};
	schedule(queue);
	return REQUEST_PENDING;
}

int refresh_request_rate(struct panel *panel, double hz, struct request *request)
{
	if (!(hz >= 1 && hz <= RATE_HZ_MAX))
		return error_set(&request->error, -ERANGE, "%g is no refresh rate; give 1 to %d Hz",
				 hz, RATE_HZ_MAX);
	return enqueue(panel, SETTING(SETTING_RATE), hz, request);
}

int refresh_request_sync(struct panel *panel, bool on, struct request *request)
{
	return enqueue(panel, SETTING(SETTING_VRR), on, request);
}

void refresh_apply(struct panel *panel)
{
	(void)enqueue(panel, SETTING(SETTING_RATE), NAN, NULL);
	(void)enqueue(panel, SETTING(SETTING_VRR), NAN, NULL);
}

void refresh_queue_forget(struct panel *panel)
{
	struct refresh_queue *queue = &panel->manager->refresh_queue;
	struct refresh_job *job = queue->jobs;
	struct error error = { PANEL_GONE };

	while (job) {
		struct refresh_job *next = job->next;

		if (job->panel == panel)
			finish_job(queue, job, job->by_hand ? -ENXIO : 0, &error);
		job = next;
	}
}

int refresh_queue_init(struct manager *manager)
{
	struct refresh_queue *queue = &manager->refresh_queue;
	int r = deferred_new(&queue->runner, on_run, queue);

	return r < 0 ? r : timer_new(&queue->timer, on_deadline, queue);
}

void refresh_queue_finish(struct manager *manager)
{
	sd_event_source_disable_unref(manager->refresh_queue.runner);
	sd_event_source_disable_unref(manager->refresh_queue.timer);
}
