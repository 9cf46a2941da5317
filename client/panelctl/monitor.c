/* SPDX-License-Identifier: MIT */
#include <poll.h>

#include "client/panelctl/commands.h"
#include "client/panelctl/properties.h"
#include "lib/common/bus.h"
#include "lib/common/text.h"

#define REASON "reason "
#define MATCH_DAEMON_SIGNALS "type='signal',sender='" BUS_NAME "'"

struct monitor {
	struct client *client;
	struct name_watch daemon;
	struct snapshot panel;
	struct strlist printed; /* the lines of the last state, so that only changes are printed */
	bool json;
	bool valid;   /* panel was read, and signals keep it up to date */
	bool stale;   /* read everything again */
	bool changed; /* print it */
};

static void monitor_clear(struct monitor *monitor)
{
	/* This comes first, because the connection's handlers point at monitor. */
	client_disconnect(monitor->client);
	name_watch_stop(&monitor->daemon);
	snapshot_clear(&monitor->panel);
	strlist_clear(&monitor->printed);
}

/* waybar reads text and tooltip as markup, so they hold only numbers and words of our own. */
static void json_waybar(struct json *json, const struct snapshot *panel)
{
	char text[VALUE_TEXT_MAX], tooltip[MESSAGE_MAX], rate[SHORT_TEXT_MAX] = "";
	bool present = panel && has_backlight(panel);
	long long percent = present ? (long long)(number_of(panel, "Brightness") + 0.5) : 0;

	if (present && number_of(panel, "Rate") > 0)
		TEXT_SET(rate, ", %s Hz%s", RATE(number_of(panel, "Rate")),
			 streq(text_of(panel, "AdaptiveSync"), "on") ? ", adaptive sync" : "");
	if (present)
		TEXT_SET(tooltip, "Brightness %s %%%s", NUMBER(number_of(panel, "Brightness")),
			 rate);
	else
		TEXT_SET(tooltip, "No brightness control; run panelctl doctor");

	json_string(json, "text", present ? TEXT_SET(text, "%lld%%", percent) : "");
	json_integer(json, "percentage", percent);
	json_string(json, "class", present ? on_off(number_of(panel, "Enabled")) : "unavailable");
	json_string(json, "tooltip", tooltip);
}

/* Here and in the next two functions, panel is NULL if it could not be read. */
static int add_json(struct strlist *lines, const struct snapshot *panel, int code,
		    const char *message)
{
	AUTO_FREE char *line = NULL;
	size_t size;
	struct json json = { .out = open_memstream(&line, &size) };

	if (!json.out)
		return -ENOMEM;
	JSON_OBJECT(&json, NULL, json_waybar(&json, panel),
		    panel ? json_panel(&json, panel) : json_failure(&json, code, message));
	return fclose(json.out) != 0 ? -ENOMEM : strlist_add_exact(lines, text_trim(line));
}

static int add_values(struct strlist *lines, const struct snapshot *panel, const char *message)
{
	struct feature feature;
	struct reason reason;
	int r = 0;

	if (!panel)
		return strlist_add(lines, "panel unavailable (%s)", message);
	for (const struct field *field = fields; r >= 0 && field->key; field++)
		if (field->name)
			r = strlist_add(lines, "%s %s", field->name, FIELD_TEXT(field, panel));
	for (size_t i = 0; r >= 0 && reason_at(panel, i, &reason); i++)
		r = strlist_add(lines, REASON "%s %s%s%s%s", reason.setting,
				reason.overridden ? "overridden " : "", reason.kind,
				*reason.name ? " " : "", reason.name);
	for (size_t i = 0; r >= 0 && feature_at(panel, i, &feature); i++)
		r = strlist_add(lines, "%s %s", feature.name,
				feature.reachable ? on_off(feature.enabled) : "unavailable");
	return r;
}

/* A setting has a line for its reason only while it has one, so the end needs a line too. */
static void print_ended_reasons(const struct strlist *before, const struct strlist *lines)
{
	for (size_t i = 0; i < before->count; i++) {
		const char *setting = text_after(before->items[i], REASON);
		const char *start =
			setting ? TEXT(REASON "%.*s ", (int)strcspn(setting, " "), setting) : NULL;
		bool ended = start;

		for (size_t at = 0; ended && at < lines->count; at++)
			ended = !text_after(lines->items[at], start);
		if (ended)
			printf("%snone\n", start);
	}
}

static int print_changes(struct monitor *monitor, const struct snapshot *panel, int code)
{
	CLEANUP(strlist_clear)
	struct strlist before = TAKE(monitor->printed, (struct strlist){ 0 });
	const char *message = monitor->client->error.message;
	struct strlist *lines = &monitor->printed;
	int r = monitor->json ? add_json(lines, panel, code, message)
			      : add_values(lines, panel, message);

	for (size_t i = 0; i < lines->count; i++)
		if (!strlist_contains(&before, lines->items[i]))
			puts(lines->items[i]);
	print_ended_reasons(&before, lines);
	return r;
}

static void on_restart(const char *owner, void *userdata)
{
	((struct monitor *)userdata)->stale = true;
}

/* Returns whether the signal held all the new values. */
static bool apply_changes(struct snapshot *panel, sd_bus_message *signal)
{
	CLEANUP(strlist_clear) struct strlist invalidated = { 0 };

	return sd_bus_message_skip(signal, "s") >= 0 && snapshot_read(panel, signal) >= 0 &&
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
	if (apply_changes(&monitor->panel, signal))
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
	r = name_watch_start(&monitor->daemon, client->bus, BUS_NAME, on_restart, monitor);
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
static int read_again(struct monitor *monitor)
{
	struct client *client = monitor->client;
	int r;

	monitor->stale = monitor->valid = false;
	snapshot_clear(&monitor->panel);
	client->panel_path[0] = '\0';
	if (client->unattended) {
		r = client_read_manager(client, &monitor->panel);
		if (r >= 0)
			r = client_read_panel(client, "", &monitor->panel);
	} else {
		r = client_read_all(client, &monitor->panel);
	}
	client->unattended = true;

	monitor->changed = monitor->valid = r >= 0;
	if (r < 0 && r != FAILURE_USAGE)
		return print_changes(monitor, NULL, r);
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
			(void)subscribe(monitor); /* if this fails, the next step tries again */
		return r;
	}

	if (TAKE(monitor->changed, false)) {
		r = print_changes(monitor, &monitor->panel, 0);
	} else if (monitor->stale) {
		r = read_again(monitor);
	} else {
		r = sd_bus_process(client->bus, NULL);
		if (r >= 0)
			return r > 0 ? 1 : wait_for_news(client);
		client_disconnect(client);
		error_set(&client->error, r, "lost the connection to the system bus");
		r = print_changes(monitor, NULL, FAILURE_NO_DAEMON);
	}
	if (r >= 0)
		r = output_flush(&client->error);
	return r < 0 ? r : 1;
}

int command_monitor(struct client *client, const struct arguments *arguments)
{
	CLEANUP(monitor_clear)
	struct monitor monitor = { .client = client, .json = arguments->json };
	int r = subscribe(&monitor);

	if (r < 0)
		return r;
	do
		r = step(&monitor);
	while (r > 0);
	return r;
}
