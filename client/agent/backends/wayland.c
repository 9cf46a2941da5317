/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/wayland.h"

#include <errno.h>
#include <sys/socket.h>

#include "lib/common/log.h"
#include "lib/common/text.h"

pid_t socket_peer(int fd)
{
	struct ucred peer;
	socklen_t size = sizeof(peer);

	return getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0 ? 0 : peer.pid;
}

static int dispatch(const void *implementation, void *proxy, uint32_t opcode,
		    const struct wl_message *message, union wl_argument *args)
{
	struct wayland *wayland = (struct wayland *)implementation;
	const struct wayland_handler *handler = wayland->protocol->handlers;

	while (handler->interface && !streq(handler->interface->name, wl_proxy_get_class(proxy)))
		handler++;
	wayland->unsettled = true;
	if (handler->interface)
		handler->handle(wayland, wl_proxy_get_user_data(proxy), message->name, args);
	return 0;
}

void *wayland_listen(struct wayland *wayland, void *proxy)
{
	if (proxy)
		wl_proxy_add_dispatcher(proxy, dispatch, wayland, NULL);
	else
		desktop_lost(wayland->desktop);
	return proxy;
}

void *wayland_bind(struct wayland *wayland, uint32_t name, const struct wl_interface *interface,
		   uint32_t offered)
{
	uint32_t known = interface->version;

	return wl_registry_bind(wayland->registry, name, interface,
				offered < known ? offered : known);
}

/* Ties a proxy to the output or mode that was just allocated for it. */
static bool adopt(struct wayland *wayland, void *proxy, void *data)
{
	if (!data) {
		if (proxy)
			wl_proxy_destroy(proxy);
		desktop_lost(wayland->desktop);
		return false;
	}
	wl_proxy_add_dispatcher(proxy, dispatch, wayland, data);
	return true;
}

struct output *wayland_add_output(struct wayland *wayland, void *proxy)
{
	struct output *output = proxy ? output_new(&wayland->desktop->outputs) : NULL;

	if (adopt(wayland, proxy, output))
		output->handle = proxy;
	return output;
}

static void remove_output(struct wayland *wayland, struct output *output)
{
	struct mode *mode;

	wl_list_for_each (mode, &output->modes, link)
		wayland->protocol->release_mode(mode->handle);
	wayland->protocol->release_output(output->handle);
	output_free(output);
}

void wayland_on_output(struct wayland *wayland, void *data, const char *event,
		       const union wl_argument *args)
{
	struct output *output = data;
	struct mode *mode;

	if (streq(event, "name")) {
		TEXT_SET(output->name, "%s", args[0].s ? args[0].s : "");
	} else if (streq(event, "enabled")) {
		output->enabled = args[0].i != 0;
	} else if (streq(event, "mode")) {
		mode = args[0].o ? mode_new(output) : NULL;
		if (adopt(wayland, args[0].o, mode))
			mode->handle = args[0].o;
	} else if (streq(event, "current_mode")) {
		output->current = NULL;
		wl_list_for_each (mode, &output->modes, link)
			if (mode->handle == args[0].o)
				output->current = mode;
	} else if (streq(event, "finished") || streq(event, "removed")) {
		remove_output(wayland, output);
	}
}

void wayland_on_mode(struct wayland *wayland, void *data, const char *event,
		     const union wl_argument *args)
{
	struct mode *mode = data;

	if (streq(event, "size")) {
		mode->width = args[0].i;
		mode->height = args[1].i;
	} else if (streq(event, "refresh")) {
		mode->millihertz = args[0].i > 0 ? args[0].i : 0;
	} else if (streq(event, "finished") || streq(event, "removed")) {
		wayland->protocol->release_mode(mode->handle);
		mode_free(mode);
	}
}

static void on_global(void *data, struct wl_registry *registry, uint32_t name,
		      const char *interface, uint32_t version)
{
	struct wayland *wayland = data;

	wayland->unsettled = true;
	wayland->protocol->global(wayland, name, interface, version);
}

static void on_global_remove(void *data, struct wl_registry *registry, uint32_t name)
{
	struct wayland *wayland = data;
	struct output *output, *next;

	wayland->unsettled = true;
	wl_list_for_each_safe (output, next, &wayland->desktop->outputs, link)
		if (output->id != 0 && output->id == name)
			remove_output(wayland, output);
}

static const struct wl_registry_listener registry_listener = { on_global, on_global_remove };

static void on_round_trip(void *data, struct wl_callback *callback, uint32_t serial)
{
	struct wayland *wayland = data;

	wl_callback_destroy(TAKE_PTR(wayland->round_trip));
	if (!wayland->unsettled)
		wayland->settled(wayland);
}

static const struct wl_callback_listener round_trip_listener = { on_round_trip };

/*
 * A quiet round trip marks the end of a change. The protocols' own "done" cannot: KWin's is for
 * one output, and Hyprland sends none after a mode that it applies late.
 */
static void start_round_trip(struct wayland *wayland)
{
	wayland->unsettled = false;
	wayland->round_trip = wl_display_sync(wayland->display);
	if (wayland->round_trip)
		wl_callback_add_listener(wayland->round_trip, &round_trip_listener, wayland);
	else
		desktop_lost(wayland->desktop);
}

static int on_prepare(sd_event_source *source, void *userdata)
{
	struct wayland *wayland = userdata;
	bool is_full;

	if (wayland->unsettled && !wayland->round_trip)
		start_round_trip(wayland);
	/* Any other failure shows when reading, after the error that the compositor sent. */
	is_full = wl_display_flush(wayland->display) < 0 && errno == EAGAIN;
	return sd_event_source_set_io_events(source, is_full ? EPOLLIN | EPOLLOUT : EPOLLIN);
}

static int on_io(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	struct wayland *wayland = userdata;

	if ((wl_display_prepare_read(wayland->display) == 0 &&
	     wl_display_read_events(wayland->display) < 0) ||
	    wl_display_dispatch_pending(wayland->display) < 0) {
		log_message(LOG_DEBUG, -errno, "the Wayland connection has ended");
		desktop_lost(wayland->desktop);
		return sd_event_source_set_enabled(source, SD_EVENT_OFF);
	}
	return 0;
}

int wayland_open(struct wayland *wayland, struct desktop *desktop,
		 const struct wayland_protocol *protocol, void (*settled)(struct wayland *))
{
	const char *name = getenv("WAYLAND_DISPLAY");
	int fd, r;

	*wayland = (struct wayland){
		.desktop = desktop, .protocol = protocol, .settled = settled, .unsettled = true
	};
	/* libwayland would try wayland-0, which may be another session's. */
	if (!name || !*name)
		return -ENXIO;
	wayland->display = wl_display_connect(name);
	if (!wayland->display)
		return errno > 0 ? -errno : -ECONNREFUSED;
	wayland->registry = wl_display_get_registry(wayland->display);
	if (!wayland->registry)
		return -ENOMEM;
	wl_registry_add_listener(wayland->registry, &registry_listener, wayland);

	fd = wl_display_get_fd(wayland->display);
	desktop->pid = socket_peer(fd);
	r = io_watch_new(&wayland->source, fd, EPOLLIN, on_io, wayland);
	return r < 0 ? r : sd_event_source_set_prepare(wayland->source, on_prepare);
}

void wayland_close(struct wayland *wayland)
{
	struct output *output, *next;

	wl_list_for_each_safe (output, next, &wayland->desktop->outputs, link)
		remove_output(wayland, output);
	sd_event_source_disable_unref(wayland->source);
	if (wayland->round_trip)
		wl_callback_destroy(wayland->round_trip);
	if (wayland->registry)
		wl_registry_destroy(wayland->registry);
	if (wayland->display)
		wl_display_disconnect(wayland->display);
}
