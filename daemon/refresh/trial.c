/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/trial.h"

#include <math.h>

#include "lib/common/log.h"

/* A failed return is repeated after twice as long each time, and then only when things change. */
#define RETRY_FIRST_US USEC_PER_SEC
#define RETRY_LAST_US (64 * USEC_PER_SEC)

static double saved_way_back(const struct trial *trial)
{
	return trial->view->host->ops->saved(trial->view->host, SETTING_TRIAL_RETURN);
}

bool trial_is_open(const struct trial *trial)
{
	return !isnan(saved_way_back(trial));
}

bool trial_covers(const struct trial *trial, double hz)
{
	return hz > 0 && trial_is_open(trial) &&
	       (rate_equal(hz, trial->rate) || view_is_unconfirmed(trial->view, hz));
}

double trial_way_back(const struct trial *trial)
{
	double from = saved_way_back(trial), nearest = from, distance = INFINITY;
	struct rate_list trusted;

	rate_list_subtract(&trial->view->rates, &trial->view->unconfirmed, &trusted);
	for (size_t i = 0; i < trusted.count; i++)
		if (fabs(trusted.hz[i] - from) < distance) {
			nearest = trusted.hz[i];
			distance = fabs(nearest - from);
		}
	return nearest;
}

double trial_hide(const struct trial *trial, double hz)
{
	return trial_covers(trial, hz) ? trial_way_back(trial) : hz;
}

void trial_open(struct trial *trial, double from)
{
	struct host *host = trial->view->host;

	host->ops->remember(host, SETTING_TRIAL_RETURN, trial_hide(trial, from));
}

static void show(struct trial *trial, double hz)
{
	trial->counting = hz > 0;
	trial->rate = hz;
	trial->return_rate = hz > 0 ? trial_way_back(trial) : 0;
	trial->deadline_us = hz > 0 ? now_us() + TRIAL_SECONDS * USEC_PER_SEC : 0;
	trial->problem[0] = '\0';
	timer_stop(&trial->timer);
	trial->view->host->ops->changed(trial->view->host);
}

void trial_count_down(struct trial *trial, double hz)
{
	show(trial, hz);
	trial->retry_us = 0;
	timer_start_at(&trial->timer, trial->deadline_us);
	log_info("%s runs at %s Hz on trial", trial->view->host->id, RATE(hz));
}

void trial_stop_counting(struct trial *trial)
{
	if (TAKE(trial->counting, false))
		timer_stop(&trial->timer);
}

void trial_note_return(struct trial *trial, const struct error *error)
{
	if (trial->counting)
		return;
	show(trial, 0);
	if (!error || !trial_is_open(trial))
		return;
	TEXT_SET(trial->problem, "cannot go back to %s Hz after a trial: %s",
		 RATE(trial_way_back(trial)), error->message);
	log_warning("%s: %s", trial->view->host->id, trial->problem);
	trial->retry_us = MAX(2 * trial->retry_us, RETRY_FIRST_US);
	if (trial->retry_us <= RETRY_LAST_US)
		timer_start(&trial->timer, trial->retry_us);
	else
		trial->retry_us = RETRY_LAST_US;
}

void trial_close(struct trial *trial)
{
	struct host *host = trial->view->host;

	if (!trial_is_open(trial))
		return;
	show(trial, 0);
	host->ops->remember(host, SETTING_TRIAL_RETURN, NAN);
}

void trial_abort(struct trial *trial)
{
	struct view *view = trial->view;
	const struct agent_output *output = view_output(view);
	struct error error;
	int r;

	if (!trial_covers(trial, view_controller_value(view, SETTING_RATE)) ||
	    (!output && view->held_fd < 0))
		return;
	r = output ? agent_set_rate_and_wait(agents_active(view->agents), output->name,
					     trial_way_back(trial), &error)
		   : view_commit(view, SETTING_RATE, trial_way_back(trial), &error);
	trial_stop_counting(trial);
	if (r < 0)
		trial_note_return(trial, &error);
	else
		trial_close(trial);
}

int trial_check_running(const struct trial *trial, struct error *error)
{
	const struct rate_list *unconfirmed = &trial->view->unconfirmed;

	if (trial->counting)
		return 0;
	if (unconfirmed->count == 0)
		return error_set(error, -ESRCH, "no rate is on trial, and none needs one");
	return error_set(error, -ESRCH,
			 "no rate is on trial; 'panelctl refresh %s' begins one of %d seconds",
			 RATE(unconfirmed->hz[0]), TRIAL_SECONDS);
}

int trial_keep(struct trial *trial, struct error *error)
{
	struct host *host = trial->view->host;
	double hz = trial->rate;
	int r = trial_check_running(trial, error);

	if (r < 0)
		return r;
	/* Nobody has seen the picture if the panel has gone off or elsewhere meanwhile. */
	if (!rate_equal(view_controller_value(trial->view, SETTING_RATE), hz))
		return error_set(error, -ESRCH, "the panel no longer runs at %s Hz", RATE(hz));
	host->ops->remember(host, SETTING_CONFIRMED(hz), 1);
	view_publish(trial->view);
	host->ops->chosen(host, SETTING_RATE, hz);
	trial_close(trial);
	log_info("%s keeps %s Hz", host->id, RATE(hz));
	return 0;
}
