/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/randr.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <sys/socket.h>
#include <xcb/randr.h>

#include "client/agent/backends/wayland.h"
#include "client/agent/connectors.h"
#include "lib/common/text.h"

struct randr {
	char display[32];
	int socket;
	xcb_connection_t *connection;
	xcb_window_t root;
	xcb_atom_t edid;
};

typedef xcb_randr_get_screen_resources_current_reply_t resources_t;

/* Sends a request and waits for its reply, which is to be freed. NULL after any error. */
#define ASK(randr, request, ...)                                                                   \
	request##_reply((randr)->connection, request((randr)->connection, __VA_ARGS__), NULL)

/* Unlike GetScreenResources, this does not probe the monitors, which can make them flicker. */
static resources_t *get_resources(const struct randr *randr)
{
	return ASK(randr, xcb_randr_get_screen_resources_current, randr->root);
}

static const xcb_randr_mode_info_t *find_mode(const resources_t *resources, xcb_randr_mode_t id)
{
	const xcb_randr_mode_info_t *modes =
		xcb_randr_get_screen_resources_current_modes(resources);

	for (size_t i = 0; i < resources->num_modes; i++)
		if (modes[i].id == id)
			return &modes[i];
	return NULL;
}

static bool have_same_size(const xcb_randr_mode_info_t *a, const xcb_randr_mode_info_t *b)
{
	return a && b && a->width == b->width && a->height == b->height;
}

static uint32_t millihertz_of(const xcb_randr_mode_info_t *mode)
{
	uint64_t pixels = (uint64_t)mode->htotal * mode->vtotal;
	uint64_t clock = mode->dot_clock * UINT64_C(1000);

	if (mode->mode_flags & XCB_RANDR_MODE_FLAG_DOUBLE_SCAN)
		pixels *= 2;
	if (mode->mode_flags & XCB_RANDR_MODE_FLAG_INTERLACE)
		clock *= 2;
	return pixels > 0 ? MIN((clock + pixels / 2) / pixels, UINT32_MAX) : 0;
}

/* The start of the output's EDID, or zeros if it has none. To be freed. */
static uint8_t *read_identity(const struct randr *randr, xcb_randr_output_t output)
{
	const uint32_t words = (EDID_IDENTITY_SIZE + 3) / 4;
	uint8_t *identity = calloc(1, EDID_IDENTITY_SIZE);
	AUTO_FREE xcb_randr_get_output_property_reply_t *edid =
		ASK(randr, xcb_randr_get_output_property, output, randr->edid, XCB_ATOM_ANY, 0,
		    words, false, false);

	if (identity && edid &&
	    xcb_randr_get_output_property_data_length(edid) >= EDID_IDENTITY_SIZE)
		memcpy(identity, xcb_randr_get_output_property_data(edid), EDID_IDENTITY_SIZE);
	return identity;
}

static struct mode *add_mode(struct output *output, const xcb_randr_mode_info_t *info)
{
	struct mode *mode = info ? mode_new(output) : NULL;

	if (mode) {
		mode->id = info->id;
		mode->width = info->width;
		mode->height = info->height;
		mode->millihertz = millihertz_of(info);
	}
	return mode;
}

static void read_modes(const struct randr *randr, const resources_t *resources,
		       const xcb_randr_get_output_info_reply_t *info, struct output *output)
{
	AUTO_FREE xcb_randr_get_crtc_info_reply_t *crtc =
		ASK(randr, xcb_randr_get_crtc_info, info->crtc, resources->config_timestamp);

	/* The present mode comes first, so that it wins against another of the same rate. */
	output->current = add_mode(output, crtc ? find_mode(resources, crtc->mode) : NULL);
	output->enabled = output->current;
	for (size_t i = 0; i < info->num_modes; i++)
		add_mode(output, find_mode(resources, xcb_randr_get_output_info_modes(info)[i]));
}

static bool read_output(const struct randr *randr, const resources_t *resources,
			xcb_randr_output_t id, struct wl_list *outputs)
{
	AUTO_FREE xcb_randr_get_output_info_reply_t *info =
		ASK(randr, xcb_randr_get_output_info, id, resources->config_timestamp);
	struct output *output;

	/* An unplugged monitor counts until the desktop has switched it off. */
	if (!info ||
	    (info->connection == XCB_RANDR_CONNECTION_DISCONNECTED && info->crtc == XCB_NONE))
		return true;
	output = output_new(outputs);
	if (!output)
		return false;
	output->id = id;
	output->handle = read_identity(randr, id);
	TEXT_SET(output->name, "%.*s", xcb_randr_get_output_info_name_length(info),
		 (const char *)xcb_randr_get_output_info_name(info));
	if (info->crtc != XCB_NONE)
		read_modes(randr, resources, info, output);
	/* Xwayland before 23.1 can be told only by the names of its outputs. */
	return output->handle && !text_after(output->name, "XWAYLAND");
}

static bool read_outputs(const struct randr *randr, struct wl_list *outputs)
{
	AUTO_FREE resources_t *resources = get_resources(randr);

	outputs_clear(outputs);
	for (size_t i = 0; resources && i < resources->num_outputs; i++)
		if (!read_output(randr, resources,
				 xcb_randr_get_screen_resources_current_outputs(resources)[i],
				 outputs))
			return false;
	return resources && !xcb_connection_has_error(randr->connection);
}

/* Every event that we have asked for means the same: something changed. */
static bool take_events(const struct randr *randr)
{
	xcb_generic_event_t *event;
	bool any = false;

	while ((event = xcb_poll_for_event(randr->connection))) {
		free(event);
		any = true;
	}
	return any;
}

static void free_outputs(struct wl_list *outputs)
{
	if (outputs)
		outputs_clear(outputs);
	free(outputs);
}

static bool send_news(const struct randr *randr, const struct randr_news *news)
{
	return send(randr->socket, news, sizeof(*news), MSG_NOSIGNAL) > 0;
}

/* Reading takes several requests, so start again if something changed between them. */
static bool send_outputs(const struct randr *randr)
{
	struct randr_news news = {
		.outputs = malloc(sizeof(*news.outputs)),
		.server = socket_peer(xcb_get_file_descriptor(randr->connection)),
	};
	bool is_read;

	if (!news.outputs)
		return false;
	wl_list_init(news.outputs);
	do
		is_read = read_outputs(randr, news.outputs);
	while (is_read && take_events(randr));
	if (is_read && send_news(randr, &news))
		return true;
	free_outputs(news.outputs);
	return false;
}

/* The request repeats the CRTC's position and rotation. The server keeps its scaling. */
static enum answer set_mode(const struct randr *randr, const struct randr_request *request,
			    const char **reason)
{
	AUTO_FREE resources_t *resources = get_resources(randr);
	AUTO_FREE xcb_randr_get_output_info_reply_t *output = NULL;
	AUTO_FREE xcb_randr_get_crtc_info_reply_t *crtc = NULL;
	AUTO_FREE xcb_randr_set_crtc_config_reply_t *reply = NULL;

	if (resources)
		output = ASK(randr, xcb_randr_get_output_info, request->output,
			     resources->config_timestamp);
	if (output && output->crtc != XCB_NONE)
		crtc = ASK(randr, xcb_randr_get_crtc_info, output->crtc,
			   resources->config_timestamp);
	if (!crtc ||
	    !have_same_size(find_mode(resources, crtc->mode), find_mode(resources, request->mode)))
		return ANSWER_OUTDATED;
	if (crtc->num_outputs > 1) {
		*reason = "it shares its CRTC with another monitor, which would change too";
		return ANSWER_REFUSED;
	}

	reply = ASK(randr, xcb_randr_set_crtc_config, output->crtc, XCB_CURRENT_TIME,
		    resources->config_timestamp, crtc->x, crtc->y, request->mode, crtc->rotation, 1,
		    &request->output);
	if (!reply || reply->status == XCB_RANDR_SET_CONFIG_FAILED)
		return ANSWER_REFUSED;
	return reply->status == XCB_RANDR_SET_CONFIG_SUCCESS ? ANSWER_ACCEPTED : ANSWER_OUTDATED;
}

static bool serve_request(const struct randr *randr)
{
	struct randr_news news = { .reason = "the X server could not set the mode" };
	struct randr_request request;

	if (recv(randr->socket, &request, sizeof(request), 0) != sizeof(request))
		return false;
	news.request = request.number;
	news.answer = set_mode(randr, &request, &news.reason);
	return !xcb_connection_has_error(randr->connection) && send_news(randr, &news) &&
	       send_outputs(randr);
}

static bool serve_once(const struct randr *randr)
{
	struct pollfd fds[] = {
		{ .fd = randr->socket, .events = POLLIN },
		{ .fd = xcb_get_file_descriptor(randr->connection), .events = POLLIN },
	};

	if (poll(fds, ARRAY_SIZE(fds), -1) < 0)
		return errno == EINTR;
	if (take_events(randr) && !send_outputs(randr))
		return false;
	if (xcb_connection_has_error(randr->connection))
		return false;
	return fds[0].revents == 0 || serve_request(randr);
}

static bool has_extension(const struct randr *randr, const char *name)
{
	AUTO_FREE xcb_query_extension_reply_t *reply =
		ASK(randr, xcb_query_extension, strlen(name), name);

	return reply && reply->present;
}

/* GetScreenResourcesCurrent came with RandR 1.3. Xwayland only pretends to change modes. */
static bool is_usable(const struct randr *randr)
{
	AUTO_FREE xcb_randr_query_version_reply_t *version = NULL;

	if (has_extension(randr, "RANDR") && !has_extension(randr, "XWAYLAND"))
		version = ASK(randr, xcb_randr_query_version, 1, 3);
	return version && (version->major_version > 1 || version->minor_version >= 3);
}

static bool connect_server(struct randr *randr)
{
	AUTO_FREE xcb_intern_atom_reply_t *edid = NULL;
	xcb_screen_iterator_t screens;
	int screen = 0;

	randr->connection = xcb_connect(randr->display, &screen);
	if (xcb_connection_has_error(randr->connection) || !is_usable(randr))
		return false;
	screens = xcb_setup_roots_iterator(xcb_get_setup(randr->connection));
	while (screen-- > 0)
		xcb_screen_next(&screens);
	randr->root = screens.data->root;

	edid = ASK(randr, xcb_intern_atom, false, strlen("EDID"), "EDID");
	if (!edid)
		return false;
	randr->edid = edid->atom;
	xcb_randr_select_input(randr->connection, randr->root,
			       XCB_RANDR_NOTIFY_MASK_CRTC_CHANGE |
				       XCB_RANDR_NOTIFY_MASK_OUTPUT_CHANGE);
	return true;
}

static void *run(void *userdata)
{
	AUTO_FREE struct randr *randr = userdata;
	bool is_serving = connect_server(randr) && send_outputs(randr);

	while (is_serving)
		is_serving = serve_once(randr);
	xcb_disconnect(randr->connection);
	close(randr->socket);
	return NULL;
}

int randr_start(const char *display)
{
	struct randr *randr;
	pthread_t thread;
	int ends[2], r;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
		return -errno;
	randr = calloc(1, sizeof(*randr));
	if (randr) {
		/* Without the protocol, libxcb would go on to try TCP. */
		TEXT_SET(randr->display, "unix/%s", display);
		randr->socket = ends[1];
	}
	r = randr ? -pthread_create(&thread, NULL, run, randr) : -ENOMEM;
	if (r < 0) {
		free(randr);
		close(ends[0]);
		close(ends[1]);
		return r;
	}
	pthread_detach(thread);
	return ends[0];
}

void randr_stop(int socket)
{
	struct randr_news news;

	/* From here on the thread cannot send, and frees its outputs itself. */
	shutdown(socket, SHUT_RDWR);
	while (recv(socket, &news, sizeof(news), MSG_DONTWAIT) > 0)
		free_outputs(news.outputs);
	close(socket);
}
