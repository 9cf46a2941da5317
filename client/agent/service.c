/* SPDX-License-Identifier: MIT */
#include "client/agent/service.h"

#include <errno.h>

#include "lib/common/bus-names.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

#define RECONNECT_US USEC_PER_SEC

static void register_agent(struct service *service);

static int on_registered(sd_bus_message *reply, void *userdata, sd_bus_error *ret_error)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct service *service = userdata;

	if (!error) {
		log_debug("registered with paneld");
	} else if (service->daemon && service->session && !service->session_refused &&
		   text_after(error->name, BUS_NAME)) {
		/* The user's service manager can keep XDG_SESSION_ID from an earlier login. */
		log_info("paneld refused session %s: %s", service->session, error->message);
		service->session_refused = true;
		register_agent(service);
	} else {
		log_warning("cannot register with paneld: %s",
			    error->message ? error->message : error->name);
	}
	return 0;
}

static int new_registry_call(struct service *service, const char *method, sd_bus_message **ret)
{
	return sd_bus_message_new_method_call(service->bus, ret, service->daemon, BUS_ROOT_PATH,
					      BUS_AGENT_REGISTRY, method);
}

/* Sends a part of the outputs' state, and expects no answer. */
static void send_outputs(struct service *service, const char *method,
			 int (*append)(sd_bus_message *message, const struct wl_list *outputs))
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	int r = new_registry_call(service, method, &call);

	if (r >= 0)
		r = append(call, &service->desktop->outputs);
	if (r >= 0)
		r = sd_bus_send(service->bus, call, NULL);
	if (r < 0)
		log_warning_errno(r, "cannot tell paneld of a change");
}

/* Comes before each report, to tell the daemon which outputs have the automatic kind of sync. */
static void begin_report(struct service *service)
{
	uint64_t known = service->reported.automatic;

	service->reported = report_digest(&service->desktop->outputs);
	if (service->reported.automatic != known)
		send_outputs(service, "SetAutomatic", report_append_automatic);
}

void service_report_slider(struct service *service, bool by_user)
{
	const struct slider *slider = &service->desktop->slider;
	int r;

	if (!service->daemon)
		return;
	r = sd_bus_call_method_async(service->bus, NULL, service->daemon, BUS_ROOT_PATH,
				     BUS_AGENT_REGISTRY, "ReportSlider", NULL, NULL, "suub",
				     slider->connector, slider->position, slider->backlight,
				     by_user);
	if (r < 0)
		log_warning_errno(r, "cannot tell paneld of the brightness slider");
}

static void register_agent(struct service *service)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	const char *session = service->session && !service->session_refused ? service->session : "";
	int r;

	begin_report(service);
	service->must_register = service->has_failed = false;
	r = new_registry_call(service, "Register", &call);
	if (r >= 0)
		r = sd_bus_message_append(call, "ss", session, service->desktop->backend->name);
	if (r >= 0)
		r = report_append(call, &service->desktop->outputs);
	if (r >= 0)
		r = sd_bus_call_async(service->bus, NULL, call, on_registered, service, 0);
	if (r < 0)
		log_warning_errno(r, "cannot register with paneld");
	else if (service->desktop->slider.connector[0])
		service_report_slider(service, false);
}

static bool has_news(const struct service *service)
{
	struct report_digest digest = report_digest(&service->desktop->outputs);

	return digest.content != service->reported.content ||
	       digest.automatic != service->reported.automatic;
}

/* While a call is pending, its reply will carry the outputs. */
static void report(struct service *service)
{
	if (!service->daemon || service->pending || service->desktop->lost)
		return;
	if (service->must_register) {
		register_agent(service);
	} else if (has_news(service) && !service->desktop->is_unconfirmed) {
		begin_report(service);
		send_outputs(service, "Update", report_append);
	}
}

void service_on_change(struct service *service, bool fell_back)
{
	/*
	 * Every desktop returns to its stored set-up when a monitor comes or goes. A fallback that
	 * changes nothing matters after a failure: Mutter falls back when the lid closes, refuses
	 * every request until it opens, and then falls back to the mode that it already has.
	 */
	if (report_digest(&service->desktop->outputs).monitors != service->reported.monitors ||
	    (fell_back && (has_news(service) || service->has_failed)))
		service->must_register = true;
	transaction_on_change(&service->transaction);
	report(service);
}

static int reply_with_outputs(struct service *service, sd_bus_message *call)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	int r;

	begin_report(service);
	r = sd_bus_message_new_method_return(call, &reply);
	if (r >= 0)
		r = report_append(reply, &service->desktop->outputs);
	return r < 0 ? r : sd_bus_send(NULL, reply, NULL);
}

/* DeviceFailed tells the daemon that the change may still happen. The others are final. */
static const char *error_name(int code)
{
	if (code == -EOPNOTSUPP)
		return BUS_ERROR_NOT_SUPPORTED;
	if (code == -EPERM)
		return BUS_ERROR_FAILED;
	return code == -EBUSY ? BUS_ERROR_BUSY : BUS_ERROR_DEVICE_FAILED;
}

static void on_transaction_done(void *userdata, int result, const struct error *error)
{
	struct service *service = userdata;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = TAKE_PTR(service->pending);
	int r;

	if (result < 0) {
		log_info("%s", error->message);
		service->has_failed = true;
		r = sd_bus_reply_method_errorf(call, error_name(result), "%s", error->message);
	} else {
		r = reply_with_outputs(service, call);
	}
	if (r < 0)
		log_message(LOG_DEBUG, r, "cannot answer paneld");
	report(service);
}

/* Sees each call to the agent's object before its method does. */
static int check_caller(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	const char *sender = sd_bus_message_get_sender(call);
	const struct service *service = userdata;

	/* The bus policy lets only root and the daemon's user own the name. */
	if (!sd_bus_message_is_method_call(call, BUS_AGENT, NULL) ||
	    (sender && service->daemon && streq(sender, service->daemon)))
		return 0;
	return sd_bus_error_set(error, BUS_ERROR_NOT_AUTHORIZED,
				"only paneld may call its agent; use panelctl");
}

static int start_transaction(struct service *service, sd_bus_message *call, const char *connector,
			     struct change change, sd_bus_error *error)
{
	if (service->pending)
		return sd_bus_error_set(error, BUS_ERROR_BUSY,
					"the compositor is still busy with an earlier request");

	TEXT_SET(change.connector, "%s", connector);
	service->pending = sd_bus_message_ref(call);
	transaction_start(&service->transaction, &change);
	return 1;
}

static int method_set_rate(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct change change = { .kind = CHANGE_RATE };
	const char *connector;
	int r = sd_bus_message_read(call, "su", &connector, &change.millihertz);

	return r < 0 ? r : start_transaction(userdata, call, connector, change, error);
}

static int method_set_adaptive_sync(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct change change = { .kind = CHANGE_SYNC };
	const char *connector;
	int enabled = false, r = sd_bus_message_read(call, "sb", &connector, &enabled);

	change.sync = enabled ? SYNC_ON : SYNC_OFF;
	return r < 0 ? r : start_transaction(userdata, call, connector, change, error);
}

static int method_set_automatic_sync(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct change change = { .kind = CHANGE_SYNC, .sync = SYNC_AUTO };
	const char *connector;
	int r = sd_bus_message_read(call, "s", &connector);

	return r < 0 ? r : start_transaction(userdata, call, connector, change, error);
}

static int method_move_slider(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct service *service = userdata;
	struct desktop *desktop = service->desktop;
	uint32_t position;
	int r = sd_bus_message_read(call, "u", &position);

	if (r < 0)
		return r;
	if (!desktop->slider.connector[0])
		return sd_bus_error_set(error, BUS_ERROR_NOT_SUPPORTED,
					"this desktop has no slider that drives the backlight");
	desktop->backend->move_slider(desktop, MIN(position, SLIDER_MAX));
	return sd_bus_reply_method_return(call, NULL);
}

static void report_game(bool running, void *userdata)
{
	struct service *service = userdata;
	int r = sd_bus_call_method_async(service->bus, NULL, service->daemon, BUS_ROOT_PATH,
					 BUS_AGENT_REGISTRY, "ReportGame", NULL, NULL, "b",
					 running);

	if (r < 0)
		log_warning_errno(r, "cannot tell paneld of a game");
}

static int method_watch_games(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct service *service = userdata;
	int wanted, r = sd_bus_message_read(call, "b", &wanted);

	if (r < 0)
		return r;
	if (wanted)
		r = games_watch(&service->games);
	else
		games_stop(&service->games);
	if (r < 0) {
		log_warning_errno(r, "cannot look for GameMode on the session bus");
		return sd_bus_error_set(error, BUS_ERROR_NOT_SUPPORTED,
					"this session has no bus on which to find GameMode");
	}
	return sd_bus_reply_method_return(call, NULL);
}

static int method_set_connector(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct service *service = userdata;
	const char *connector;
	int r = sd_bus_message_read(call, "s", &connector);

	if (r >= 0)
		r = connectors_set_configured(connector);
	if (r < 0)
		return r;
	/* Backends read more of a built-in output than of others, so they must read it all anew. */
	if (r > 0) {
		log_info("paneld's configuration names another connector; connecting again");
		desktop_lost(service->desktop);
	}
	return sd_bus_reply_method_return(call, NULL);
}

static int method_set_backlight(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct service *service = userdata;
	struct desktop *desktop = service->desktop;
	const char *connector;
	double fraction;
	int r = sd_bus_message_read(call, "sd", &connector, &fraction);

	if (r < 0)
		return r;
	if (!(fraction >= 0 && fraction <= 1))
		return sd_bus_error_set(error, BUS_ERROR_INVALID_VALUE,
					"a fraction runs from 0 to 1");
	if (!desktop->found || !desktop->backend->set_backlight)
		return sd_bus_error_set(error, BUS_ERROR_NOT_SUPPORTED,
					"this desktop has no request to set the backlight");
	desktop->backend->set_backlight(desktop, connector, fraction);
	return sd_bus_reply_method_return(call, NULL);
}

static const sd_bus_vtable agent_vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_METHOD_WITH_ARGS("SetRate", SD_BUS_ARGS("s", connector, "u", millihertz),
				SD_BUS_RESULT(BUS_AGENT_OUTPUTS, outputs), method_set_rate,
				SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_ARGS("SetAdaptiveSync", SD_BUS_ARGS("s", connector, "b", enabled),
				SD_BUS_RESULT(BUS_AGENT_OUTPUTS, outputs), method_set_adaptive_sync,
				SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_ARGS("SetAutomaticSync", SD_BUS_ARGS("s", connector),
				SD_BUS_RESULT(BUS_AGENT_OUTPUTS, outputs),
				method_set_automatic_sync, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_ARGS("MoveSlider", SD_BUS_ARGS("u", position), SD_BUS_NO_RESULT,
				method_move_slider, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_ARGS("SetBacklight", SD_BUS_ARGS("s", connector, "d", fraction),
				SD_BUS_NO_RESULT, method_set_backlight, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_ARGS("WatchGames", SD_BUS_ARGS("b", wanted), SD_BUS_NO_RESULT,
				method_watch_games, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD_WITH_ARGS("SetConnector", SD_BUS_ARGS("s", connector), SD_BUS_NO_RESULT,
				method_set_connector, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_VTABLE_END,
};

static void on_owner_changed(const char *owner, void *userdata)
{
	struct service *service = userdata;

	if (service->daemon && streq(service->daemon, owner))
		return;

	free(TAKE_PTR(service->daemon));
	transaction_abort(&service->transaction, "paneld has left the bus");
	games_stop(&service->games);
	service->session_refused = false;
	service->reported = (struct report_digest){ 0 };
	if (*owner)
		service->daemon = strdup(owner);
	if (service->daemon)
		register_agent(service);
	else
		log_info("paneld is not running; waiting for it");
}

static int on_disconnected(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	struct service *service = userdata;

	log_info("lost the system bus; waiting for it");
	on_owner_changed("", service);
	timer_start(&service->reconnect, RECONNECT_US);
	return 0;
}

static int connect_bus(struct service *service)
{
	CLEANUP(sd_bus_close_unrefp) sd_bus *bus = NULL;
	int r;

	service->bus = sd_bus_close_unref(service->bus);
	r = sd_bus_open_system(&bus);
	if (r >= 0)
		r = sd_bus_attach_event(bus, NULL, SD_EVENT_PRIORITY_NORMAL);
	/* service_stop() still has an answer to send after the loop has ended. */
	if (r >= 0)
		r = sd_bus_set_close_on_exit(bus, false);
	if (r >= 0)
		r = sd_bus_add_object(bus, NULL, BUS_AGENT_PATH, check_caller, service);
	if (r >= 0)
		r = sd_bus_add_object_vtable(bus, NULL, BUS_AGENT_PATH, BUS_AGENT, agent_vtable,
					     service);
	if (r >= 0)
		r = bus_watch_connection(bus, on_disconnected, service);
	if (r >= 0)
		r = name_watch_start(&service->daemon_watch, bus, BUS_NAME, on_owner_changed,
				     service);
	if (r >= 0)
		r = name_watch_ask(&service->daemon_watch, BUS_NAME);
	if (r < 0) {
		timer_start(&service->reconnect, RECONNECT_US);
		return r;
	}
	service->bus = TAKE_PTR(bus);
	return 0;
}

static void on_reconnect(void *userdata)
{
	int r = connect_bus(userdata);

	if (r < 0)
		log_message(LOG_DEBUG, r, "still no system bus");
}

void service_init(struct service *service, struct desktop *desktop)
{
	*service = (struct service){
		.desktop = desktop,
		.games = { .changed = report_game, .userdata = service },
		.reconnect = TIMER(on_reconnect, service),
	};
	transaction_init(&service->transaction, desktop, on_transaction_done, service);
}

void service_clear(struct service *service)
{
	service_stop(service, "paneld-agent is stopping");
	transaction_clear(&service->transaction);
	timer_finish(&service->reconnect);
}

void service_start(struct service *service, char *session)
{
	int r;

	service->session = session;
	r = connect_bus(service);
	if (r < 0)
		log_warning_errno(r, "waiting for the system bus");
}

void service_stop(struct service *service, const char *cause)
{
	free(TAKE_PTR(service->daemon));
	free(TAKE_PTR(service->session));
	transaction_abort(&service->transaction, cause);
	games_stop(&service->games);
	timer_stop(&service->reconnect);
	name_watch_stop(&service->daemon_watch);
	service->bus = sd_bus_flush_close_unref(service->bus);
}
