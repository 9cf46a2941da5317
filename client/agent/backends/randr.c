/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/randr.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <sys/socket.h>
#include <xcb/randr.h>

#include "client/agent/backends/wayland.h"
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

static void read_identity(const struct randr *randr, struct randr_output *output)
{
	const uint32_t words = (EDID_IDENTITY_SIZE + 3) / 4;
	AUTO_FREE xcb_randr_get_output_property_reply_t *edid =
		ASK(randr, xcb_randr_get_output_property, output->id, randr->edid, XCB_ATOM_ANY, 0,
		    words, false, false);

	if (edid && xcb_randr_get_output_property_data_length(edid) >= EDID_IDENTITY_SIZE)
		memcpy(output->identity, xcb_randr_get_output_property_data(edid),
		       EDID_IDENTITY_SIZE);
}

static void add_mode(struct randr_output *output, const xcb_randr_mode_info_t *mode)
{
	if (output->n_modes < RANDR_MODES_MAX)
		output->modes[output->n_modes++] =
			(struct randr_mode){ mode->id, millihertz_of(mode) };
}

static void read_modes(const struct randr *randr, const resources_t *resources,
		       const xcb_randr_get_output_info_reply_t *info, struct randr_output *output)
{
	AUTO_FREE xcb_randr_get_crtc_info_reply_t *crtc =
		ASK(randr, xcb_randr_get_crtc_info, info->crtc, resources->config_timestamp);
	const xcb_randr_mode_info_t *current = crtc ? find_mode(resources, crtc->mode) : NULL;
	const xcb_randr_mode_t *ids = xcb_randr_get_output_info_modes(info);

	if (!current)
		return;
	output->current = current->id;
	output->width = current->width;
	output->height = current->height;
	/* First, so that it is never cut off and wins against another mode of the same rate. */
	add_mode(output, current);
	for (size_t i = 0; i < info->num_modes; i++) {
		const xcb_randr_mode_info_t *mode = find_mode(resources, ids[i]);

		if (mode != current && have_same_size(mode, current))
			add_mode(output, mode);
	}
}

static void read_output(const struct randr *randr, const resources_t *resources,
			xcb_randr_output_t id, struct randr_news *news)
{
	AUTO_FREE xcb_randr_get_output_info_reply_t *info =
		ASK(randr, xcb_randr_get_output_info, id, resources->config_timestamp);
	struct randr_output *output;

	/* An unplugged monitor counts until the desktop has switched it off. */
	if (!info ||
	    (info->connection == XCB_RANDR_CONNECTION_DISCONNECTED && info->crtc == XCB_NONE))
		return;
	output = &news->outputs[news->n_outputs++];
	output->id = id;
	TEXT_SET(output->name, "%.*s", xcb_randr_get_output_info_name_length(info),
		 (const char *)xcb_randr_get_output_info_name(info));
	read_identity(randr, output);
	if (info->crtc != XCB_NONE)
		read_modes(randr, resources, info, output);
}

static bool read_outputs(const struct randr *randr, struct randr_news *news)
{
	AUTO_FREE resources_t *resources = get_resources(randr);

	*news = (struct randr_news){
		.kind = RANDR_OUTPUTS,
		.server = socket_peer(xcb_get_file_descriptor(randr->connection)),
	};
	if (!resources)
		return false;
	for (size_t i = 0; i < resources->num_outputs && news->n_outputs < RANDR_OUTPUTS_MAX; i++)
		read_output(randr, resources,
			    xcb_randr_get_screen_resources_current_outputs(resources)[i], news);
	/* Xwayland before 23.1 can be told only by the names of its outputs. */
	return !xcb_connection_has_error(randr->connection) &&
	       !text_after(news->outputs[0].name, "XWAYLAND");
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

static bool send_news(const struct randr *randr, const struct randr_news *news)
{
	return send(randr->socket, news, sizeof(*news), MSG_NOSIGNAL) > 0;
}

/* Reading takes several requests, so start again if something changed between them. */
static bool send_outputs(const struct randr *randr)
{
	struct randr_news news;

	do {
		if (!read_outputs(randr, &news))
			return false;
	} while (take_events(randr));
	return send_news(randr, &news);
}

/* The request repeats the CRTC's position and rotation. The server keeps its scaling. */
static int set_mode(const struct randr *randr, const struct randr_request *request)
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
		return RANDR_OUTDATED;
	if (crtc->num_outputs > 1)
		return RANDR_CLONED;

	reply = ASK(randr, xcb_randr_set_crtc_config, output->crtc, XCB_CURRENT_TIME,
		    resources->config_timestamp, crtc->x, crtc->y, request->mode, crtc->rotation, 1,
		    &request->output);
	if (!reply || reply->status == XCB_RANDR_SET_CONFIG_FAILED)
		return RANDR_REFUSED;
	return reply->status == XCB_RANDR_SET_CONFIG_SUCCESS ? RANDR_ACCEPTED : RANDR_OUTDATED;
}

static bool serve_request(const struct randr *randr)
{
	struct randr_news answer = { 0 };
	struct randr_request request;

	if (recv(randr->socket, &request, sizeof(request), 0) != sizeof(request))
		return false;
	answer.request = request.number;
	answer.kind = set_mode(randr, &request);
	return !xcb_connection_has_error(randr->connection) && send_news(randr, &answer) &&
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
