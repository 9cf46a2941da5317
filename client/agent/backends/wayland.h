/* SPDX-License-Identifier: MIT */
#pragma once

#include <wayland-client.h>

#include "client/agent/desktop.h"

/*
 * A Wayland connection on the event loop, and what the wlr and KWin protocols have in common.
 * The handle of an output or mode is its proxy.
 */
struct wayland;

/*
 * These protocols have dozens of events of which few matter, so a handler picks its events by
 * name. data is the output or mode that the object stands for, if any.
 */
struct wayland_handler {
	const struct wl_interface *interface;
	void (*handle)(struct wayland *wayland, void *data, const char *event,
		       const union wl_argument *args);
};

struct wayland_protocol {
	void (*global)(struct wayland *wayland, uint32_t name, const char *interface,
		       uint32_t version);
	const struct wayland_handler *handlers; /* ends with an empty one */
	void (*release_output)(void *proxy);
	void (*release_mode)(void *proxy);
};

struct wayland {
	struct desktop *desktop;
	const struct wayland_protocol *protocol;
	/* Follows every run of events, once the compositor has no more to send. */
	void (*settled)(struct wayland *wayland);

	struct wl_display *display;
	struct wl_registry *registry;
	sd_event_source *source;
	struct wl_callback *round_trip;
	bool unsettled;
};

int wayland_open(struct wayland *wayland, struct desktop *desktop,
		 const struct wayland_protocol *protocol, void (*settled)(struct wayland *));
void wayland_close(struct wayland *wayland);

/* Binds the offered version, or that of interface if it is lower. */
void *wayland_bind(struct wayland *wayland, uint32_t name, const struct wl_interface *interface,
		   uint32_t offered);

/* Sends the events of proxy to its handler, and returns it. NULL loses the desktop. */
void *wayland_listen(struct wayland *wayland, void *proxy);

/* An output that is a global has that name as its id, and goes with it. */
struct output *wayland_add_output(struct wayland *wayland, void *proxy);

/* Handlers for the events that both protocols share. */
void wayland_on_output(struct wayland *wayland, void *data, const char *event,
		       const union wl_argument *args);
void wayland_on_mode(struct wayland *wayland, void *data, const char *event,
		     const union wl_argument *args);

/* The process that listens on a connected Unix socket, or 0. */
pid_t socket_peer(int fd);
