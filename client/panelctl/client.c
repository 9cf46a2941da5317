/* SPDX-License-Identifier: MIT */
#include "client/panelctl/client.h"

#include <strings.h>
#include <systemd/sd-login.h>

#include "client/panelctl/password-agent.h"
#include "lib/common/bus.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

#define PASSWORD_TIMEOUT_US (300 * USEC_PER_SEC)

int client_connect(struct client *client)
{
	int r = client->bus ? 0 : sd_bus_open_system(&client->bus);

	if (r < 0)
		return error_set(&client->error, FAILURE_NO_DAEMON,
				 "cannot connect to the system bus (%s); paneld needs D-Bus to be "
				 "running",
				 strerror(-r));
	return 0;
}

void client_disconnect(struct client *client)
{
	client->bus = sd_bus_close_unref(client->bus);
	client->panel_path[0] = '\0';
}

static int keep_reply(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
	*(sd_bus_message **)userdata = sd_bus_message_ref(reply);
	return 1;
}

/*
 * Unlike sd_bus_call(), this sends the call without waiting for the answer to the connection's
 * Hello, which saves a round trip, and it delivers signals in the order in which they were sent.
 */
int client_exchange(struct client *client, sd_bus_message *call, enum call_kind kind,
		    sd_bus_message **ret)
{
	static const uint64_t timeouts[] = {
		[CALL_QUICK] = 0, /* sd-bus's default */
		[CALL_AUTHORIZED] = PASSWORD_TIMEOUT_US,
		[CALL_UNLIMITED] = UINT64_MAX,
	};
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	CLEANUP(sd_bus_slot_unrefp) sd_bus_slot *slot = NULL;
	CLEANUP(password_agent_stop) pid_t agent = 0;
	int r;

	if (kind != CALL_QUICK)
		agent = password_agent_start();
	r = sd_bus_call_async(client->bus, &slot, call, keep_reply, &reply, timeouts[kind]);
	while (r >= 0 && !reply) {
		r = sd_bus_process(client->bus, NULL);
		if (r == 0)
			r = sd_bus_wait(client->bus, UINT64_MAX);
		if (r == -EINTR)
			r = 0;
	}
	if (!reply)
		return error_set(&client->error, FAILURE_NO_DAEMON,
				 "lost the connection to the system bus (%s)", strerror(-r));
	if (sd_bus_message_is_method_error(reply, NULL))
		return failure_from_bus(&client->error, sd_bus_message_get_error(reply));

	TEXT_SET(client->daemon, "%s", sd_bus_message_get_sender(reply));
	if (ret)
		*ret = TAKE_PTR(reply);
	return 0;
}

int client_new_call(struct client *client, sd_bus_message **ret, const char *path,
		    const char *interface, const char *method)
{
	int r = client_connect(client);

	if (r < 0)
		return r;
	r = sd_bus_message_new_method_call(client->bus, ret, BUS_NAME, path, interface, method);
	if (r >= 0)
		r = sd_bus_message_set_auto_start(*ret, !client->unattended);
	if (r >= 0)
		r = sd_bus_message_set_allow_interactive_authorization(*ret, !client->unattended);
	return r < 0 ? failure_from_errno(&client->error, r, "cannot make the request") : 0;
}

int client_call_at(struct client *client, const char *path, enum call_kind kind,
		   sd_bus_message **ret, const char *interface, const char *method,
		   const char *types, ...)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	va_list args;
	int r = client_new_call(client, &call, path, interface, method);

	if (r < 0)
		return r;
	va_start(args, types);
	r = sd_bus_message_appendv(call, types, args);
	va_end(args);
	if (r < 0)
		return failure_from_errno(&client->error, r, "cannot make the request");
	return client_exchange(client, call, kind, ret);
}

int assignments_append(const struct assignments *assignments, sd_bus_message *call)
{
	int r = sd_bus_message_open_container(call, 'a', "{ss}");

	for (size_t i = 0; r >= 0 && i < assignments->count; i++)
		r = sd_bus_message_append(call, "{ss}", assignments->items[i].name,
					  assignments->items[i].value);
	return r < 0 ? r : sd_bus_message_close_container(call);
}

const char *client_session(struct client *client)
{
	const char *named = getenv("XDG_SESSION_ID");
	AUTO_FREE char *own = NULL;

	(void)sd_pid_get_session(0, &own);
	return TEXT_SET(client->session, "%s", own ? own : named ? named : "");
}

static int unreadable(struct client *client, int code)
{
	return failure_from_errno(&client->error, code, "cannot read paneld's answer");
}

static bool is_called(const struct snapshot *panel, const char *name)
{
	return strcasecmp(name, text_of(panel, "Id")) == 0 ||
	       strcasecmp(name, text_of(panel, "Connector")) == 0 ||
	       strcasecmp(name,
			  TEXT("%s-%s", text_of(panel, "Card"), text_of(panel, "Connector"))) == 0;
}

/* Reads one of the object manager's entries. Returns 0 after the last. */
static int read_object(sd_bus_message *objects, const char **ret_path, struct snapshot *panel)
{
	int r = sd_bus_message_enter_container(objects, 'e', "oa{sa{sv}}");

	if (r <= 0)
		return r;
	r = sd_bus_message_read(objects, "o", ret_path);
	if (r >= 0)
		r = snapshot_read_interfaces(panel, objects);
	return r < 0 ? r : sd_bus_message_exit_container(objects);
}

static int choose_panel(struct client *client, sd_bus_message *objects)
{
	CLEANUP(strlist_clear) struct strlist known = { 0 };
	const char *path = NULL, *found = NULL;
	char list[MESSAGE_MAX];
	size_t matches = 0;
	int r = sd_bus_message_enter_container(objects, 'a', "{oa{sa{sv}}}");

	while (r > 0) {
		CLEANUP(snapshot_clear) struct snapshot panel = { 0 };

		r = read_object(objects, &path, &panel);
		if (r <= 0 || !*text_of(&panel, "Id"))
			continue;
		if (is_called(&panel, client->wanted_panel)) {
			found = path;
			matches++;
		}
		if (strlist_add(&known, "%s on %s-%s", text_of(&panel, "Id"),
				text_of(&panel, "Card"), text_of(&panel, "Connector")) < 0)
			r = -ENOMEM;
	}
	if (r < 0)
		return unreadable(client, r);

	strlist_join(&known, list, sizeof(list));
	if (matches == 0)
		return error_set(&client->error, FAILURE_NO_PANEL,
				 "there is no panel '%.64s'; connected: %s", client->wanted_panel,
				 known.count > 0 ? list : "none");
	if (matches > 1)
		return error_set(&client->error, FAILURE_USAGE,
				 "more than one panel is on '%.64s'; give an ID: %s",
				 client->wanted_panel, list);
	TEXT_SET(client->panel_path, "%s", found);
	return 0;
}

int client_find_panel(struct client *client)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *objects = NULL;
	int r;

	if (client->panel_path[0])
		return 0;
	if (!client->wanted_panel || strcasecmp(client->wanted_panel, "auto") == 0) {
		TEXT_SET(client->panel_path, BUS_AUTO_PANEL_PATH);
		return 0;
	}

	r = client_call_at(client, BUS_ROOT_PATH, CALL_QUICK, &objects,
			   "org.freedesktop.DBus.ObjectManager", "GetManagedObjects", "");
	return r < 0 ? r : choose_panel(client, objects);
}

static int read_properties(struct client *client, const char *path, const char *interface,
			   struct snapshot *panel)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	int r = client_call_at(client, path, CALL_QUICK, &reply, BUS_PROPERTIES, "GetAll", "s",
			       interface);

	if (r < 0)
		return r;
	r = snapshot_read(panel, reply);
	return r < 0 ? unreadable(client, r) : 0;
}

int client_read_panel(struct client *client, const char *interface, struct snapshot *panel)
{
	int r = client_find_panel(client);

	return r < 0 ? r : read_properties(client, client->panel_path, interface, panel);
}

int client_read_manager(struct client *client, struct snapshot *panel)
{
	return read_properties(client, BUS_ROOT_PATH, BUS_MANAGER, panel);
}

int client_query_refresh(struct client *client, struct snapshot *panel)
{
	int r = client_call(client, CALL_QUICK, NULL, BUS_REFRESH, "Query", "");

	if (r == FAILURE_NO_DAEMON || r == FAILURE_NO_PANEL)
		return r;
	TEXT_SET(panel->query_failure, "%s", r < 0 ? client->error.message : "");
	return 0;
}

int client_read_all(struct client *client, struct snapshot *panel)
{
	int r = client_read_manager(client, panel);

	if (r >= 0)
		r = client_query_refresh(client, panel);
	return r < 0 ? r : client_read_panel(client, "", panel);
}
