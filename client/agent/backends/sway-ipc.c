/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/sway-ipc.h"

#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "client/agent/backends/wayland.h"
#include "lib/common/text.h"

#define MAGIC "i3-ipc"
#define PAYLOAD_MAX (4U * 1024 * 1024)

static int end_connection(struct sway_ipc *ipc, int code)
{
	(void)sd_event_source_set_enabled(ipc->source, SD_EVENT_OFF);
	ipc->handler(ipc->userdata, 0, NULL);
	return code;
}

/* Returns 1 once all size bytes are there. */
static int receive(struct sway_ipc *ipc, int fd, void *buffer, size_t size)
{
	if (ipc->received < size) {
		ssize_t length = read(fd, (char *)buffer + ipc->received, size - ipc->received);

		if (length < 0)
			return errno == EAGAIN || errno == EINTR ? 0 : -errno;
		if (length == 0)
			return -ECONNRESET;
		ipc->received += length;
	}
	if (ipc->received < size)
		return 0;
	ipc->received = 0;
	return 1;
}

static int receive_message(struct sway_ipc *ipc, int fd)
{
	if (!ipc->payload) {
		int r = receive(ipc, fd, &ipc->header, sizeof(ipc->header));

		if (r <= 0)
			return r;
		if (memcmp(ipc->header.magic, MAGIC, sizeof(ipc->header.magic)) != 0 ||
		    ipc->header.length > PAYLOAD_MAX)
			return -EPROTO;
		ipc->payload = calloc(ipc->header.length + 1, 1);
		if (!ipc->payload)
			return -ENOMEM;
	}
	return receive(ipc, fd, ipc->payload, ipc->header.length);
}

static int on_io(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	struct sway_ipc *ipc = userdata;
	int r = receive_message(ipc, fd);

	if (r < 0)
		return end_connection(ipc, 0);
	if (r > 0) {
		AUTO_FREE char *payload = TAKE_PTR(ipc->payload);

		ipc->handler(ipc->userdata, ipc->header.type, payload);
	}
	return 0;
}

int sway_ipc_send(struct sway_ipc *ipc, uint32_t type, const char *payload)
{
	struct sway_header header = { .length = strlen(payload), .type = type };
	struct iovec parts[] = { { &header, sizeof(header) }, { (void *)payload, header.length } };
	struct msghdr message = { .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) };
	ssize_t sent;

	memcpy(header.magic, MAGIC, sizeof(header.magic));
	sent = sendmsg(sd_event_source_get_io_fd(ipc->source), &message, MSG_NOSIGNAL);
	if (sent != (ssize_t)(sizeof(header) + header.length))
		return end_connection(ipc, sent < 0 ? -errno : -ENOBUFS);
	return 0;
}

static int connect_to(const char *path, pid_t pid)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	AUTO_CLOSE int fd = -1;

	if (!path || strlen(path) >= sizeof(address.sun_path))
		return -ENOENT;
	memcpy(address.sun_path, path, strlen(path));
	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof(address)) < 0)
		return -errno;
	return socket_peer(fd) == pid ? TAKE_FD(fd) : -ESRCH;
}

int sway_ipc_open(struct sway_ipc *ipc, sd_event *event, pid_t pid, sway_handler handler,
		  void *userdata)
{
	AUTO_CLOSE int fd = connect_to(getenv("SWAYSOCK"), pid);
	const char *directory = getenv("XDG_RUNTIME_DIR");
	int r;

	/* A user service often lacks SWAYSOCK, or has that of an earlier session. */
	if (fd < 0 && directory) {
		AUTO_FREE char *path = NULL;

		if (asprintf(&path, "%s/sway-ipc.%u.%d.sock", directory, getuid(), pid) < 0)
			return -ENOMEM;
		fd = connect_to(path, pid);
	}
	if (fd < 0)
		return fd;

	*ipc = (struct sway_ipc){ .handler = handler, .userdata = userdata };
	r = sd_event_add_io(event, &ipc->source, fd, EPOLLIN, on_io, ipc);
	if (r >= 0)
		r = sd_event_source_set_io_fd_own(ipc->source, true);
	if (r >= 0)
		(void)TAKE_FD(fd);
	return r;
}

void sway_ipc_close(struct sway_ipc *ipc)
{
	sd_event_source_disable_unref(ipc->source);
	free(ipc->payload);
}
