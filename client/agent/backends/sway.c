/* SPDX-License-Identifier: MIT */
/* sway before 1.8: modes through wlr-output-management, adaptive sync through its own IPC. */

#include "client/agent/backends/json.h"
#include "client/agent/backends/sway-ipc.h"
#include "client/agent/backends/wlr.h"
#include "lib/common/text.h"

/* These versions announce no change of sync. One may follow a key binding or a reload. */
#define SUBSCRIPTIONS "[\"binding\", \"workspace\"]"

struct sway {
	struct wlr wlr;
	struct sway_ipc ipc;
	unsigned commands; /* unanswered */
	bool wants_answer; /* to the last of them */
	bool is_querying, query_again;
};

static void query_outputs(struct sway *sway)
{
	sway->query_again = sway->is_querying;
	if (!sway->is_querying)
		sway->is_querying = sway_ipc_send(&sway->ipc, SWAY_GET_OUTPUTS, "") >= 0;
}

static void on_outputs(struct desktop *desktop, const char *reply)
{
	struct sway *sway = desktop->state;
	const struct wayland *wayland = &sway->wlr.wayland;

	for (const char *entry = json_first(reply); entry; entry = json_next(entry)) {
		char name[OUTPUT_NAME_MAX], status[16];
		struct output *output;

		json_string(json_member(entry, "name"), name, sizeof(name));
		json_string(json_member(entry, "adaptive_sync_status"), status, sizeof(status));
		output = output_find(&desktop->outputs, name);
		if (output)
			output->sync = streq(status, "enabled") ? SYNC_ON : SYNC_OFF;
	}

	sway->is_querying = false;
	if (sway->query_again)
		query_outputs(sway);
	else if (!wayland->unsettled && !wayland->round_trip)
		desktop_changed(desktop);
}

static void on_command_reply(struct desktop *desktop, const char *reply)
{
	struct sway *sway = desktop->state;
	const char *result = json_first(reply);
	char reason[MESSAGE_MAX];

	query_outputs(sway);
	if (sway->commands == 0 || --sway->commands > 0 || !sway->wants_answer)
		return;
	desktop_answered(desktop,
			 json_is_true(json_member(result, "success")) ? ANSWER_ACCEPTED
								      : ANSWER_REFUSED,
			 json_string(json_member(result, "error"), reason, sizeof(reason)));
}

static void on_message(void *userdata, uint32_t type, const char *payload)
{
	struct desktop *desktop = userdata;

	if (!payload)
		desktop_lost(desktop);
	else if (type == SWAY_GET_OUTPUTS)
		on_outputs(desktop, payload);
	else if (type == SWAY_RUN_COMMAND)
		on_command_reply(desktop, payload);
	else if (type & SWAY_EVENT_BIT)
		query_outputs(desktop->state);
}

static void on_settled(struct wayland *wayland)
{
	struct sway *sway = wayland->desktop->state;

	if (!sway->wlr.manager || wlr_has_sync(&sway->wlr))
		desktop_lost(wayland->desktop);
	else
		query_outputs(sway);
}

static int set_sync(struct desktop *desktop, const struct output *output, enum sync_mode sync,
		    struct error *error)
{
	struct sway *sway = desktop->state;
	char command[OUTPUT_NAME_MAX + 32];
	int r;

	TEXT_SET(command, "output %s adaptive_sync %s", output->name,
		 sync == SYNC_ON ? "on" : "off");
	r = sway_ipc_send(&sway->ipc, SWAY_RUN_COMMAND, command);
	if (r < 0)
		return error_set_errno(error, r, "cannot ask sway");
	sway->commands++;
	sway->wants_answer = true;
	return 0;
}

static void abandon(struct desktop *desktop)
{
	struct sway *sway = desktop->state;

	sway->wants_answer = false;
	wlr_abandon(desktop);
}

static int open_backend(struct desktop *desktop)
{
	struct sway *sway = desktop->state;
	int r;

	r = wlr_open(desktop, on_settled);
	if (r >= 0)
		r = sway_ipc_open(&sway->ipc, desktop->event, desktop->pid, on_message, desktop);
	return r < 0 ? r : sway_ipc_send(&sway->ipc, SWAY_SUBSCRIBE, SUBSCRIPTIONS);
}

static void close_backend(struct desktop *desktop)
{
	struct sway *sway = desktop->state;

	sway_ipc_close(&sway->ipc);
	wlr_close(desktop);
}

const struct backend sway_backend = {
	.name = "sway",
	.state_size = sizeof(struct sway),
	.open = open_backend,
	.close = close_backend,
	.set_mode = wlr_set_mode,
	.set_sync = set_sync,
	.abandon = abandon,
};
