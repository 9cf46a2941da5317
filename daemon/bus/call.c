/* SPDX-License-Identifier: MIT */
#include "daemon/bus/call.h"

#include <errno.h>

#include "daemon/bus/methods.h"
#include "daemon/bus/service.h"
#include "lib/common/bus-names.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

static int reply(const struct call *call, int result)
{
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	int r;

	if (result < 0) {
		service_error(&error, result, &call->request.error);
		log_debug("%s failed: %s", call->method->name, error.message);
		return sd_bus_reply_method_error(call->message, &error);
	}
	if (!call->action || !streq(call->action, ACTION_CHANGE_EDID))
		return sd_bus_reply_method_return(call->message, "");

	r = sd_bus_message_new_method_return(call->message, &message);
	if (r >= 0)
		r = sd_bus_message_append_strv(message, call->request.notes.items);
	return r < 0 ? r : sd_bus_send(NULL, message, NULL);
}

static void finish(struct request *request, int result)
{
	AUTO_FREE struct call *call = (struct call *)request;
	int r = reply(call, result);

	if (r < 0)
		log_debug("cannot answer %s: %s", call->method->name, strerror(-r));
	strlist_clear(&call->request.notes);
	sd_bus_message_unref(call->message);
}

/* The panel is looked up each time: it may go while a user types a password. */
static int invoke(struct call *call, int (*function)(struct call *call))
{
	const char *path = sd_bus_message_get_path(call->message);
	int r = sd_bus_message_rewind(call->message, true);

	if (r >= 0 && !streq(path, BUS_ROOT_PATH))
		r = service_find_panel(call->service, path, &call->panel, &call->request.error);
	return r < 0 ? r : function(call);
}

static void on_authorized(struct request *request, int result)
{
	struct call *call = (struct call *)request;

	request->finish = finish;
	if (result >= 0)
		result = invoke(call, call->method->run);
	if (result != REQUEST_PENDING)
		finish(request, result);
}

int call_start(sd_bus_message *message, void *userdata, sd_bus_error *error)
{
	const struct method *method = method_find(sd_bus_message_get_member(message));
	sd_bus_slot *slot = sd_bus_get_current_slot(sd_bus_message_get_bus(message));
	struct call *call = malloc(sizeof(*call));
	int r = 0;

	if (!call)
		return -ENOMEM;
	*call = (struct call){
		.request.finish = on_authorized,
		.service = sd_bus_slot_get_userdata(slot),
		.method = method,
		.action = method->action,
		.message = sd_bus_message_ref(message),
	};
	if (method->check)
		r = invoke(call, method->check);
	if (r >= 0 && call->action)
		r = authorize(&call->service->authority, message, call->action, &call->request);
	if (r != REQUEST_PENDING)
		on_authorized(&call->request, r);
	return 1;
}
