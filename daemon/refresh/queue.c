/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/queue.h"

#include <math.h>

#include "daemon/refresh/rate-choice.h"
#include "lib/common/log.h"

/* A compositor may answer before the kernel has the change. No event tells when it has. */
#define KERNEL_US (4 * USEC_PER_SEC)
#define KERNEL_POLL_US (100 * USEC_PER_MSEC)

struct job {
	struct job *next;
	const char *setting;
	double value;
	struct request *request; /* NULL if nobody waits for it */
	enum {
		JOB_WANTED, /* it applies what the host wants */
		JOB_CHOICE, /* by hand */
		JOB_RETURN, /* from a rate whose trial is over */
	} kind;
	bool on_console;   /* it may open the card, whatever the configuration says */
	bool leaves_trial; /* it moves the panel off a rate on trial */
	enum {
		JOB_QUEUED,
		JOB_AWAITS_AGENT,
		JOB_AWAITS_KERNEL,
	} stage;
	uint64_t deadline_us;
};

static bool is_rate(const struct job *job)
{
	return streq(job->setting, SETTING_RATE);
}

void queue_wake(struct queue *queue)
{
	if (queue->jobs)
		timer_start_soon(&queue->runner);
}

static int enqueue(struct queue *queue, struct job job)
{
	struct job **link = &queue->jobs;

	/* Requests that were already waiting for a silent agent time out without being sent. */
	if (job.request)
		agents_drop_overdue_call(queue->view->agents);
	for (; *link; link = &(*link)->next)
		if (!job.request && !(*link)->request && (*link)->stage == JOB_QUEUED &&
		    (*link)->kind == job.kind && streq((*link)->setting, job.setting)) {
			(*link)->on_console |= job.on_console;
			return REQUEST_PENDING;
		}
	*link = malloc(sizeof(**link));
	if (!*link)
		return error_set_errno(job.request ? &job.request->error : NULL, -ENOMEM,
				       "cannot queue the change");
	job.deadline_us = job.request ? now_us() + AGENT_ANSWER_US : UINT64_MAX;
	**link = job;
	queue_wake(queue);
	return REQUEST_PENDING;
}

static int enqueue_choice(struct queue *queue, const char *setting, double value,
			  struct request *request)
{
	return enqueue(queue, (struct job){ .setting = setting,
					    .value = value,
					    .request = request,
					    .kind = JOB_CHOICE });
}

int queue_request_rate(struct queue *queue, double hz, struct request *request)
{
	if (!(hz >= 1 && hz <= RATE_HZ_MAX))
		return error_set(&request->error, -ERANGE, "%g is no refresh rate; give 1 to %d Hz",
				 hz, RATE_HZ_MAX);
	return enqueue_choice(queue, SETTING_RATE, hz, request);
}

int queue_request_sync(struct queue *queue, enum sync_mode mode, struct request *request)
{
	return enqueue_choice(queue, SETTING_SYNC, mode, request);
}

int queue_request_extreme(struct queue *queue, const char *which, struct request *request)
{
	if (streq(which, "toggle"))
		return enqueue_choice(queue, SETTING_RATE, NAN, request);
	if (!streq(which, "min") && !streq(which, "max"))
		return error_set(&request->error, -EINVAL, "'%.64s' is not min, max or toggle",
				 which);
	return enqueue_choice(queue, SETTING_RATE, streq(which, "min") ? -INFINITY : INFINITY,
			      request);
}

int queue_apply_setting(struct queue *queue, const char *setting, bool on_console,
			struct request *request)
{
	/* The caller's text may not outlive the job. */
	setting = streq(setting, SETTING_RATE) ? SETTING_RATE : SETTING_SYNC;
	return enqueue(
		queue,
		(struct job){ .setting = setting, .request = request, .on_console = on_console });
}

static int enqueue_return(struct queue *queue, struct request *request)
{
	return enqueue(
		queue,
		(struct job){ .setting = SETTING_RATE, .request = request, .kind = JOB_RETURN });
}

int queue_request_return(struct queue *queue, struct request *request)
{
	int r = trial_check_running(&queue->trial, request ? &request->error : NULL);

	trial_stop_counting(&queue->trial);
	return r < 0 ? r : enqueue_return(queue, request);
}

void queue_apply(struct queue *queue)
{
	if (trial_is_open(&queue->trial))
		(void)enqueue_return(queue, NULL);
	(void)queue_apply_setting(queue, SETTING_RATE, false, NULL);
	(void)queue_apply_setting(queue, SETTING_SYNC, false, NULL);
}

static void take_choice(struct queue *queue, const struct job *job)
{
	struct host *host = queue->view->host;

	if (is_rate(job) && view_is_unconfirmed(queue->view, job->value)) {
		trial_count_down(&queue->trial, job->value);
		return;
	}
	if (is_rate(job))
		trial_close(&queue->trial);
	host->ops->chosen(host, job->setting, job->value);
	/* If we got "auto" for "on", its next report must not count as a choice. */
	(void)host->ops->wanted(host, job->setting,
				view_controller_value(queue->view, job->setting));
}

static void take_return(struct queue *queue, const struct job *job, const struct error *failure)
{
	struct host *host = queue->view->host;

	trial_note_return(&queue->trial, failure);
	if (failure || !job->leaves_trial)
		return;
	/* The desktop may have chosen the rate that has just been turned down. */
	queue->desktop_rate = 0;
	if (view_is_unconfirmed(queue->view, host->ops->wanted(host, SETTING_RATE, NAN)))
		host->ops->chosen(host, SETTING_RATE, job->value);
	/* A rule may have waited for the trial to end. */
	(void)queue_apply_setting(queue, SETTING_RATE, false, NULL);
}

static void finish_job(struct queue *queue, struct job **link, int result,
		       const struct error *error)
{
	AUTO_FREE struct job *job = TAKE(*link, (*link)->next);
	struct host *host = queue->view->host;

	if (job->leaves_trial && result >= 0)
		trial_close(&queue->trial);
	if (job->kind == JOB_RETURN) {
		take_return(queue, job, result < 0 ? error : NULL);
	} else if (job->kind == JOB_CHOICE && result >= 0) {
		take_choice(queue, job);
	} else if (job->kind == JOB_CHOICE ? job->stage != JOB_QUEUED
					   : job->request && result == -ETIMEDOUT) {
		/* Put back a choice that may have happened all the same; keep trying what is
		 * wanted. */
		(void)queue_apply_setting(queue, job->setting, false, NULL);
	} else if (!job->request && result < 0) {
		log_warning("cannot apply the %s of %s: %s",
			    is_rate(job) ? "refresh rate" : "adaptive sync", host->id,
			    error->message);
	}
	/* The same goes for a trial that failed to begin. */
	if (job->kind == JOB_CHOICE && result < 0 && trial_is_open(&queue->trial))
		(void)enqueue_return(queue, NULL);
	timer_start_soon(&queue->runner);
	requests_finish(job->request, result, error);
}

/* Checks that the change has happened. who is "driver" or "compositor", for the message. */
static int verify(const struct view *view, const struct job *job, const char *who,
		  struct error *error)
{
	if (is_rate(job) && view->rate == 0)
		return error_set(error, -EIO, "the %s accepted %s Hz, but the panel is off", who,
				 RATE(job->value));
	if (is_rate(job) && !rate_equal(view->rate, job->value))
		return error_set(error, -EIO, "the %s accepted %s Hz, but the panel runs at %s Hz",
				 who, RATE(job->value), RATE(view->rate));
	/* Some desktops have only "auto", which then counts as "on". */
	if (!is_rate(job) && view->sync != job->value &&
	    !(job->value == SYNC_ON && view->sync == SYNC_AUTO))
		return error_set(error, -EIO,
				 "the %s accepted the change, but adaptive sync is still %s", who,
				 sync_mode_name(view->sync));
	return 0;
}

static int check_job(const struct queue *queue, struct job *job, bool has_agent,
		     struct error *error)
{
	struct view *view = queue->view;

	view_publish(view);
	if (view->rate_obstacle[0])
		return error_set(error, has_agent ? -EOPNOTSUPP : -ENOTCONN, "%s",
				 view->rate_obstacle);
	if (view_controller_value(view, SETTING_RATE) == 0)
		return error_set(error, -ENODEV, "the panel is off: %s has no mode to change",
				 view->connector->name);
	if (is_rate(job))
		return rate_choose(view, &job->value, error);
	if (job->value != SYNC_OFF && view->sync_obstacle[0])
		return error_set(error, -EOPNOTSUPP, "%s", view->sync_obstacle);
	if (job->value == SYNC_AUTO && !has_agent)
		return error_set(
			error, -EOPNOTSUPP,
			"automatic adaptive sync needs a compositor; on a console it is on or off");
	return 0;
}

/* Passes each value that the question may lead to: a desktop may give "auto" for "on". */
static void note_question(const struct queue *queue,
			  void (*note)(struct host *, const char *, double))
{
	const struct question *question = &queue->question;

	note(queue->view->host, question->setting, question->value);
	if (streq(question->setting, SETTING_SYNC) && question->value == SYNC_ON)
		note(queue->view->host, SETTING_SYNC, SYNC_AUTO);
}

static int carry_out(struct queue *queue, struct job *job, struct agent *agent, struct error *error)
{
	struct view *view = queue->view;
	double before = view_controller_value(view, job->setting);
	int r;

	if (is_rate(job) && job->kind == JOB_CHOICE && view_is_unconfirmed(view, job->value))
		trial_open(&queue->trial, before);
	else if (is_rate(job))
		job->leaves_trial = trial_covers(&queue->trial, before);
	if (!agent) {
		r = view_commit(view, job->setting, job->value, error);
		return r < 0 ? r : verify(view, job, "driver", error);
	}
	r = agent_ask(agent, view_output(view)->name, job->setting, job->value, error);
	if (r < 0)
		return r;
	queue->question = (struct question){ agent->ticket, job->setting, job->value, before };
	note_question(queue, view->host->ops->asked);
	job->stage = JOB_AWAITS_AGENT;
	job->deadline_us = MIN(job->deadline_us, now_us() + AGENT_ANSWER_US);
	return REQUEST_PENDING;
}

static int start_choice(struct queue *queue, struct job *job, struct agent *agent,
			struct error *error)
{
	int r = 0;

	if (!agent && !queue->view->agents->session.graphical)
		r = view_query(queue->view, error);
	else if (agent && !is_rate(job))
		(void)view_query(queue->view, NULL); /* for vrr_capable */
	if (r >= 0)
		r = check_job(queue, job, agent, error);
	return r < 0 ? r : carry_out(queue, job, agent, error);
}

static int start_return(struct queue *queue, struct job *job, struct agent *agent,
			struct error *error)
{
	struct trial *trial = &queue->trial;
	struct view *view = queue->view;
	int r = 0;

	if (trial->counting || !trial_is_open(trial))
		return 0;
	/* Without an agent, the mode can be ours only while we hold the card. */
	if (!agent && view->held_fd < 0)
		return (trial->rate > 0 || trial->problem[0]) && view->agents->session.graphical
			       ? error_set(error, -ENOTCONN, "%s", view->rate_obstacle)
			       : 0;
	if (!agent)
		r = view_query(view, error);
	if (r < 0 || !trial_covers(trial, view_controller_value(view, SETTING_RATE)))
		return r;
	job->value = trial_way_back(trial);
	r = check_job(queue, job, agent, error);
	return r < 0 ? r : carry_out(queue, job, agent, error);
}

static int start_wanted(struct queue *queue, struct job *job, struct agent *agent,
			struct error *error)
{
	struct view *view = queue->view;
	struct host *host = view->host;
	double found;
	int r;

	if (isnan(host->ops->wanted(host, job->setting, NAN)) || host->asleep)
		return 0;
	/* A rule waits for the end of a trial, but a request or a hold ends it. */
	if (is_rate(job) && queue->trial.counting && !job->request && !job->on_console)
		return 0;
	/* Opening the card could take it from a compositor that is starting. */
	if (!agent && view->agents->session.graphical)
		return job->request ? error_set(error, -ENOTCONN, "%s", view->rate_obstacle) : 0;
	if (!agent && !queue->applies_on_console && !job->on_console)
		return job->request ? error_set(error, -EOPNOTSUPP,
						"on a console, a rule sets it only with console = "
						"on under [refresh] in paneld.conf")
				    : 0;
	r = agent ? 0 : view_query(view, error);
	if (r < 0)
		return r;
	if (view_controller_value(view, SETTING_RATE) == 0 || view->rate_obstacle[0])
		return job->request ? check_job(queue, job, agent, error) : 0;

	found = view_controller_value(view, job->setting);
	job->value = host->ops->wanted(host, job->setting,
				       is_rate(job) ? trial_hide(&queue->trial, found) : found);
	/* Without a trial, we return to an unconfirmed rate only if we took the desktop off it. */
	if (is_rate(job) && view_is_unconfirmed(view, job->value) &&
	    !rate_equal(job->value, queue->desktop_rate))
		return rate_check_for_rule(view, job->value, error);
	r = check_job(queue, job, agent, error);
	return r < 0 || rate_equal(found, job->value) ? r : carry_out(queue, job, agent, error);
}

/* Takes the first job as far as it can go now. */
static int advance(struct queue *queue, struct job *job, struct error *error)
{
	struct view *view = queue->view;
	struct agent *agent;
	int r;

	if (job->stage == JOB_AWAITS_KERNEL) {
		/* The card is opened only for a request. Otherwise we trust the compositor. */
		if (job->request)
			(void)view_query(view, NULL);
		r = verify(view, job, "compositor", error);
		return r < 0 && now_us() < job->deadline_us ? REQUEST_PENDING : r;
	}
	if (job->stage == JOB_QUEUED && job->request)
		agents_read_session(view->agents);
	agent = agents_active(view->agents);
	if (job->stage == JOB_AWAITS_AGENT || (agent && agent->call))
		return REQUEST_PENDING;
	if (job->kind == JOB_RETURN)
		return start_return(queue, job, agent, error);
	return (job->kind == JOB_CHOICE ? start_choice : start_wanted)(queue, job, agent, error);
}

static void on_run(void *userdata)
{
	struct queue *queue = userdata;
	struct job **link = &queue->jobs;
	uint64_t wake_us = UINT64_MAX;
	struct error error;
	int r;

	while (*link)
		if ((*link)->stage != JOB_AWAITS_KERNEL && now_us() >= (*link)->deadline_us)
			finish_job(queue, link, error_set(&error, -ETIMEDOUT, AGENT_SILENT),
				   &error);
		else
			link = &(*link)->next;
	if (queue->jobs && (r = advance(queue, queue->jobs, &error)) != REQUEST_PENDING)
		finish_job(queue, &queue->jobs, r, &error);

	for (const struct job *job = queue->jobs; job; job = job->next)
		wake_us = MIN(wake_us, job->stage == JOB_AWAITS_KERNEL ? now_us() + KERNEL_POLL_US
								       : job->deadline_us);
	if (wake_us == UINT64_MAX)
		timer_stop(&queue->timer);
	else
		timer_start_at(&queue->timer, wake_us);
}

static void on_trial_timer(void *userdata)
{
	struct queue *queue = userdata;

	trial_stop_counting(&queue->trial);
	agents_drop_overdue_call(queue->view->agents);
	(void)enqueue_return(queue, NULL);
}

static int check_answer(const struct queue *queue, const struct agent_answer *answer,
			struct error *error)
{
	const struct agent *agent = agents_active(queue->view->agents);

	if (answer->result < 0)
		return error_set(error, answer->result, "%s", answer->error.message);
	if (!agent || agent->ticket != answer->ticket)
		return error_set(error, -ENOTCONN,
				 "the session of paneld-agent went into the background meanwhile");
	return verify(queue->view, queue->jobs, "compositor", error);
}

void queue_take_answer(struct queue *queue, const struct agent_answer *answer)
{
	const struct question *question = &queue->question;
	struct host *host = queue->view->host;
	struct job *job = queue->jobs;
	struct error error;
	int r;

	queue_wake(queue);
	if (answer->ticket != question->ticket)
		return;
	if (!answer->may_still_happen)
		note_question(queue, host->ops->answered);
	if (!job || job->stage != JOB_AWAITS_AGENT) {
		/* The job has timed out, so a change that did happen may have to be undone. */
		if (answer->result >= 0)
			queue_apply(queue);
		return;
	}

	r = check_answer(queue, answer, &error);
	if (r < 0) {
		finish_job(queue, &queue->jobs, r, &error);
		return;
	}
	/* A compositor that has made this change has also dealt with those before it. */
	if (view_controller_value(queue->view, job->setting) != question->before)
		host->ops->answered(host, job->setting, NAN);
	job->stage = JOB_AWAITS_KERNEL;
	job->deadline_us = now_us() + KERNEL_US;
}

void queue_init(struct queue *queue)
{
	queue->runner = TIMER(on_run, queue);
	queue->timer = TIMER(on_run, queue);
	queue->trial = (struct trial){ .view = queue->view, .timer = TIMER(on_trial_timer, queue) };
}

void queue_finish(struct queue *queue)
{
	while (queue->jobs) {
		AUTO_FREE struct job *job = TAKE(queue->jobs, queue->jobs->next);

		requests_finish(job->request, -ENXIO, &(struct error){ PANEL_GONE });
	}
	timer_finish(&queue->runner);
	timer_finish(&queue->timer);
	timer_finish(&queue->trial.timer);
}
