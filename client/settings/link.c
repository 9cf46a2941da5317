/* SPDX-License-Identifier: MIT */
#include "client/settings/link.h"

#include "lib/common/bus-names.h"

#define RECONNECT_SECONDS 2

static gboolean tell_watchers(void *userdata)
{
	struct link *link = userdata;

	link->telling = 0;
	g_hook_list_invoke(&link->watchers, false);
	return G_SOURCE_REMOVE;
}

void link_changed(struct link *link)
{
	/* Ahead of drawing, so that no frame shows the old state. */
	if (!link->telling)
		link->telling = g_idle_add_full(G_PRIORITY_HIGH_IDLE, tell_watchers, link, NULL);
}

void link_watch(struct link *link, GHookFunc changed, void *userdata)
{
	GHook *hook = g_hook_alloc(&link->watchers);

	hook->func = changed;
	hook->data = userdata;
	g_hook_append(&link->watchers, hook);
	link_changed(link);
}

static void set_state(struct link *link, enum link_state state)
{
	link->state = state;
	link_changed(link);
}

/* A call that is under way keeps the object alive, so the signals are cut off first. */
static void drop(struct link *link, void *object)
{
	if (!object)
		return;
	g_signal_handlers_disconnect_by_data(object, link);
	g_object_unref(object);
}

static void drop_panel(struct link *link)
{
	g_cancellable_cancel(link->loading);
	g_object_unref(link->loading);
	link->loading = g_cancellable_new();

	drop(link, g_steal_pointer(&link->panel));
	drop(link, g_steal_pointer(&link->backlight));
	drop(link, g_steal_pointer(&link->features));
	drop(link, g_steal_pointer(&link->refresh));
	g_free(g_steal_pointer(&link->path));
	link->generation++;
}

static void lose_daemon(struct link *link, const char *problem)
{
	drop_panel(link);
	drop(link, g_steal_pointer(&link->manager));
	g_free(link->problem);
	link->problem = g_strdup(problem);
	set_state(link, LINK_NO_DAEMON);
}

static gboolean connect_to_bus(void *userdata);

/* For a trouble whose end no signal would tell of. */
static void start_over(struct link *link, const char *problem)
{
	lose_daemon(link, problem);
	g_clear_handle_id(&link->name_watch, g_bus_unwatch_name);
	drop(link, g_steal_pointer(&link->bus));
	g_timeout_add_seconds(RECONNECT_SECONDS, connect_to_bus, link);
}

static bool has_every_property(GDBusProxy *proxy)
{
	for (GDBusPropertyInfo **each = g_dbus_proxy_get_interface_info(proxy)->properties; *each;
	     each++) {
		g_autoptr(GVariant) value = g_dbus_proxy_get_cached_property(proxy, (*each)->name);

		if (!value)
			return false;
	}
	return true;
}

static void load_proxy(struct link *link, GType type, const char *owner, const char *path,
		       const char *interface, GAsyncReadyCallback loaded)
{
	g_async_initable_new_async(type, G_PRIORITY_DEFAULT, link->loading, loaded, link,
				   "g-connection", link->bus, "g-name", owner, "g-object-path",
				   path, "g-interface-name", interface, NULL);
}

/* Returns NULL if the proxy is no longer wanted, or if it is of no use. */
static GObject *finish_loading(struct link *link, GObject *source, GAsyncResult *result)
{
	g_autoptr(GError) error = NULL;
	g_autoptr(GObject) proxy =
		g_async_initable_new_finish(G_ASYNC_INITABLE(source), result, &error);

	if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
		return NULL;
	if (!proxy || !has_every_property(G_DBUS_PROXY(proxy))) {
		start_over(link, "It does not answer, or it is of another release. Run "
				 "“systemctl restart paneld” as root.");
		return NULL;
	}
	g_signal_connect_swapped(proxy, "g-properties-changed", G_CALLBACK(link_changed), link);
	return g_steal_pointer(&proxy);
}

static void on_progress(struct link *link, const char *step)
{
	g_free(link->step);
	link->step = g_strdup(step);
	link_changed(link);
}

static void on_part_loaded(GObject *source, GAsyncResult *result, void *userdata)
{
	struct link *link = userdata;
	GObject *proxy = finish_loading(link, source, result);

	if (!proxy)
		return;
	if (PANELD_IS_PANEL(proxy))
		link->panel = PANELD_PANEL(proxy);
	else if (PANELD_IS_BACKLIGHT(proxy))
		link->backlight = PANELD_BACKLIGHT(proxy);
	else if (PANELD_IS_FEATURES(proxy))
		link->features = PANELD_FEATURES(proxy);
	else
		link->refresh = PANELD_REFRESH(proxy);

	if (!link->panel || !link->backlight || !link->features || !link->refresh)
		return;
	g_signal_connect_swapped(link->refresh, "progress", G_CALLBACK(on_progress), link);
	g_signal_connect_swapped(link->backlight, "notify::ambient", G_CALLBACK(link_look), link);
	set_state(link, LINK_READY);
	link_look(link);
}

static void load_part(struct link *link, GType type, const char *interface)
{
	load_proxy(link, type, g_dbus_proxy_get_name(G_DBUS_PROXY(link->manager)), link->path,
		   interface, on_part_loaded);
}

static const char *path_to_show(const struct link *link)
{
	const char *path, *found = NULL;
	GVariantIter panels;

	g_variant_iter_init(&panels, paneld_manager_get_panels(link->manager));
	while (g_variant_iter_next(&panels, "(&o&s)", &path, NULL))
		if (!found || g_strcmp0(path, link->chosen_path) == 0)
			found = path;
	return found;
}

static void follow_panels(struct link *link)
{
	const char *path = path_to_show(link);

	if (path && g_strcmp0(path, link->path) == 0)
		return;
	drop_panel(link);
	set_state(link, path ? LINK_LOADING : LINK_NO_PANEL);
	if (!path)
		return;

	link->path = g_strdup(path);
	load_part(link, PANELD_TYPE_PANEL_PROXY, BUS_PANEL);
	load_part(link, PANELD_TYPE_BACKLIGHT_PROXY, BUS_BACKLIGHT);
	load_part(link, PANELD_TYPE_FEATURES_PROXY, BUS_FEATURES);
	load_part(link, PANELD_TYPE_REFRESH_PROXY, BUS_REFRESH);
}

void link_choose_panel(struct link *link, const char *path)
{
	g_free(link->chosen_path);
	link->chosen_path = g_strdup(path);
	if (link->manager)
		follow_panels(link);
}

static void on_manager_loaded(GObject *source, GAsyncResult *result, void *userdata)
{
	struct link *link = userdata;
	GObject *proxy = finish_loading(link, source, result);

	if (!proxy)
		return;
	link->manager = PANELD_MANAGER(proxy);
	g_signal_connect_swapped(proxy, "notify::panels", G_CALLBACK(follow_panels), link);
	follow_panels(link);
}

/* The proxies name this one run of the daemon, so that none of them outlives it. */
static void on_appeared(GDBusConnection *bus, const char *name, const char *owner, void *userdata)
{
	load_proxy(userdata, PANELD_TYPE_MANAGER_PROXY, owner, BUS_ROOT_PATH, BUS_MANAGER,
		   on_manager_loaded);
}

static void on_vanished(GDBusConnection *bus, const char *name, void *userdata)
{
	lose_daemon(userdata, "Run “systemctl start paneld” as root. This window will notice.");
}

static void on_bus_closed(struct link *link)
{
	start_over(link, "The system bus cannot be reached. This window keeps trying.");
}

static void on_connected(GObject *source, GAsyncResult *result, void *userdata)
{
	struct link *link = userdata;

	link->bus = g_dbus_connection_new_for_address_finish(result, NULL);
	if (!link->bus || g_dbus_connection_is_closed(link->bus)) {
		on_bus_closed(link);
		return;
	}
	g_signal_connect_swapped(link->bus, "closed", G_CALLBACK(on_bus_closed), link);
	link->name_watch = g_bus_watch_name_on_connection(link->bus, BUS_NAME,
							  G_BUS_NAME_WATCHER_FLAGS_AUTO_START,
							  on_appeared, on_vanished, link, NULL);
}

/* GIO's shared connection would end the program when the bus goes. */
static gboolean connect_to_bus(void *userdata)
{
	g_autofree char *address = g_dbus_address_get_for_bus_sync(G_BUS_TYPE_SYSTEM, NULL, NULL);

	g_dbus_connection_new_for_address(address,
					  G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
						  G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
					  NULL, NULL, on_connected, userdata);
	return G_SOURCE_REMOVE;
}

void link_start(struct link *link)
{
	*link = (struct link){ .loading = g_cancellable_new() };
	g_hook_list_init(&link->watchers, sizeof(GHook));
	connect_to_bus(link);
}

static void on_sensor_tried(GObject *proxy, GAsyncResult *result, void *userdata)
{
	struct link *link = userdata;
	g_autoptr(GError) error = NULL;
	g_autofree char *name = NULL;

	if (!paneld_backlight_call_query_ambient_finish(PANELD_BACKLIGHT(proxy), result, &error))
		name = g_dbus_error_get_remote_error(error);
	g_free(g_steal_pointer(&link->no_sensor));
	if (g_strcmp0(name, BUS_ERROR_NO_DEVICE) == 0 && g_dbus_error_strip_remote_error(error))
		link->no_sensor = g_strdup(error->message);
	link_changed(link);
}

/* Reading makes the daemon look at the device. What it finds comes back as a signal. */
static void read_again(void *proxy)
{
	g_dbus_proxy_call(proxy, "org.freedesktop.DBus.Properties.GetAll",
			  g_variant_new("(s)", g_dbus_proxy_get_interface_name(proxy)),
			  G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL, NULL);
}

void link_look(struct link *link)
{
	if (link->state != LINK_READY)
		return;
	read_again(link->backlight);
	read_again(link->features);
	paneld_backlight_call_query_ambient(link->backlight, G_DBUS_CALL_FLAGS_NONE, -1, NULL,
					    on_sensor_tried, link);
	paneld_refresh_call_query(link->refresh, G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL, NULL);
}
