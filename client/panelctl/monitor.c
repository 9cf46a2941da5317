/* SPDX-License-Identifier: MIT */
#include <poll.h>

#include "client/panelctl/commands.h"
#include "client/panelctl/monitor-lines.h"
#include "lib/common/name-watch.h"
#include "lib/common/text.h"

#define RECONNECT_MS 1000

#define MATCH_DAEMON_SIGNALS "type='signal',sender='" BUS_NAME "'"

struct monitor {
	struct client *client;
	struct name_watch daemon;
	struct state state;
	struct monitor_lines lines;
	bool valid;   /* state is the panel's, and signals keep it so */
	bool stale;   /* read everything again */
	bool changed; /* print it */
};

static void monitor_clear(struct monitor *monitor)
{
	/* First, because the connection's handlers point here. */
	client_disconnect(monitor->client);
	name_watch_stop(&monitor->daemon);
	state_clear(&monitor->state);
	monitor_lines_clear(&monitor->lines);
}

static void on_restart(const char *owner, void *userdata)
{
	((struct monitor *)userdata)->stale = true;
}

/* Returns whether the signal held all the new values. */
static bool apply_changes(struct state *state, sd_bus_message *signal)
{
	CLEANUP(strlist_clear) struct strlist invalidated = { 0 };

	return sd_bus_message_skip(signal, "s") >= 0 && state_read_properties(state, signal) >= 0 &&
	       strlist_read(&invalidated, signal) >= 0 && invalidated.count == 0;
}

static int on_signal(sd_bus_message *signal, void *userdata, sd_bus_error *unused)
{
	struct monitor *monitor = userdata;
	const char *path = sd_bus_message_get_path(signal);

	/* Panels came or went, another is the main one, or the configuration was read. */
	if (streq(path, BUS_ROOT_PATH)) {
		monitor->stale = true;
		return 0;
	}

	if (!monitor->valid || !streq(path, monitor->client->panel_path) ||
	    !streq(sd_bus_message_get_sender(signal), monitor->client->daemon) ||
	    !sd_bus_message_is_signal(signal, NULL, "PropertiesChanged"))
		return 0;
	if (apply_changes(&monitor->state, signal))
		monitor->changed = true;
	else
		monitor->stale = true;
	return 0;
}

static int subscribe(struct monitor *monitor)
{
	struct client *client = monitor->client;
	int r = client_connect(client);

	if (r < 0)
		return r;
	monitor->daemon.changed = on_restart;
	monitor->daemon.userdata = monitor;
	r = name_watch_start(&monitor->daemon, client->bus, BUS_NAME);
	if (r >= 0)
		r = sd_bus_add_match(client->bus, NULL, MATCH_DAEMON_SIGNALS, on_signal, monitor);
	if (r < 0) {
		client_disconnect(client);
		return failure_from_errno(&client->error, r, "cannot listen on the system bus");
	}
	monitor->stale = true;
	return 0;
}

/*
 * Only the first reading starts the daemon or has it open the card. A later one must not undo
 * `systemctl stop`, nor race a starting compositor for a card that has just appeared.
 */
static int read_state(struct monitor *monitor)
{
	struct client *client = monitor->client;
	int r;

	monitor->stale = monitor->valid = false;
	state_clear(&monitor->state);
	client->panel_path[0] = '\0';
	if (client->no_activation) {
		r = client_read_manager(client, &monitor->state);
		if (r >= 0)
			r = client_read_panel(client, "", &monitor->state);
	} else {
		r = client_read_all(client, &monitor->state);
	}
	client->no_activation = true;

	monitor->changed = monitor->valid = r >= 0;
	if (r < 0 && r != FAILURE_USAGE)
		return monitor_lines_show_failure(&monitor->lines, r, &client->error);
	return r;
}

/* Sleeps until the bus has news. Returns 0 when nobody reads our output any more. */
static int wait_for_news(struct client *client)
{
	struct pollfd fds[] = { { .fd = STDOUT_FILENO }, { .fd = -1 } };

	if (client->bus) {
		fds[1].fd = sd_bus_get_fd(client->bus);
		fds[1].events = (short)sd_bus_get_events(client->bus);
	}
	if (poll(fds, ARRAY_SIZE(fds), client->bus ? -1 : RECONNECT_MS) < 0 && errno != EINTR)
		return failure_from_errno(&client->error, -errno, "cannot wait for changes");
	return fds[0].revents == 0;
}

/* Does one thing. Returns 1 to go on, 0 at the end. */
static int step(struct monitor *monitor)
{
	struct client *client = monitor->client;
	int r;

	if (!client->bus) {
		r = wait_for_news(client);
		if (r > 0)
			(void)subscribe(monitor); /* else in the next step */
		return r;
	}

	if (TAKE(monitor->changed, false)) {
		r = monitor_lines_show(&monitor->lines, &monitor->state);
	} else if (monitor->stale) {
		r = read_state(monitor);
	} else {
		r = sd_bus_process(client->bus, NULL);
		if (r >= 0)
			return r > 0 ? 1 : wait_for_news(client);
		client_disconnect(client);
		error_set(&client->error, r, "lost the connection to the system bus");
		r = monitor_lines_show_failure(&monitor->lines, FAILURE_NO_DAEMON, &client->error);
	}
	if (r >= 0)
		r = output_flush(&client->error);
	return r < 0 ? r : 1;
}

int command_monitor(struct client *client, const struct request *request)
{
	CLEANUP(monitor_clear)
	struct monitor monitor = { .client = client, .lines.json = request->json };
	int r = subscribe(&monitor);

	if (r < 0)
		return r;
	do
		r = step(&monitor);
	while (r > 0);
	return r;
}
