/* SPDX-License-Identifier: MIT */
#include "client/agent/request.h"

#include <errno.h>

#include "client/agent/timer.h"
#include "lib/common/text.h"
#include "lib/common/value.h"

/* The daemon is promised an answer within four seconds. */
#define DEADLINE_MS 3800
#define ATTEMPTS_MAX 3

static void finish(struct request *request, int result, const struct error *error)
{
	timer_stop(request->deadline);
	request->desktop->backend->abandon(request->desktop);
	request->state = REQUEST_IDLE;
	request->handler(request->userdata, result, error);
}

PRINTF(3, 4) static void fail(struct request *request, int code, const char *format, ...)
{
	struct error error;
	va_list args;

	va_start(args, format);
	text_vformat(error.message, sizeof(error.message), format, args);
	va_end(args);
	finish(request, code, &error);
}

static const char *describe(const struct change *change, char *buffer, size_t size)
{
	if (change->kind == CHANGE_RATE)
		return text_format(buffer, size, "%s Hz", NUMBER(change->millihertz / 1000.0));
	return change->sync ? "adaptive sync on" : "adaptive sync off";
}
#define DESCRIBE(change) describe(change, (char[48]){ 0 }, 48)

static bool is_in_force(const struct request *request)
{
	const struct change *change = &request->change;
	const struct output *output = output_find(&request->desktop->outputs, change->connector);

	if (!output || !output_mode(output))
		return false;
	if (change->kind == CHANGE_RATE)
		return output_mode(output)->millihertz == change->millihertz;
	return output->sync == (change->sync ? SYNC_ON : SYNC_OFF);
}

/* Returns 1 if there is nothing to ask for. */
static int send_rate(struct request *request, const struct output *output, struct error *error)
{
	const struct mode *present = output_mode(output);
	struct change *change = &request->change;
	const struct mode *mode;

	mode = output_nearest_mode(output, change->millihertz, present->variable);
	if (!mode)
		return error_set(error, -EOPNOTSUPP,
				 "the compositor has no %s mode for %s at %dx%d", DESCRIBE(change),
				 output->name, present->width, present->height);

	change->millihertz = mode->millihertz;
	if (is_in_force(request))
		return 1;
	return request->desktop->backend->set_mode(request->desktop, mode, error);
}

static int send_change(struct request *request, struct error *error)
{
	const struct change *change = &request->change;
	struct desktop *desktop = request->desktop;
	const struct output *output = output_find(&desktop->outputs, change->connector);

	if (!output || !output_is_built_in(output))
		return error_set(error, -EOPNOTSUPP, "the compositor has no built-in output %s",
				 change->connector);
	if (!output->enabled)
		return error_set(error, -EOPNOTSUPP, "%s is switched off in the desktop's settings",
				 output->name);
	if (!output->current)
		return error_set(error, -EOPNOTSUPP, "the compositor does not name the mode of %s",
				 output->name);

	if (change->kind == CHANGE_RATE)
		return send_rate(request, output, error);
	if (change->sync && output->sync_obstacle)
		return error_set(error, -EOPNOTSUPP, "%s", output->sync_obstacle);
	/* Asked even if it seems in force: not every compositor announces a change of sync. */
	return desktop->backend->set_sync(desktop, output, change->sync, error);
}

static void attempt(struct request *request)
{
	struct error error;
	int r;

	request->state = REQUEST_SENT;
	request->attempts++;
	r = send_change(request, &error);
	if (r < 0)
		finish(request, r, &error);
	else if (r > 0)
		finish(request, 0, NULL);
}

/* sway takes a change for an output that it has blanked, and makes it on waking. */
static const char *likely_cause(const struct change *change)
{
	if (change->kind == CHANGE_SYNC && change->sync)
		return "the screen may be blanked, or the driver may not support it";
	return "if the screen is blanked, it may do so on waking";
}

static int on_deadline(sd_event_source *source, uint64_t now, void *userdata)
{
	struct request *request = userdata;
	const struct change *change = &request->change;

	if (request->state == REQUEST_ACCEPTED)
		fail(request, -EIO, "the compositor accepted %s for %s, but did not apply it; %s",
		     DESCRIBE(change), change->connector, likely_cause(change));
	else
		fail(request, -ETIMEDOUT,
		     "the compositor did not answer the request for %s in time", DESCRIBE(change));
	return 0;
}

int request_init(struct request *request, struct desktop *desktop, request_handler handler,
		 void *userdata)
{
	*request = (struct request){ .desktop = desktop, .handler = handler, .userdata = userdata };
	return timer_new(desktop->event, on_deadline, request, &request->deadline);
}

void request_clear(struct request *request)
{
	request->deadline = sd_event_source_disable_unref(request->deadline);
}

void request_start(struct request *request, const struct change *change)
{
	request->change = *change;
	request->attempts = 0;
	timer_start(request->deadline, DEADLINE_MS);
	attempt(request);
}

void request_abort(struct request *request, const char *cause)
{
	if (request->state != REQUEST_IDLE)
		fail(request, -ECANCELED, "%s", cause);
}

void request_on_answer(struct request *request, enum answer answer, const char *reason)
{
	if (request->state != REQUEST_SENT)
		return;

	if (answer == ANSWER_ACCEPTED)
		request->state = REQUEST_ACCEPTED;
	else if (answer == ANSWER_REFUSED)
		fail(request, -EIO, "the compositor refused %s for %s%s%s",
		     DESCRIBE(&request->change), request->change.connector, *reason ? ": " : "",
		     reason);
	else if (request->attempts < ATTEMPTS_MAX)
		request->state = REQUEST_OUTDATED;
	else
		fail(request, -EBUSY, "the monitor layout keeps changing; try again");
}

/* Hyprland and niri accept first and apply later, so a mismatch counts only at the deadline. */
void request_on_change(struct request *request)
{
	if (request->state == REQUEST_OUTDATED)
		attempt(request);
	else if (request->state == REQUEST_ACCEPTED && is_in_force(request))
		finish(request, 0, NULL);
}
