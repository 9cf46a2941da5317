/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/ipc.h"

#include <errno.h>
#include <glob.h>

#include "lib/common/file.h"
#include "lib/common/log.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

/*
 * Nothing announces that a reload or a restated rule has been applied. The compositor does it
 * from a short timer or with its next frame, and so before it answers a query sent after this.
 */
#define PAUSE_US (200 * USEC_PER_MSEC)

/* A quiet Wayland round trip comes first, so that the modes are as new as the reply. */
static void look_again(struct ipc *ipc)
{
	ipc->is_stale = true;
	ipc->wlr.wayland.unsettled = true;
}

static void send_request(struct ipc *ipc, const struct ipc_request *request)
{
	struct desktop *desktop = ipc->wlr.wayland.desktop;
	int r = ipc_socket_open(&ipc->request, ipc->path, desktop->pid, request);

	if (r < 0) {
		log_message(LOG_DEBUG, r, "cannot ask the compositor through its socket");
		desktop_lost(desktop);
	}
}

static void send_command(struct ipc *ipc, const char *command)
{
	/* Type 0 is i3's RUN_COMMAND. */
	send_request(ipc, &(struct ipc_request){ ipc->dialect->query.framing, 0, command });
}

static void send_change(struct ipc *ipc, const char *reply)
{
	char command[IPC_COMMAND_MAX];

	ipc->sent = ipc->wanted;
	ipc->is_wanted = false;
	ipc->wants_answer = true;
	ipc->awaited = IPC_COMMAND;
	ipc->dialect->write_command(ipc, reply, command);
	send_command(ipc, command);
}

static void on_settled(struct desktop *desktop)
{
	struct ipc *ipc = desktop->state;

	ipc->is_stale = ipc->request.source || timer_is_started(&ipc->pause);
	if (ipc->is_stale)
		return;
	ipc->awaited = IPC_QUERY;
	send_request(ipc, &ipc->dialect->query);
}

static void on_pause_over(void *userdata)
{
	look_again(userdata);
}

/* Returns whether sync changed in a way that may be automatic sync at work. */
static bool read_panel(struct ipc *ipc, const char *reply, struct output *output)
{
	enum sync_mode before = output->sync;

	ipc->dialect->read_output(ipc, reply, output);
	if (!output->enabled || ipc->dialect->sync_kinds == SYNC_KINDS_ALWAYS)
		return false;
	if (!streq(ipc->policy.name, output->name))
		return output->sync != before;

	if (ipc->policy.sync == SYNC_AUTO)
		output->sync = SYNC_AUTO;
	else if (output->sync == ipc->policy.sync)
		ipc->policy.is_reached = true;
	else if (ipc->policy.is_reached)
		*ipc->policy.name = '\0';
	return false;
}

/* A full-screen game that switches sync on has made no choice, so that must not be saved. */
static void report(struct ipc *ipc, const char *reply)
{
	struct desktop *desktop = ipc->wlr.wayland.desktop;
	bool is_no_choice = TAKE(ipc->has_reloaded, false);
	struct output *output;

	wl_list_for_each (output, &desktop->outputs, link)
		if (output_is_built_in(output) && read_panel(ipc, reply, output))
			is_no_choice = true;

	/* A rule for a panel that the user has just switched off would switch it on again. */
	output = output_find(&desktop->outputs, ipc->wanted.name);
	if (!(output && output->enabled) && TAKE(ipc->is_wanted, false))
		desktop_answered(desktop, ANSWER_OUTDATED, "");

	if (is_no_choice)
		desktop_fell_back(desktop);
	else
		desktop_changed(desktop);
}

static void on_query_reply(struct ipc *ipc, const char *reply)
{
	const struct wayland *wayland = &ipc->wlr.wayland;
	char command[IPC_COMMAND_MAX];

	/* A reload that caused what the reply shows was announced before it. */
	ipc_socket_read(&ipc->events);
	if (ipc->is_stale || wayland->unsettled || wayland->round_trip) {
		look_again(ipc);
	} else if (ipc->dialect->write_sequel && ipc->dialect->write_sequel(ipc, reply, command)) {
		ipc->awaited = IPC_SEQUEL;
		send_command(ipc, command);
	} else {
		report(ipc, reply);
		if (ipc->is_wanted && !ipc->request.source)
			send_change(ipc, reply);
	}
}

static void on_command_reply(struct ipc *ipc, const char *reply)
{
	char reason[MESSAGE_MAX] = "";
	bool is_accepted = ipc->dialect->is_accepted(reply, reason);

	if (is_accepted && ipc->dialect->restates)
		timer_start(&ipc->pause, PAUSE_US);
	look_again(ipc);
	if (ipc->awaited == IPC_SEQUEL) {
		if (!is_accepted)
			log_error("the compositor did not take the panel's settings back: %s",
				  reason);
		return;
	}

	ipc->is_in_hand = is_accepted;
	if (is_accepted && ipc->sent.is_sync) {
		TEXT_SET(ipc->policy.name, "%s", ipc->sent.name);
		ipc->policy.sync = ipc->sent.sync;
		ipc->policy.is_reached = false;
	}
	if (TAKE(ipc->wants_answer, false))
		desktop_answered(ipc->wlr.wayland.desktop,
				 is_accepted ? ANSWER_ACCEPTED : ANSWER_REFUSED, reason);
}

static void on_reply(void *userdata, const char *reply)
{
	struct ipc *ipc = userdata;

	ipc_socket_close(&ipc->request);
	if (!reply)
		desktop_lost(ipc->wlr.wayland.desktop);
	else if (ipc->awaited == IPC_QUERY)
		on_query_reply(ipc, reply);
	else
		on_command_reply(ipc, reply);
}

static void on_event(void *userdata, const char *event)
{
	struct ipc *ipc = userdata;
	enum ipc_event kind = event ? ipc->dialect->read_event(ipc, event) : IPC_EVENT_OTHER;

	if (!event)
		desktop_lost(ipc->wlr.wayland.desktop);
	if (kind == IPC_EVENT_RELOAD) {
		ipc->has_reloaded = true;
		ipc->is_in_hand = false;
		*ipc->policy.name = '\0';
		timer_start(&ipc->pause, PAUSE_US);
	}
	if (kind != IPC_EVENT_OTHER)
		look_again(ipc);
}

static int ask(struct desktop *desktop, const struct mode *mode, bool is_sync, enum sync_mode sync)
{
	struct ipc *ipc = desktop->state;

	ipc->wanted = (struct ipc_change){ .is_sync = is_sync,
					   .sync = sync,
					   .width = mode->width,
					   .height = mode->height,
					   .millihertz = mode->millihertz };
	TEXT_SET(ipc->wanted.name, "%s", mode->output->name);
	ipc->is_wanted = true;
	if (ipc->request.source || ipc->has_reloaded || ipc->dialect->restates)
		look_again(ipc);
	else
		send_change(ipc, NULL);
	return 0;
}

int ipc_set_mode(struct desktop *desktop, const struct mode *mode, struct error *error)
{
	return ask(desktop, mode, false, SYNC_OFF);
}

int ipc_set_sync(struct desktop *desktop, const struct output *output, enum sync_mode sync,
		 struct error *error)
{
	return ask(desktop, output_mode(output), true, sync);
}

void ipc_abandon(struct desktop *desktop)
{
	struct ipc *ipc = desktop->state;

	ipc->is_wanted = ipc->wants_answer = false;
}

static int subscribe(struct ipc *ipc, const char *path)
{
	const struct ipc_dialect *dialect = ipc->dialect;
	char *name;
	int r;

	r = ipc_socket_open(&ipc->events, path, ipc->wlr.wayland.desktop->pid,
			    &dialect->subscription);
	if (r < 0)
		return r;
	/* It fits, because a socket's path is short. */
	name = stpcpy(ipc->path, path);
	if (dialect->sibling) {
		while (name > ipc->path && name[-1] != '/')
			name--;
		stpcpy(name, dialect->sibling);
	}
	return 0;
}

/* A user service often lacks the variable, or has that of an earlier session. */
static int find_socket(struct ipc *ipc)
{
	const char *named = ipc->dialect->variable ? getenv(ipc->dialect->variable) : NULL;
	const char *directory = getenv("XDG_RUNTIME_DIR");
	int r = named ? subscribe(ipc, named) : -ENOENT;
	CLEANUP(globfree) glob_t found = { 0 };
	char pattern[PATH_MAX];

	if (r >= 0 || !directory || path_join(pattern, directory, ipc->dialect->pattern) < 0 ||
	    glob(pattern, 0, NULL, &found) != 0)
		return r;
	for (size_t i = 0; r < 0 && i < found.gl_pathc; i++)
		r = subscribe(ipc, found.gl_pathv[i]);
	return r;
}

int ipc_open(struct desktop *desktop)
{
	static const struct wlr_hooks hooks = { .settled = on_settled };
	struct ipc *ipc = desktop->state;
	int r;

	ipc->dialect = desktop->backend->variant;
	ipc->wlr.ignores_sync = true;
	ipc->events = (struct ipc_socket){ .handler = on_event, .userdata = ipc };
	ipc->request = (struct ipc_socket){ .handler = on_reply, .userdata = ipc };
	desktop->sync_kinds = ipc->dialect->sync_kinds;
	ipc->pause = TIMER(on_pause_over, ipc);

	r = wlr_open(desktop, &hooks);
	return r < 0 ? r : find_socket(ipc);
}

void ipc_close(struct desktop *desktop)
{
	struct ipc *ipc = desktop->state;

	ipc_socket_close(&ipc->events);
	ipc_socket_close(&ipc->request);
	timer_finish(&ipc->pause);
	wlr_close(desktop);
}
