/* SPDX-License-Identifier: MIT */
#include "daemon/bus/service.h"

#include <errno.h>

#include "daemon/bus/objects.h"
#include "lib/common/bus-names.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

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

int service_error(sd_bus_error *ret, int code, const struct error *error)
{
	const char *name = BUS_ERROR_FAILED;

	for (size_t i = 0; i < ARRAY_SIZE(error_names); i++)
		if (error_names[i].code == code)
			name = error_names[i].name;
	(void)sd_bus_error_set(ret, name, error->message[0] ? error->message : strerror(-code));
	return code;
}

int service_find_panel(const struct service *service, const char *path, struct panel **ret,
		       struct error *error)
{
	const char *id = text_after(path, BUS_PANELS_PATH "/");
	const struct manager *manager = service->manager;

	*ret = streq(id, "auto") ? manager->panels : manager_find_panel(manager, id);
	if (*ret)
		return 0;
	if (manager->panels)
		return error_set(error, -ENXIO, "there is no panel %.64s; the main one is %s", id,
				 manager->panels->id);
	return error_set(
		error, -ENXIO,
		"no built-in panel (eDP, LVDS or DSI) is connected; paneld is waiting for one");
}

/* Not every change of a device raises an event, so a reader gets a fresh look. */
static void sync_for_reader(sd_bus *bus, struct panel *panel, const char *interface)
{
	sd_bus_message *message = sd_bus_get_current_message(bus);

	if (!message || sd_bus_message_is_method_call(message, interface, NULL))
		return;
	if (streq(interface, BUS_BACKLIGHT))
		(void)dimmer_sync(&panel->dimmer, NULL);
	else if (streq(interface, BUS_FEATURES))
		features_sync(panel);
}

static int find_panel(sd_bus *bus, const char *path, const char *interface, void *userdata,
		      void **ret, sd_bus_error *ret_error)
{
	struct panel *panel;
	struct error error;
	int r;

	if (!text_after(path, BUS_PANELS_PATH "/"))
		return 0;
	r = service_find_panel(userdata, path, &panel, &error);
	if (r < 0)
		return service_error(ret_error, r, &error);
	sync_for_reader(bus, panel, interface);
	*ret = panel;
	return 1;
}

static int list_panels(sd_bus *bus, const char *prefix, void *userdata, char ***ret,
		       sd_bus_error *error)
{
	CLEANUP(strlist_clear) struct strlist paths = { 0 };
	const struct service *service = userdata;

	for (const struct panel *panel = service->manager->panels; panel; panel = panel->next) {
		int r = strlist_add(&paths, BUS_PANELS_PATH "/%s", panel->id);

		if (r < 0)
			return r;
	}
	*ret = TAKE(paths, (struct strlist){ 0 }).items;
	return 0;
}

static sd_bus_slot **next_slot(struct service *service)
{
	return &service->slots[service->n_slots++];
}

static int add_objects(struct service *service)
{
	sd_bus *bus = service->bus;
	int r = sd_bus_add_object_manager(bus, next_slot(service), BUS_ROOT_PATH);

	if (r >= 0)
		r = sd_bus_add_object_vtable(bus, next_slot(service), BUS_ROOT_PATH, BUS_MANAGER,
					     manager_interface.vtable, service);
	if (r >= 0)
		r = sd_bus_add_object_vtable(bus, next_slot(service), BUS_ROOT_PATH,
					     BUS_AGENT_REGISTRY, registry_interface.vtable,
					     service);
	if (r >= 0)
		r = sd_bus_add_node_enumerator(bus, next_slot(service), BUS_PANELS_PATH,
					       list_panels, service);
	for (size_t i = 0; r >= 0 && i < PANEL_INTERFACES; i++)
		r = sd_bus_add_fallback_vtable(bus, next_slot(service), BUS_PANELS_PATH,
					       panel_interfaces[i].name, panel_interfaces[i].vtable,
					       find_panel, service);
	return r;
}

int service_start(struct service *service, struct manager *manager, struct error *error)
{
	int r = sd_bus_open_system(&service->bus);

	if (r < 0)
		return error_set_errno(error, r, "cannot connect to the system bus");
	service->manager = manager;
	manager->bus = service->bus;

	r = signals_start(service);
	if (r >= 0)
		r = add_objects(service);
	if (r >= 0)
		r = sd_bus_attach_event(service->bus, NULL, SD_EVENT_PRIORITY_NORMAL);
	if (r >= 0)
		r = sd_bus_set_exit_on_disconnect(service->bus, true);
	if (r < 0)
		return error_set_errno(error, r, "cannot set up the bus objects");

	r = sd_bus_request_name(service->bus, BUS_NAME, 0);
	if (r == -EEXIST)
		return error_set(error, r, "another paneld owns " BUS_NAME " already");
	return r < 0 ? error_set_errno(error, r, "cannot take the bus name " BUS_NAME) : 0;
}

void service_finish(struct service *service)
{
	authority_finish(&service->authority);
	signals_finish(&service->signals);
	while (service->n_slots > 0)
		sd_bus_slot_unref(service->slots[--service->n_slots]);
	service->bus = sd_bus_flush_close_unref(service->bus);
}
