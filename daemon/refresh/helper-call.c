/* SPDX-License-Identifier: MIT */
#include "daemon/refresh/helper-call.h"

#include <sys/socket.h>
#include <sys/un.h>

#include "lib/common/loop.h"
#include "lib/common/text.h"
#include "lib/files/override-protocol.h"

struct helper_call {
	int fd;
	sd_event_source *source;
	struct request *request;
	helper_progress progress;
	void *userdata;
	char buffer[OVERRIDE_LINE_MAX + 1];
	size_t used;
};
DEFINE_CLEANUP(struct helper_call *, helper_call_free)

static int take_error(struct helper_call *call, const char *text)
{
	char *message;
	long code = strtol(text, &message, 10);

	return error_set(&call->request->error, code > 0 && code < 4096 ? (int)-code : -EPROTO,
			 "%s", text_trim(message));
}

static int take_line(struct helper_call *call, char *line)
{
	char *text = strchrnul(line, ' ');

	if (*text)
		*text++ = '\0';
	text_sanitize(text);
	if (streq(line, OVERRIDE_REPLY_DONE))
		return 0;
	if (streq(line, OVERRIDE_REPLY_ERROR))
		return take_error(call, text);
	if (streq(line, OVERRIDE_REPLY_NOTE))
		strlist_add(&call->request->notes, "%s", text);
	else if (streq(line, OVERRIDE_REPLY_PROGRESS))
		call->progress(text, call->userdata);
	return REQUEST_PENDING;
}

static int receive(struct helper_call *call)
{
	ssize_t size = read(call->fd, call->buffer + call->used, OVERRIDE_LINE_MAX - call->used);
	int r = REQUEST_PENDING;
	char *end;

	if (size < 0 && (errno == EAGAIN || errno == EINTR))
		return REQUEST_PENDING;
	if (size <= 0)
		return error_set(&call->request->error, -EPIPE,
				 "paneld-override ended without an answer; "
				 "see journalctl -u 'paneld-override@*'");

	call->used += (size_t)size;
	while (r == REQUEST_PENDING && (end = memchr(call->buffer, '\n', call->used))) {
		*end++ = '\0';
		r = take_line(call, call->buffer);
		call->used -= (size_t)(end - call->buffer);
		memmove(call->buffer, end, call->used);
	}
	return r;
}

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	struct helper_call *call = userdata;
	int r = receive(call);

	if (r != REQUEST_PENDING)
		call->request->finish(call->request, r);
	return 0;
}

static int connect_and_send(struct helper_call *call, const char *path, const char *line)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	if (strlen(path) >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, path, strlen(path));
	call->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (call->fd < 0 || connect(call->fd, (struct sockaddr *)&address, sizeof(address)) < 0 ||
	    send(call->fd, line, strlen(line), MSG_NOSIGNAL) < 0)
		return -errno;
	return io_watch_new(&call->source, call->fd, EPOLLIN, on_readable, call);
}

int helper_call_new(const char *socket_path, const char *line, struct request *request,
		    helper_progress progress, void *userdata, struct helper_call **ret)
{
	CLEANUP(helper_call_freep) struct helper_call *call = malloc(sizeof(*call));
	int r = -ENOMEM;

	if (call) {
		*call = (struct helper_call){
			.fd = -1, .request = request, .progress = progress, .userdata = userdata
		};
		r = connect_and_send(call, socket_path, line);
	}
	if (r < 0)
		return error_set(&request->error, -ECOMM,
				 "cannot reach paneld-override at %s: %s; "
				 "see systemctl status paneld-override.socket",
				 socket_path, strerror(-r));
	*ret = TAKE_PTR(call);
	return REQUEST_PENDING;
}

void helper_call_free(struct helper_call *call)
{
	if (!call)
		return;
	sd_event_source_disable_unref(call->source);
	closep(&call->fd);
	free(call);
}
