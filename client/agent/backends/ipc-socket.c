/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/ipc-socket.h"

#include <errno.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "client/agent/backends/wayland.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

#define I3_MAGIC "i3-ipc"
#define CHUNK_SIZE 16384U
#define BUFFER_MAX ((size_t)4 * 1024 * 1024)

struct i3_header {
	char magic[6];
	uint32_t length;
	uint32_t type;
} __attribute__((packed));

/* Moves length bytes at start out of the buffer, and drops the rest up to end. Returns 1. */
static int cut(struct ipc_socket *connection, size_t start, size_t length, size_t end, char **ret)
{
	*ret = strndup(connection->buffer + start, length);
	connection->length -= end;
	memmove(connection->buffer, connection->buffer + end, connection->length);
	return *ret ? 1 : -ENOMEM;
}

/* Returns 0 if no message is complete. */
static int take_message(struct ipc_socket *connection, char **ret)
{
	struct i3_header header;

	if (connection->framing == IPC_FRAMING_LINE && connection->length > 0) {
		const char *newline = memchr(connection->buffer, '\n', connection->length);
		size_t length = newline ? newline - connection->buffer : 0;

		return newline ? cut(connection, 0, length, length + 1, ret) : 0;
	}
	if (connection->framing != IPC_FRAMING_I3 || connection->length < sizeof(header))
		return 0;

	memcpy(&header, connection->buffer, sizeof(header));
	if (memcmp(header.magic, I3_MAGIC, sizeof(header.magic)) != 0)
		return -EPROTO;
	if (connection->length - sizeof(header) < header.length)
		return 0;
	return cut(connection, sizeof(header), header.length, sizeof(header) + header.length, ret);
}

/* Reads once. Returns 1 with the message that the end of the connection completes. */
static int receive(struct ipc_socket *connection, char **ret)
{
	ssize_t length;
	char *buffer;

	if (connection->length > BUFFER_MAX)
		return -EMSGSIZE;
	buffer = realloc(connection->buffer, connection->length + CHUNK_SIZE);
	if (!buffer)
		return -ENOMEM;
	connection->buffer = buffer;

	length = read(sd_event_source_get_io_fd(connection->source), buffer + connection->length,
		      CHUNK_SIZE);
	if (length < 0)
		return errno == EINTR ? 0 : -errno;
	connection->length += length;
	if (length > 0)
		return 0;
	if (connection->framing != IPC_FRAMING_CLOSE || connection->length == 0)
		return -ECONNRESET;
	return cut(connection, 0, connection->length, connection->length, ret);
}

void ipc_socket_read(struct ipc_socket *connection)
{
	while (connection->source) {
		AUTO_FREE char *message = NULL;
		int r = take_message(connection, &message);

		if (r == 0)
			r = receive(connection, &message);
		if (r == -EAGAIN)
			return;
		if (r < 0)
			ipc_socket_close(connection);
		if (r != 0)
			connection->handler(connection->userdata, message);
	}
}

static int on_io(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	ipc_socket_read(userdata);
	return 0;
}

static int connect_to(const char *path, pid_t pid)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	AUTO_CLOSE int fd = -1;

	if (strlen(path) >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, path, strlen(path));
	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof(address)) < 0)
		return -errno;
	return socket_peer(fd) == pid ? TAKE_FD(fd) : -ESRCH;
}

/* In one piece, because Hyprland takes a short read for the whole request. */
static int send_request(int fd, const struct ipc_request *request)
{
	struct i3_header header = { .length = strlen(request->text), .type = request->type };
	struct iovec parts[] = {
		{ &header, request->framing == IPC_FRAMING_I3 ? sizeof(header) : 0 },
		{ (void *)request->text, header.length },
	};
	struct msghdr message = { .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) };
	ssize_t sent;

	memcpy(header.magic, I3_MAGIC, sizeof(header.magic));
	sent = sendmsg(fd, &message, MSG_NOSIGNAL);
	if (sent < 0)
		return -errno;
	return (size_t)sent == parts[0].iov_len + parts[1].iov_len ? 0 : -ENOBUFS;
}

int ipc_socket_open(struct ipc_socket *connection, const char *path, pid_t pid,
		    const struct ipc_request *request)
{
	AUTO_CLOSE int fd = connect_to(path, pid);
	int r = fd < 0 ? fd : send_request(fd, request);

	if (r >= 0)
		r = io_watch_new(&connection->source, fd, EPOLLIN, on_io, connection);
	if (r < 0)
		return r;
	connection->framing = request->framing;
	(void)TAKE_FD(fd);
	return sd_event_source_set_io_fd_own(connection->source, true);
}

void ipc_socket_close(struct ipc_socket *connection)
{
	connection->source = sd_event_source_disable_unref(connection->source);
	free(TAKE_PTR(connection->buffer));
	connection->length = 0;
}
