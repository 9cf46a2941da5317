/* SPDX-License-Identifier: MIT */
#include "daemon/bus/service.h"

static int find_panel(sd_bus *bus, const char *path, const char *interface, void *userdata,
		      void **ret, sd_bus_error *ret_error)
{
	sd_bus_message *message = sd_bus_get_current_message(bus);
	struct panel *panel;
	struct error error;
	int r;

	if (!text_after(path, BUS_PANELS_PATH "/"))
		return 0;
	r = call_find_panel(userdata, path, &panel, &error);
	if (r < 0)
		return call_error(ret_error, r, &error);
	/* Not every change of a device raises an event, so a reader gets a fresh look. */
	if (message && !sd_bus_message_is_method_call(message, interface, NULL))
		for (size_t i = 0; i < PANEL_INTERFACES; i++)
			if (panel_interfaces[i]->look &&
			    streq(panel_interfaces[i]->name, interface))
				panel_interfaces[i]->look(panel);
	*ret = panel;
	return 1;
}

static int list_panels(sd_bus *bus, const char *prefix, void *userdata, char ***ret,
		       sd_bus_error *error)
{
	CLEANUP(strlist_clear) struct strlist paths = { 0 };
	const struct bus_context *context = userdata;

	for (const struct panel *panel = context->manager->machine.panels; panel;
	     panel = panel->next) {
		int r = strlist_add(&paths, BUS_PANELS_PATH "/%s", panel->host.id);

		if (r < 0)
			return r;
	}
	*ret = TAKE(paths, (struct strlist){ 0 }).items;
	return 0;
}

static int add_objects(struct bus_context *context)
{
	sd_bus *bus = context->bus;
	int r = sd_bus_add_object_manager(bus, NULL, BUS_ROOT_PATH);

	if (r >= 0)
		r = sd_bus_add_object_vtable(bus, NULL, BUS_ROOT_PATH, BUS_MANAGER,
					     manager_interface.vtable, context);
	if (r >= 0)
		r = sd_bus_add_object_vtable(bus, NULL, BUS_ROOT_PATH, BUS_AGENT_REGISTRY,
					     registry_interface.vtable, context);
	if (r >= 0)
		r = sd_bus_add_node_enumerator(bus, NULL, BUS_PANELS_PATH, list_panels, context);
	for (size_t i = 0; r >= 0 && i < PANEL_INTERFACES; i++)
		r = sd_bus_add_fallback_vtable(bus, NULL, BUS_PANELS_PATH,
					       panel_interfaces[i]->name,
					       panel_interfaces[i]->vtable, find_panel, context);
	return r;
}

int service_start(struct service *service, struct manager *manager, struct error *error)
{
	struct bus_context *context = &service->context;
	int r = sd_bus_open_system(&context->bus);

	if (r < 0)
		return error_set_errno(error, r, "cannot connect to the system bus");
	context->manager = manager;
	manager->bus = context->bus;

	signals_start(&service->signals, context);
	r = add_objects(context);
	if (r >= 0)
		r = sd_bus_attach_event(context->bus, NULL, SD_EVENT_PRIORITY_NORMAL);
	if (r >= 0)
		r = sd_bus_set_exit_on_disconnect(context->bus, true);
	if (r < 0)
		return error_set_errno(error, r, "cannot set up the bus objects");

	r = sd_bus_request_name(context->bus, BUS_NAME, 0);
	if (r == -EEXIST)
		return error_set(error, r, "another paneld owns " BUS_NAME " already");
	return r < 0 ? error_set_errno(error, r, "cannot take the bus name " BUS_NAME) : 0;
}

void service_finish(struct service *service)
{
	authority_finish(&service->context.authority);
	signals_finish(&service->signals);
	sd_bus_flush_close_unref(service->context.bus);
}
