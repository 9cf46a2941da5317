/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>
#include <sys/types.h>
#include <systemd/sd-event.h>

/* A connection to a compositor's own socket: one request, then the messages that come back. */

/* How the compositor marks the end of a message. */
enum ipc_framing {
	IPC_FRAMING_I3,	   /* a header gives its length, as in sway-ipc(7) */
	IPC_FRAMING_LINE,  /* a newline */
	IPC_FRAMING_CLOSE, /* it closes the connection */
};

struct ipc_request {
	enum ipc_framing framing;
	uint32_t type; /* for i3's header */
	const char *text;
};

struct ipc_socket {
	/* message is NULL once the connection has ended. It may close the socket or reopen it. */
	void (*handler)(void *userdata, const char *message);
	void *userdata;

	sd_event_source *source; /* NULL while closed */
	enum ipc_framing framing;
	char *buffer;
	size_t length;
};

/* Connects to that process and to no other, and sends the request. Never waits. */
int ipc_socket_open(struct ipc_socket *connection, const char *path, pid_t pid,
		    const struct ipc_request *request);
void ipc_socket_close(struct ipc_socket *connection);

/* Handles whatever has arrived, ahead of the event loop. */
void ipc_socket_read(struct ipc_socket *connection);
