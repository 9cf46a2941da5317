/* SPDX-License-Identifier: MIT */
#include "daemon/bus/signals.h"

#include <assert.h>

#include "daemon/bus/properties.h"
#include "daemon/bus/service.h"
#include "lib/common/bus-names.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

#define PANEL_PATH_MAX (sizeof(BUS_PANELS_PATH "/") + PANEL_ID_MAX)

/* A panel that InterfacesAdded has told of. */
struct announced {
	struct announced *next;
	char path[PANEL_PATH_MAX];
	struct digests digests[PANEL_INTERFACES];
};

static void note_failure(int result)
{
	if (result < 0)
		log_debug("cannot send a signal: %s", strerror(-result));
}

static void take_digests(const struct interface *interface, const void *object, struct digests *ret)
{
	size_t count = 0;

	for (const sd_bus_vtable *entry = interface->vtable; entry->type != _SD_BUS_VTABLE_END;
	     entry++)
		if (entry->type == _SD_BUS_VTABLE_PROPERTY &&
		    (entry->flags & SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE)) {
			assert(count < INTERFACE_PROPERTIES_MAX);
			ret->values[count++] = property_digest(entry, object);
		}
}

static void signal_changes(sd_bus *bus, const char *path, const struct interface *interface,
			   const struct digests *now, struct digests *told)
{
	const char *names[INTERFACE_PROPERTIES_MAX + 1] = { 0 };
	size_t index = 0, count = 0;

	for (const sd_bus_vtable *entry = interface->vtable; entry->type != _SD_BUS_VTABLE_END;
	     entry++)
		if (entry->type == _SD_BUS_VTABLE_PROPERTY &&
		    (entry->flags & SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE)) {
			if (now->values[index] != told->values[index])
				names[count++] = entry->x.property.member;
			index++;
		}
	*told = *now;
	if (count > 0)
		note_failure(sd_bus_emit_properties_changed_strv(bus, path, interface->name,
								 (char **)names));
}

static void withdraw_gone_panels(struct service *service)
{
	struct announced **link = &service->signals.panels;

	while (*link) {
		struct announced *announced = *link;
		struct panel *panel;

		if (service_find_panel(service, announced->path, &panel, NULL) >= 0) {
			link = &announced->next;
			continue;
		}
		note_failure(sd_bus_emit_interfaces_removed(
			service->bus, announced->path, "org.freedesktop.DBus.Peer",
			"org.freedesktop.DBus.Introspectable", "org.freedesktop.DBus.Properties",
			BUS_PANEL, BUS_BACKLIGHT, BUS_FEATURES, BUS_REFRESH, NULL));
		*link = announced->next;
		free(announced);
	}
}

static char *panel_path(const struct panel *panel, char path[static PANEL_PATH_MAX])
{
	return text_format(path, PANEL_PATH_MAX, BUS_PANELS_PATH "/%s", panel->id);
}

static void signal_panel(struct service *service, const struct panel *panel)
{
	struct announced *announced = service->signals.panels;
	struct digests now[PANEL_INTERFACES] = { 0 };
	char path[PANEL_PATH_MAX];

	for (size_t i = 0; i < PANEL_INTERFACES; i++)
		take_digests(&panel_interfaces[i], panel, &now[i]);
	panel_path(panel, path);
	while (announced && !streq(announced->path, path))
		announced = announced->next;

	if (!announced) {
		announced = calloc(1, sizeof(*announced));
		if (!announced)
			return;
		memcpy(announced->path, path, sizeof(path));
		memcpy(announced->digests, now, sizeof(now));
		announced->next = TAKE(service->signals.panels, announced);
		note_failure(sd_bus_emit_object_added(service->bus, path));
	}
	for (size_t i = 0; i < PANEL_INTERFACES; i++) {
		signal_changes(service->bus, path, &panel_interfaces[i], &now[i],
			       &announced->digests[i]);
		if (panel_is_main(panel))
			signal_changes(service->bus, BUS_AUTO_PANEL_PATH, &panel_interfaces[i],
				       &now[i], &service->signals.main_panel[i]);
	}
}

static int on_deferred(sd_event_source *source, void *userdata)
{
	struct service *service = userdata;
	struct digests now = { 0 };

	withdraw_gone_panels(service);
	for (const struct panel *panel = service->manager->panels; panel; panel = panel->next)
		signal_panel(service, panel);
	if (!service->manager->panels)
		memset(service->signals.main_panel, 0, sizeof(service->signals.main_panel));

	take_digests(&manager_interface, service, &now);
	signal_changes(service->bus, BUS_ROOT_PATH, &manager_interface, &now,
		       &service->signals.manager);
	return 0;
}

static void on_changed(void *userdata)
{
	deferred_start(((struct service *)userdata)->signals.deferred);
}

static void on_progress(const struct panel *panel, const char *step, void *userdata)
{
	sd_bus *bus = ((struct service *)userdata)->bus;
	char path[PANEL_PATH_MAX];

	note_failure(sd_bus_emit_signal(bus, panel_path(panel, path), BUS_REFRESH, "Progress", "s",
					step));
	if (panel_is_main(panel))
		note_failure(sd_bus_emit_signal(bus, BUS_AUTO_PANEL_PATH, BUS_REFRESH, "Progress",
						"s", step));
}

int signals_start(struct service *service)
{
	int r = deferred_new(&service->signals.deferred, on_deferred, service);

	service->manager->observer = (struct observer){ on_changed, on_progress, service };
	/* Before the next request, so that a caller's next reply never overtakes the signal. */
	return r < 0 ? r
		     : sd_event_source_set_priority(service->signals.deferred,
						    SD_EVENT_PRIORITY_IMPORTANT);
}

void signals_finish(struct signals *signals)
{
	signals->deferred = sd_event_source_disable_unref(signals->deferred);
	while (signals->panels)
		free(TAKE(signals->panels, signals->panels->next));
}
