/* SPDX-License-Identifier: MIT */
#include "client/agent/transaction.h"

#include <errno.h>

#include "lib/common/text.h"
#include "lib/model/rates.h"

/* The daemon expects an answer within four seconds. */
#define DEADLINE_US (3800 * USEC_PER_MSEC)
#define ATTEMPTS_MAX 4

static void finish(struct transaction *transaction, int result, const struct error *error)
{
	timer_stop(&transaction->deadline);
	transaction->desktop->backend->abandon(transaction->desktop);
	transaction->state = TRANSACTION_IDLE;
	transaction->handler(transaction->userdata, result, error);
}

PRINTF(3, 4) static void fail(struct transaction *transaction, int code, const char *format, ...)
{
	struct error error;

	TEXT_SET_FROM_ARGUMENTS(error.message, format);
	finish(transaction, code, &error);
}

static const char *describe(const struct change *change, char *buffer, size_t size)
{
	if (change->kind == CHANGE_RATE)
		return text_format(buffer, size, "%s Hz", RATE(change->millihertz / 1000.0));
	if (change->sync == SYNC_AUTO)
		return "automatic adaptive sync";
	return change->sync == SYNC_ON ? "adaptive sync on" : "adaptive sync off";
}
#define DESCRIBE(change) describe(change, (char[48]){ 0 }, 48)

static bool is_in_force(const struct transaction *transaction)
{
	const struct change *change = &transaction->change;
	const struct output *output =
		output_find(&transaction->desktop->outputs, change->connector);

	if (!output || !output_mode(output))
		return false;
	if (change->kind == CHANGE_RATE)
		return output_mode(output)->millihertz == change->millihertz;
	return output->sync == change->sync;
}

/* Returns 1 if there is nothing to ask for. */
static int send_rate(struct transaction *transaction, const struct output *output,
		     struct error *error)
{
	const struct mode *present = output_mode(output);
	struct change *change = &transaction->change;
	const struct mode *mode;

	mode = output_nearest_mode(output, change->millihertz, present->variable);
	if (!mode)
		return error_set(error, -EOPNOTSUPP,
				 "the compositor has no %s mode for %s at %dx%d", DESCRIBE(change),
				 output->name, present->width, present->height);

	change->millihertz = mode->millihertz;
	if (is_in_force(transaction))
		return 1;
	return transaction->desktop->backend->set_mode(transaction->desktop, mode, error);
}

static int send_sync(struct transaction *transaction, const struct output *output,
		     struct error *error)
{
	struct desktop *desktop = transaction->desktop;
	struct change *change = &transaction->change;

	if (change->sync != SYNC_OFF && output->sync_obstacle)
		return error_set(error, -EOPNOTSUPP, "%s", output->sync_obstacle);
	if (change->sync == SYNC_AUTO && desktop->sync_kinds == SYNC_KINDS_ALWAYS)
		return error_set(error, -EOPNOTSUPP,
				 "this compositor cannot be asked for automatic adaptive sync; use "
				 "'on' or 'off'");
	if (change->sync == SYNC_ON && desktop->sync_kinds == SYNC_KINDS_AUTO)
		change->sync = SYNC_AUTO;
	/* Ask even if it seems in force, because not every compositor announces a change. */
	return desktop->backend->set_sync(desktop, output, change->sync, error);
}

static int send_change(struct transaction *transaction, struct error *error)
{
	const struct change *change = &transaction->change;
	struct desktop *desktop = transaction->desktop;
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
		return send_rate(transaction, output, error);
	return send_sync(transaction, output, error);
}

static void attempt(struct transaction *transaction)
{
	struct error error;
	int r;

	transaction->state = TRANSACTION_SENT;
	transaction->attempts++;
	r = send_change(transaction, &error);
	if (r < 0)
		finish(transaction, r, &error);
	else if (r > 0)
		finish(transaction, 0, NULL);
}

/* sway takes a change for an output that it has blanked, and makes it on waking. */
static const char *likely_cause(const struct change *change)
{
	if (change->kind == CHANGE_SYNC && change->sync != SYNC_OFF)
		return "the screen may be blanked, or the driver may not support it";
	return "if the screen is blanked, it may do so on waking";
}

static void on_deadline(void *userdata)
{
	struct transaction *transaction = userdata;
	const struct change *change = &transaction->change;

	if (transaction->state == TRANSACTION_ACCEPTED)
		fail(transaction, -EIO,
		     "the compositor accepted %s for %s, but did not apply it; %s",
		     DESCRIBE(change), change->connector, likely_cause(change));
	else
		fail(transaction, -ETIMEDOUT,
		     "the compositor did not answer the request for %s in time", DESCRIBE(change));
}

void transaction_init(struct transaction *transaction, struct desktop *desktop,
		      transaction_handler handler, void *userdata)
{
	*transaction = (struct transaction){ .desktop = desktop,
					     .handler = handler,
					     .userdata = userdata };
	transaction->deadline = TIMER(on_deadline, transaction);
}

void transaction_clear(struct transaction *transaction)
{
	timer_finish(&transaction->deadline);
}

void transaction_start(struct transaction *transaction, const struct change *change)
{
	transaction->change = *change;
	transaction->attempts = 0;
	timer_start(&transaction->deadline, DEADLINE_US);
	attempt(transaction);
}

void transaction_abort(struct transaction *transaction, const char *cause)
{
	if (transaction->state != TRANSACTION_IDLE)
		fail(transaction, -ECANCELED, "%s", cause);
}

void transaction_on_answer(struct transaction *transaction, enum answer answer, const char *reason)
{
	if (transaction->state != TRANSACTION_SENT)
		return;

	if (answer == ANSWER_ACCEPTED)
		transaction->state = TRANSACTION_ACCEPTED;
	else if (answer == ANSWER_REFUSED)
		fail(transaction, -EPERM, "the compositor refused %s for %s%s%s",
		     DESCRIBE(&transaction->change), transaction->change.connector,
		     *reason ? ": " : "", reason);
	else if (transaction->attempts < ATTEMPTS_MAX)
		transaction->state = TRANSACTION_OUTDATED;
	else
		fail(transaction, -EBUSY, "the monitor layout keeps changing; try again");
}

/* Hyprland and niri accept first and apply later, so a mismatch counts only at the deadline. */
void transaction_on_change(struct transaction *transaction)
{
	if (transaction->state == TRANSACTION_OUTDATED)
		attempt(transaction);
	else if (transaction->state == TRANSACTION_ACCEPTED && is_in_force(transaction))
		finish(transaction, 0, NULL);
}
