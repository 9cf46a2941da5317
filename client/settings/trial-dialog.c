/* SPDX-License-Identifier: MIT */
/* The countdown is the daemon's. This only shows it, so closing the window changes nothing. */
#include "client/settings/trial-dialog.h"

#include "client/settings/request.h"
#include "client/settings/words.h"

#define TICK_MS 250

struct trial {
	struct context *context;
	AdwMessageDialog *dialog;
	unsigned tick;
	bool answering;
};

static bool is_running(const struct link *link)
{
	return link->state == LINK_READY && paneld_refresh_get_trial_rate(link->refresh) > 0;
}

static gboolean show_countdown(void *userdata)
{
	struct trial *trial = userdata;
	PaneldRefresh *refresh = trial->context->link.refresh;
	int64_t left;
	int seconds;

	if (!is_running(&trial->context->link))
		return G_SOURCE_CONTINUE;
	left = (int64_t)paneld_refresh_get_trial_deadline(refresh) - g_get_monotonic_time();
	seconds = (int)CLAMP((left + G_USEC_PER_SEC - 1) / G_USEC_PER_SEC, 0, TRIAL_SECONDS);
	adw_message_dialog_format_heading(trial->dialog, "Keep %s Hz?",
					  RATE(paneld_refresh_get_trial_rate(refresh)));
	adw_message_dialog_format_body(trial->dialog, "Going back to %s Hz in %d second%s.",
				       RATE(paneld_refresh_get_trial_return_rate(refresh)), seconds,
				       seconds == 1 ? "" : "s");
	return G_SOURCE_CONTINUE;
}

/* If the answer was refused and the trial goes on, the dialog comes back. */
static void on_answered(const char *notes, void *userdata)
{
	((struct trial *)userdata)->answering = false;
}

static void on_response(struct trial *trial, const char *response)
{
	struct context *context = trial->context;
	bool keep = streq(response, "keep");
	struct request *request;

	g_signal_handlers_disconnect_by_data(g_steal_pointer(&trial->dialog), trial);
	g_clear_handle_id(&trial->tick, g_source_remove);
	if (!is_running(&context->link))
		return;

	trial->answering = true;
	request = request_new(context, keep ? "The rate was not kept" : "The rate was not undone",
			      on_answered, trial);
	if (keep)
		paneld_refresh_call_keep_rate(context->link.refresh, REQUEST(request));
	else
		paneld_refresh_call_revert_rate(context->link.refresh, REQUEST(request));
}

static void open_dialog(struct trial *trial)
{
	trial->dialog =
		ADW_MESSAGE_DIALOG(adw_message_dialog_new(trial->context->window, NULL, NULL));
	adw_message_dialog_add_responses(trial->dialog, "back", "Go _Back", "keep", "_Keep", NULL);
	/* Someone who sees nothing and presses Enter or Escape gets the picture back. */
	adw_message_dialog_set_default_response(trial->dialog, "back");
	adw_message_dialog_set_close_response(trial->dialog, "back");
	g_signal_connect_swapped(trial->dialog, "response", G_CALLBACK(on_response), trial);

	show_countdown(trial);
	trial->tick = g_timeout_add(TICK_MS, show_countdown, trial);
	gtk_window_present(GTK_WINDOW(trial->dialog));
}

static void update(void *userdata)
{
	struct trial *trial = userdata;
	bool running = is_running(&trial->context->link);

	if (running && !trial->dialog && !trial->answering)
		open_dialog(trial);
	else if (!running && trial->dialog)
		gtk_window_close(GTK_WINDOW(trial->dialog));
}

void trial_dialog_watch(struct context *context)
{
	struct trial *trial = g_new0(struct trial, 1);

	trial->context = context;
	link_watch(&context->link, update, trial);
}
