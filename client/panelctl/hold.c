/* SPDX-License-Identifier: MIT */
/* `panelctl hold`. The daemon ends a hold when its connection closes, so this process stays. */
#include <poll.h>
#include <systemd/sd-login.h>

#include "client/panelctl/child.h"
#include "client/panelctl/commands.h"
#include "lib/common/bus.h"
#include "lib/files/profile-files.h"

struct hold {
	struct client *client;
	const struct arguments *arguments;
	struct strlist warned; /* so that taking the hold again repeats no warning */

	struct name_watch daemon;
	sd_login_monitor *sessions; /* only after a refusal, which a change of session may lift */
	sd_bus_slot *pending;
	bool due; /* there is reason to ask again */
	bool taken;
	uint32_t id;
};

static void disconnect(struct hold *hold)
{
	hold->pending = sd_bus_slot_unref(hold->pending);
	hold->taken = false;
	name_watch_stop(&hold->daemon);
	client_disconnect(hold->client);
}

static void hold_clear(struct hold *hold)
{
	disconnect(hold);
	sd_login_monitor_unref(hold->sessions);
	strlist_clear(&hold->warned);
}

static void warn(struct hold *hold, const char *message)
{
	if (strlist_contains(&hold->warned, message))
		return;
	warning_report(message, hold->arguments->json);
	(void)strlist_add_exact(&hold->warned, message);
}

static void warn_of_notes(struct hold *hold, sd_bus_message *reply)
{
	CLEANUP(strlist_clear) struct strlist notes = { 0 };

	(void)strlist_read(&notes, reply);
	for (size_t i = 0; i < notes.count; i++)
		warn(hold, notes.items[i]);
}

static void on_daemon_changed(const char *owner, void *userdata)
{
	struct hold *hold = userdata;

	hold->taken = false;
	hold->due = *owner;
}

static int watch_daemon(struct hold *hold)
{
	int r = client_connect(hold->client);

	if (r < 0)
		return r;
	r = name_watch_start(&hold->daemon, hold->client->bus, BUS_NAME, on_daemon_changed, hold);
	return r < 0 ? failure_from_errno(&hold->client->error, r, "cannot watch paneld") : 0;
}

static int new_call(struct hold *hold, sd_bus_message **ret)
{
	struct client *client = hold->client;
	int r = client_new_call(client, ret, BUS_ROOT_PATH, BUS_MANAGER, "Hold");

	if (r < 0)
		return r;
	r = sd_bus_message_append(*ret, "ss", client_session(client),
				  TEXT("%.60s", basename(hold->arguments->program[0])));
	if (r >= 0)
		r = assignments_append(&hold->arguments->settings, *ret);
	return r < 0 ? failure_from_errno(&client->error, r, "cannot make the request") : 0;
}

static void granted(struct hold *hold, sd_bus_message *reply)
{
	hold->due = false;
	hold->taken = sd_bus_message_read(reply, "u", &hold->id) > 0;
	hold->sessions = sd_login_monitor_unref(hold->sessions);
	warn_of_notes(hold, reply);
}

static void refused(struct hold *hold, int failure)
{
	warn(hold, TEXT("the settings are not held: %s", hold->client->error.message));
	/* Ask once more, in case the session changed before the watch began. */
	if (failure == -EACCES && !hold->sessions)
		hold->due = sd_login_monitor_new("session", &hold->sessions) >= 0 || hold->due;
}

/* Fails for a switch that no profile has, as the daemon would if it had heard the request. */
static int check_switches(const struct assignments *settings, struct error *error)
{
	CLEANUP(profile_set_clear) struct profile_set set = { 0 };

	(void)profile_files_load(&set);
	for (size_t i = 0; i < settings->count; i++) {
		const struct assignment *item = &settings->items[i];
		bool known = !item->is_profile_switch;

		for (size_t at = 0; !known && at < set.count; at++)
			known = profile_find_feature(&set.profiles[at], item->name);
		if (!known)
			return error_set(error, -EINVAL,
					 "'%s' is not a setting, nor a switch of any profile",
					 item->name);
	}
	return 0;
}

/* The command waits for this, so that it starts with its settings. Only a typing error fails. */
static int take_first(struct hold *hold)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL, *reply = NULL;
	enum call_kind wait = isatty(STDIN_FILENO) ? CALL_AUTHORIZED : CALL_QUICK;
	struct client *client = hold->client;
	int r = watch_daemon(hold);

	if (r >= 0)
		r = new_call(hold, &call);
	if (r >= 0)
		r = client_exchange(client, call, wait, &reply);
	client->unattended = true;
	if (r >= 0) {
		granted(hold, reply);
		return 0;
	}

	if (r == -EINVAL || check_switches(&hold->arguments->settings, &client->error) < 0)
		return -EINVAL;
	refused(hold, r);
	return 0;
}

static int on_reply(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct hold *hold = userdata;
	int r = error ? failure_from_bus(&hold->client->error, error) : 0;

	hold->pending = sd_bus_slot_unref(hold->pending);
	if (r >= 0)
		granted(hold, reply);
	else if (r != FAILURE_NO_DAEMON)
		refused(hold, r);
	return 0;
}

/* Nothing here waits: the command's signals must get through even if the daemon hangs. */
static void keep_hold(struct hold *hold)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	struct client *client = hold->client;
	int r = 0;

	if (!client->bus) {
		hold->due = true;
		r = watch_daemon(hold);
	}
	while (r >= 0 && (r = sd_bus_process(client->bus, NULL)) > 0)
		;
	if (r >= 0 && !hold->pending && TAKE(hold->due, false) && new_call(hold, &call) >= 0)
		r = sd_bus_call_async(client->bus, &hold->pending, call, on_reply, hold,
				      UINT64_MAX);
	if (r < 0)
		disconnect(hold);
}

static void wait_for_news(struct hold *hold, const struct child *child)
{
	sd_bus *bus = hold->client->bus;
	struct pollfd fds[] = {
		{ hold->sessions ? sd_login_monitor_get_fd(hold->sessions) : -1, POLLIN, 0 },
		{ bus ? sd_bus_get_fd(bus) : -1, (short)(bus ? sd_bus_get_events(bus) : 0), 0 },
		{ child->signal_fd, POLLIN, 0 },
	};

	if (poll(fds, ARRAY_SIZE(fds), bus ? -1 : RECONNECT_MS) > 0 && fds[0].revents) {
		(void)sd_login_monitor_flush(hold->sessions);
		hold->due = true;
	}
}

/* Closing the connection would do too, but then we would exit before the settings are back. */
static void release(struct hold *hold)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	struct client *client = hold->client;
	int r = client_call_at(client, BUS_ROOT_PATH, CALL_QUICK, &reply, BUS_MANAGER,
			       "ReleaseHold", "u", hold->id);

	if (r >= 0)
		warn_of_notes(hold, reply);
	else if (hold->taken)
		warn(hold, TEXT("the settings may not be back yet: %s", client->error.message));
}

int command_hold(struct client *client, const struct arguments *arguments)
{
	CLEANUP(hold_clear) struct hold hold = { .client = client, .arguments = arguments };
	struct child child;
	int r = take_first(&hold);

	if (r < 0)
		return r;
	r = child_start(&child, arguments->program, arguments->json);
	if (r < 0)
		return failure_from_errno(&client->error, r, "cannot start the command");

	do {
		keep_hold(&hold);
		wait_for_news(&hold, &child);
	} while (child_pass_signals(&child));
	if (hold.taken)
		release(&hold);
	return child_pass_status(&child);
}
