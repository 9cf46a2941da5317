/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/x11.h"

#include <errno.h>
#include <sys/socket.h>
#include <wayland-client-core.h>

#include "client/agent/backends/randr.h"
#include "client/agent/desktop.h"
#include "lib/common/hash.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

struct x11 {
	int socket; /* to the thread in randr.c */
	sd_event_source *source;
	uint32_t request;	 /* the number of the latest */
	uint64_t enabled;	 /* a hash of which outputs are on */
	struct randr_news state; /* the handles of the modes point into it */
};

static void clear_outputs(struct desktop *desktop)
{
	struct output *output, *next;

	wl_list_for_each_safe (output, next, &desktop->outputs, link)
		output_free(output);
}

/* A portable monitor can be made of the same panel as the laptop's own. */
static bool has_unique_edid(const struct randr_news *state, const struct randr_output *output)
{
	unsigned count = 0;

	for (size_t i = 0; i < state->n_outputs; i++)
		count += memcmp(state->outputs[i].identity, output->identity, EDID_IDENTITY_SIZE) ==
			 0;
	return count == 1;
}

static int add_output(struct desktop *desktop, struct randr_output *described)
{
	struct output *output = output_new(&desktop->outputs);
	struct x11 *x11 = desktop->state;

	if (!output)
		return -ENOMEM;
	output->id = described->id;
	output->enabled = described->current != 0;
	output->sync_obstacle = X11_SYNC_OBSTACLE;
	TEXT_SET(output->name, "%s", described->name);
	if (has_unique_edid(&x11->state, described))
		connectors_find_panel(described->identity, output->name);

	for (size_t i = 0; i < described->n_modes; i++) {
		struct mode *mode = mode_new(output);

		if (!mode)
			return -ENOMEM;
		mode->handle = &described->modes[i];
		mode->width = described->width;
		mode->height = described->height;
		mode->millihertz = described->modes[i].millihertz;
		if (described->modes[i].id == described->current)
			output->current = mode;
	}
	return 0;
}

static void take_outputs(struct desktop *desktop, const struct randr_news *news)
{
	struct x11 *x11 = desktop->state;
	uint64_t were_enabled = TAKE(x11->enabled, HASH_START);

	clear_outputs(desktop);
	x11->state = *news;
	desktop->pid = news->server;
	for (size_t i = 0; i < news->n_outputs; i++) {
		if (add_output(desktop, &x11->state.outputs[i]) < 0) {
			desktop_lost(desktop);
			return;
		}
		if (news->outputs[i].current != 0)
			x11->enabled = hash_number(x11->enabled, news->outputs[i].id);
	}

	/*
	 * X does not say who made a change. A program that switches monitors on or off, for the lid
	 * or a dock, gives each its stored or preferred mode, and that is no choice of a rate.
	 */
	if (desktop->found && x11->enabled != were_enabled)
		desktop_fell_back(desktop);
	else
		desktop_changed(desktop);
}

static void take_answer(struct desktop *desktop, const struct randr_news *news)
{
	if (news->kind == RANDR_ACCEPTED)
		desktop_answered(desktop, ANSWER_ACCEPTED, "");
	else if (news->kind == RANDR_OUTDATED)
		desktop_answered(desktop, ANSWER_OUTDATED, "");
	else if (news->kind == RANDR_CLONED)
		desktop_answered(desktop, ANSWER_REFUSED,
				 "it shares its CRTC with another monitor, which would change too");
	else
		desktop_answered(desktop, ANSWER_REFUSED, "the X server could not set the mode");
}

static int on_news(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	struct desktop *desktop = userdata;
	struct x11 *x11 = desktop->state;
	struct randr_news news;

	if (recv(fd, &news, sizeof(news), MSG_DONTWAIT) != sizeof(news)) {
		source_stop(source);
		desktop_lost(desktop);
	} else if (news.kind == RANDR_OUTPUTS) {
		take_outputs(desktop, &news);
	} else if (news.request == x11->request) {
		take_answer(desktop, &news);
	}
	return 0;
}

static int set_mode(struct desktop *desktop, const struct mode *mode, struct error *error)
{
	const struct randr_mode *described = mode->handle;
	struct x11 *x11 = desktop->state;
	struct randr_request request = { ++x11->request, mode->output->id, described->id };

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

	clear_outputs(desktop);
	sd_event_source_disable_unref(x11->source);
	closep(&x11->socket);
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
