/* SPDX-License-Identifier: MIT */
#include "daemon/bus/signals.h"

#include <assert.h>

#include "lib/common/log.h"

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

static void withdraw_gone_panels(struct signals *signals)
{
	struct announced **link = &signals->panels;

	while (*link) {
		struct announced *announced = *link;
		struct panel *panel;

		if (call_find_panel(signals->context, announced->path, &panel, NULL) >= 0) {
			link = &announced->next;
			continue;
		}
		note_failure(sd_bus_emit_interfaces_removed(
			signals->context->bus, announced->path, "org.freedesktop.DBus.Peer",
			"org.freedesktop.DBus.Introspectable", "org.freedesktop.DBus.Properties",
			BUS_PANEL, BUS_BACKLIGHT, BUS_DESKTOP, BUS_FEATURES, BUS_REFRESH, NULL));
		*link = announced->next;
		free(announced);
	}
}

static char *panel_path(const char *id, char path[static PANEL_PATH_MAX])
{
	return text_format(path, PANEL_PATH_MAX, BUS_PANELS_PATH "/%s", id);
}

static void signal_panel(struct signals *signals, const struct panel *panel)
{
	struct announced *announced = signals->panels;
	struct digests now[PANEL_INTERFACES] = { 0 };
	char path[PANEL_PATH_MAX];

	for (size_t i = 0; i < PANEL_INTERFACES; i++)
		take_digests(panel_interfaces[i], panel, &now[i]);
	panel_path(panel->host.id, path);
	while (announced && !streq(announced->path, path))
		announced = announced->next;

	if (!announced) {
		announced = calloc(1, sizeof(*announced));
		if (!announced)
			return;
		memcpy(announced->path, path, sizeof(path));
		memcpy(announced->digests, now, sizeof(now));
		announced->next = TAKE(signals->panels, announced);
		note_failure(sd_bus_emit_object_added(signals->context->bus, path));
	}
	for (size_t i = 0; i < PANEL_INTERFACES; i++) {
		signal_changes(signals->context->bus, path, panel_interfaces[i], &now[i],
			       &announced->digests[i]);
		if (panel == panel->machine->panels)
			signal_changes(signals->context->bus, BUS_AUTO_PANEL_PATH,
				       panel_interfaces[i], &now[i], &signals->main_panel[i]);
	}
}

static void on_deferred(void *userdata)
{
	struct signals *signals = userdata;
	const struct panel *panels = signals->context->manager->machine.panels;
	struct digests now = { 0 };

	withdraw_gone_panels(signals);
	for (const struct panel *panel = panels; panel; panel = panel->next)
		signal_panel(signals, panel);
	if (!panels)
		memset(signals->main_panel, 0, sizeof(signals->main_panel));

	take_digests(&manager_interface, signals->context, &now);
	signal_changes(signals->context->bus, BUS_ROOT_PATH, &manager_interface, &now,
		       &signals->manager);
}

static void on_changed(void *userdata)
{
	timer_start_soon(&((struct signals *)userdata)->deferred);
}

static void on_progress(const char *panel_id, const char *step, void *userdata)
{
	const struct bus_context *context = ((struct signals *)userdata)->context;
	sd_bus *bus = context->bus;
	char path[PANEL_PATH_MAX];

	note_failure(sd_bus_emit_signal(bus, panel_path(panel_id, path), BUS_REFRESH, "Progress",
					"s", step));
	if (streq(context->manager->machine.panels->host.id, panel_id))
		note_failure(sd_bus_emit_signal(bus, BUS_AUTO_PANEL_PATH, BUS_REFRESH, "Progress",
						"s", step));
}

void signals_start(struct signals *signals, struct bus_context *context)
{
	signals->deferred = TIMER(on_deferred, signals);
	signals->context = context;
	context->manager->machine.observer = (struct observer){ on_changed, on_progress, signals };
	/* Before the next request, so that a caller's next reply never overtakes the signal. */
	signals->deferred.priority = SD_EVENT_PRIORITY_IMPORTANT;
}

void signals_finish(struct signals *signals)
{
	timer_finish(&signals->deferred);
	while (signals->panels)
		free(TAKE(signals->panels, signals->panels->next));
}
