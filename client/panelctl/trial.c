/* SPDX-License-Identifier: MIT */
/* The question after a switch to an unconfirmed rate. The countdown itself is the daemon's. */
#include "client/panelctl/trial.h"

#include <poll.h>

#define LOOK_AGAIN_MS 200

enum answer {
	ANSWER_NONE, /* the trial has ended without us */
	ANSWER_KEEP,
	ANSWER_REVERT,
};

/* A job in the background would be stopped if it read from the terminal. */
static bool can_ask(void)
{
	pid_t foreground = tcgetpgrp(STDIN_FILENO);

	return isatty(STDIN_FILENO) && isatty(STDERR_FILENO) &&
	       (foreground <= 0 || foreground == getpgrp());
}

/* Only a clear yes keeps the rate, since someone who sees nothing may press any key. */
static enum answer read_answer(void)
{
	char line[MESSAGE_MAX] = "";

	if (read(STDIN_FILENO, line, sizeof(line) - 1) <= 0)
		fputc('\n', stderr);
	return text_is_one_of(text_trim(line), "y yes keep") ? ANSWER_KEEP : ANSWER_REVERT;
}

/* Returns an enum answer, and keeps panel up to date meanwhile. */
static int await_answer(struct client *client, struct snapshot *panel)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	double hz = number_of(panel, "TrialRate");

	for (;;) {
		bool typed = poll(&input, 1, LOOK_AGAIN_MS) > 0;
		enum answer answer = typed ? read_answer() : ANSWER_NONE;
		int r;

		/* Asking must not start a daemon that has been stopped. */
		client->unattended = true;
		r = client_read_panel(client, BUS_REFRESH, panel);
		client->unattended = false;
		if (r >= 0 && number_of(panel, "TrialRate") == hz && !typed)
			continue;
		if (!typed)
			fputc('\n', stderr);
		if (r < 0)
			return r;
		return number_of(panel, "TrialRate") == hz ? (int)answer : ANSWER_NONE;
	}
}

static int ask(struct client *client, struct snapshot *panel)
{
	double hz = number_of(panel, "TrialRate");
	int r;

	fprintf(stderr, "Going back to %s Hz in %d seconds. Keep %s Hz? [y/N] ",
		RATE(number_of(panel, "TrialReturnRate")), TRIAL_SECONDS, RATE(hz));
	r = await_answer(client, panel);
	if (r > ANSWER_NONE)
		r = client_call(client, CALL_AUTHORIZED, NULL, BUS_REFRESH,
				r == ANSWER_KEEP ? "KeepRate" : "RevertRate", "");
	if (r >= 0)
		r = client_read_panel(client, BUS_REFRESH, panel);
	if (r < 0)
		return r;

	if (rate_list_has(&property_of(panel, "Rates")->rates, hz) &&
	    !rate_list_has(&property_of(panel, "UnconfirmedRates")->rates, hz))
		return 0;
	if (rate_equal(number_of(panel, "Rate"), hz))
		return error_set(
			&client->error, FAILURE_OTHER,
			"%s Hz was not kept, but going back has failed; see 'panelctl status'",
			RATE(hz));
	return error_set(&client->error, FAILURE_OTHER, "%s Hz was not kept%s", RATE(hz),
			 number_of(panel, "Rate") > 0
				 ? TEXT("; the panel runs at %s Hz", RATE(number_of(panel, "Rate")))
				 : "");
}

int trial_follow(struct client *client, const struct arguments *arguments)
{
	CLEANUP(snapshot_clear) struct snapshot panel = { 0 };

	/* The switch has succeeded, whatever has become of the panel since. */
	if (arguments->json || client_read_panel(client, BUS_REFRESH, &panel) < 0 ||
	    number_of(&panel, "TrialRate") == 0)
		return 0;
	(void)fflush(stdout);
	if (can_ask())
		return ask(client, &panel);
	printf("%s Hz is on trial. Run 'panelctl refresh keep' within %d seconds, or the panel\n"
	       "goes back to %s Hz.\n",
	       RATE(number_of(&panel, "TrialRate")), TRIAL_SECONDS,
	       RATE(number_of(&panel, "TrialReturnRate")));
	return 0;
}
