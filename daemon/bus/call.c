/* SPDX-License-Identifier: MIT */
#include "daemon/bus/call.h"

#include "lib/common/bus-names.h"
#include "lib/common/log.h"

static const struct {
	int code;
	const char *name;
} error_names[] = {
	{ -EINVAL, BUS_ERROR_INVALID_VALUE },
	{ -ERANGE, BUS_ERROR_INVALID_VALUE },
	{ -ENXIO, BUS_ERROR_NO_PANEL },
	{ -ENODEV, BUS_ERROR_NO_DEVICE },
	{ -EIO, BUS_ERROR_DEVICE_FAILED },
	{ -EOPNOTSUPP, BUS_ERROR_NOT_SUPPORTED },
	{ -EACCES, BUS_ERROR_NOT_AUTHORIZED },
	{ -EBUSY, BUS_ERROR_BUSY },
	{ -ENOTCONN, BUS_ERROR_AGENT_UNAVAILABLE },
	{ -ETIMEDOUT, BUS_ERROR_AGENT_UNAVAILABLE },
};

int call_error(sd_bus_error *ret, int code, const struct error *error)
{
	const char *name = BUS_ERROR_FAILED;

	for (size_t i = 0; i < ARRAY_SIZE(error_names); i++)
		if (error_names[i].code == code)
			name = error_names[i].name;
	(void)sd_bus_error_set(ret, name, error->message[0] ? error->message : strerror(-code));
	return code;
}

int call_find_panel(const struct bus_context *context, const char *path, struct panel **ret,
		    struct error *error)
{
	const char *id = text_after(path, BUS_PANELS_PATH "/");
	const struct machine *machine = &context->manager->machine;

	*ret = streq(id, "auto") ? machine->panels : panel_find(machine, id);
	if (*ret)
		return 0;
	if (machine->panels)
		return error_set(error, -ENXIO, "there is no panel %.64s; the main one is %s", id,
				 machine->panels->host.id);
	return error_set(error, -ENXIO,
			 "no built-in panel (eDP, LVDS, DSI or DPI) is connected; paneld is "
			 "waiting for one. [panel] connector in paneld.conf names another kind");
}

static int reply(const struct call *call, int result)
{
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	int r;

	if (result < 0) {
		call_error(&error, result, &call->request.error);
		log_debug("%s failed: %s", sd_bus_message_get_member(call->message), error.message);
		return sd_bus_reply_method_error(call->message, &error);
	}
	if (call->method->reply == REPLY_EMPTY)
		return sd_bus_reply_method_return(call->message, "");

	r = sd_bus_message_new_method_return(call->message, &message);
	if (r >= 0 && call->method->reply == REPLY_ID_AND_NOTES)
		r = sd_bus_message_append(message, "u", call->id);
	if (r >= 0)
		r = sd_bus_message_append_strv(message, call->request.notes.items);
	return r < 0 ? r : sd_bus_send(NULL, message, NULL);
}

static void finish(struct request *request, int result)
{
	AUTO_FREE struct call *call = (struct call *)request;
	int r = reply(call, result);

	if (r < 0)
		log_debug("cannot answer %s: %s", sd_bus_message_get_member(call->message),
			  strerror(-r));
	strlist_clear(&call->request.notes);
	sd_bus_message_unref(call->message);
}

/* The panel is looked up each time: it may go while a user types a password. */
static int invoke(struct call *call, int (*function)(struct call *call))
{
	const char *path = sd_bus_message_get_path(call->message);
	int r = sd_bus_message_rewind(call->message, true);

	if (r >= 0 && !streq(path, BUS_ROOT_PATH))
		r = call_find_panel(call->context, path, &call->panel, &call->request.error);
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

int call_start(const struct method *method, sd_bus_message *message)
{
	sd_bus_slot *slot = sd_bus_get_current_slot(sd_bus_message_get_bus(message));
	struct call *call = malloc(sizeof(*call));
	int r = 0;

	if (!call)
		return -ENOMEM;
	*call = (struct call){
		.request.finish = on_authorized,
		.context = sd_bus_slot_get_userdata(slot),
		.method = method,
		.action = method->setting ? setting_find(method->setting)->action : method->action,
		.message = sd_bus_message_ref(message),
	};
	if (method->check)
		r = invoke(call, method->check);
	if (r >= 0 && call->action)
		r = authorize(&call->context->authority, message, call->action, &call->request);
	if (r != REQUEST_PENDING)
		on_authorized(&call->request, r);
	return 1;
}
