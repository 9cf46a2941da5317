/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/x11.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <wayland-client-core.h>

#include "client/agent/backends/randr.h"
#include "client/agent/connectors.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

struct x11 {
	int socket; /* to the thread in randr.c */
	sd_event_source *source;
	uint32_t request; /* the number of the request whose answer is awaited */
};

/* A portable monitor can be made of the same panel as the laptop's own. */
static bool has_unique_edid(const struct wl_list *outputs, const struct output *output)
{
	const struct output *other;

	wl_list_for_each (other, outputs, link)
		if (other != output &&
		    memcmp(other->handle, output->handle, EDID_IDENTITY_SIZE) == 0)
			return false;
	return true;
}

/* The driver may have given the kernel's name for the panel to another monitor. */
static void use_kernels_name(const struct wl_list *outputs, struct output *output)
{
	char name[OUTPUT_NAME_MAX] = "";
	struct output *namesake;

	connectors_find_panel(output->handle, name);
	if (!name[0])
		return;
	namesake = output_find(outputs, name);
	if (namesake)
		namesake->name[0] = '\0';
	TEXT_SET(output->name, "%s", name);
}

static void take_outputs(struct desktop *desktop, const struct randr_news *news)
{
	uint64_t earlier_arrangement = outputs_arrangement(&desktop->outputs);
	struct output *output;

	outputs_clear(&desktop->outputs);
	wl_list_insert_list(&desktop->outputs, news->outputs);
	free(news->outputs);
	desktop->pid = news->server;
	wl_list_for_each (output, &desktop->outputs, link) {
		output->sync_obstacle = X11_SYNC_OBSTACLE;
		if (has_unique_edid(&desktop->outputs, output))
			use_kernels_name(&desktop->outputs, output);
	}

	/*
	 * X does not say who made a change. A program that rearranges the monitors, for the lid or
	 * a dock, gives each its stored or preferred mode, and that is no choice of a rate.
	 */
	if (outputs_arrangement(&desktop->outputs) != earlier_arrangement)
		desktop_fell_back(desktop);
	else
		desktop_changed(desktop);
}

static int on_news(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	struct desktop *desktop = userdata;
	struct x11 *x11 = desktop->state;
	struct randr_news news;

	if (recv(fd, &news, sizeof(news), MSG_DONTWAIT) != sizeof(news)) {
		(void)sd_event_source_set_enabled(source, SD_EVENT_OFF);
		desktop_lost(desktop);
	} else if (news.outputs) {
		take_outputs(desktop, &news);
	} else if (news.request == x11->request) {
		desktop_answered(desktop, news.answer, news.reason);
	}
	return 0;
}

static int set_mode(struct desktop *desktop, const struct mode *mode, struct error *error)
{
	struct x11 *x11 = desktop->state;
	struct randr_request request = { ++x11->request, mode->output->id, mode->id };

	if (send(x11->socket, &request, sizeof(request), MSG_DONTWAIT | MSG_NOSIGNAL) < 0)
		return error_set_errno(error, -errno, "cannot ask the X server");
	return 0;
}

/* Even "off" is refused, because the driver's option may have switched sync on. */
static int set_sync(struct desktop *desktop, const struct output *output, enum sync_mode sync,
		    struct error *error)
{
	return error_set(error, -EOPNOTSUPP, X11_SYNC_OBSTACLE);
}

static void abandon(struct desktop *desktop)
{
	struct x11 *x11 = desktop->state;

	x11->request++;
}

/* The variable alone proves nothing: the user's service manager keeps it from earlier logins. */
static bool is_wayland_session(void)
{
	const char *name = getenv("WAYLAND_DISPLAY");
	struct wl_display *display = name && *name ? wl_display_connect(name) : NULL;

	if (!display)
		return false;
	wl_display_disconnect(display);
	return true;
}

static int open_backend(struct desktop *desktop)
{
	const char *display = getenv("DISPLAY");
	struct x11 *x11 = desktop->state;

	x11->socket = -1;
	/*
	 * A display with a host name shows another machine's panel. Under Wayland, merely
	 * connecting to DISPLAY can make the compositor start Xwayland.
	 */
	if (!display || display[0] != ':' || is_wayland_session())
		return -ENXIO;
	x11->socket = randr_start(display);
	if (x11->socket < 0)
		return x11->socket;
	return io_watch_new(&x11->source, x11->socket, EPOLLIN, on_news, desktop);
}

static void close_backend(struct desktop *desktop)
{
	struct x11 *x11 = desktop->state;

	outputs_clear(&desktop->outputs);
	sd_event_source_disable_unref(x11->source);
	if (x11->socket >= 0)
		randr_stop(x11->socket);
}

const struct backend x11_backend = {
	.name = "x11",
	.state_size = sizeof(struct x11),
	.open = open_backend,
	.close = close_backend,
	.set_mode = set_mode,
	.set_sync = set_sync,
	.abandon = abandon,
};
