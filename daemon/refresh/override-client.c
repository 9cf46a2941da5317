/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/override-client.h"

#include <errno.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "daemon/loop.h"
#include "lib/common/text.h"
#include "lib/files/override-protocol.h"

struct override_client {
	int fd;
	sd_event_source *source;
	struct request *request;
	override_progress progress;
	void *userdata;
	char buffer[OVERRIDE_LINE_MAX + 1];
	size_t used;
};
DEFINE_CLEANUP(struct override_client *, override_client_free)

static int take_error(struct override_client *client, const char *text)
{
	char *message;
	long code = strtol(text, &message, 10);

	return error_set(&client->request->error, code > 0 && code < 4096 ? (int)-code : -EPROTO,
			 "%s", text_trim(message));
}

static int take_line(struct override_client *client, char *line)
{
	char *text = strchrnul(line, ' ');

	if (*text)
		*text++ = '\0';
	text_sanitize(text);
	if (streq(line, OVERRIDE_REPLY_DONE))
		return 0;
	if (streq(line, OVERRIDE_REPLY_ERROR))
		return take_error(client, text);
	if (streq(line, OVERRIDE_REPLY_NOTE))
		strlist_add(&client->request->notes, "%s", text);
	else if (streq(line, OVERRIDE_REPLY_PROGRESS))
		client->progress(text, client->userdata);
	return REQUEST_PENDING;
}

static int receive(struct override_client *client)
{
	ssize_t size =
		read(client->fd, client->buffer + client->used, OVERRIDE_LINE_MAX - client->used);
	int r = REQUEST_PENDING;
	char *end;

	if (size < 0 && (errno == EAGAIN || errno == EINTR))
		return REQUEST_PENDING;
	if (size <= 0)
		return error_set(&client->request->error, -EPIPE,
				 "paneld-override ended without an answer; "
				 "see journalctl -u 'paneld-override@*'");

	client->used += (size_t)size;
	while (r == REQUEST_PENDING && (end = memchr(client->buffer, '\n', client->used))) {
		*end++ = '\0';
		r = take_line(client, client->buffer);
		client->used -= (size_t)(end - client->buffer);
		memmove(client->buffer, end, client->used);
	}
	return r;
}

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	struct override_client *client = userdata;
	int r = receive(client);

	if (r != REQUEST_PENDING)
		client->request->finish(client->request, r);
	return 0;
}

static int connect_and_send(struct override_client *client, const char *path, const char *line)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	if (strlen(path) >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, path, strlen(path));
	client->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (client->fd < 0 ||
	    connect(client->fd, (struct sockaddr *)&address, sizeof(address)) < 0 ||
	    send(client->fd, line, strlen(line), MSG_NOSIGNAL) < 0)
		return -errno;
	return io_watch_new(&client->source, client->fd, EPOLLIN, on_readable, client);
}

int override_client_new(const char *socket_path, const char *line, struct request *request,
			override_progress progress, void *userdata, struct override_client **ret)
{
	CLEANUP(override_client_freep) struct override_client *client = malloc(sizeof(*client));
	int r = -ENOMEM;

	if (client) {
		*client = (struct override_client){
			.fd = -1, .request = request, .progress = progress, .userdata = userdata
		};
		r = connect_and_send(client, socket_path, line);
	}
	if (r < 0)
		return error_set(&request->error, -ECOMM,
				 "cannot reach paneld-override at %s: %s; "
				 "see systemctl status paneld-override.socket",
				 socket_path, strerror(-r));
	*ret = TAKE_PTR(client);
	return REQUEST_PENDING;
}

void override_client_free(struct override_client *client)
{
	if (!client)
		return;
	sd_event_source_disable_unref(client->source);
	closep(&client->fd);
	free(client);
}
