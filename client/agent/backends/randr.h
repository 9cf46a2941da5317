/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/agent/desktop.h"

/*
 * A thread that speaks RandR to the X server. libxcb blocks while it waits for the server, so this
 * cannot be done on the event loop. Each struct below is one packet on a socket to the thread.
 */

/*
 * From the thread: an answer, or the outputs. Those come at the start, after each change and after
 * each answer. The handle of an output is the identity in its EDID (see connectors.h).
 */
struct randr_news {
	struct wl_list *outputs; /* the receiver frees them; NULL if this is an answer */
	pid_t server;

	uint32_t request; /* the number of the request that this answers */
	enum answer answer;
	const char *reason;
};

/* To the thread. output and mode are the ids in struct output and struct mode. */
struct randr_request {
	uint32_t number, output, mode;
};

/*
 * Starts the thread for a local display such as ":0", and returns the socket. The thread closes
 * its end if the server is absent, is Xwayland, or goes away.
 */
int randr_start(const char *display);

/* Closes the socket, which ends the thread as soon as the server lets it. */
void randr_stop(int socket);
