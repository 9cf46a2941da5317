/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

#include "client/agent/connectors.h"

/*
 * A thread that speaks RandR to the X server. libxcb cannot connect without waiting for the server,
 * so this cannot be done on the event loop. The thread shares no memory: each struct below is one
 * packet on a socket.
 */

#define RANDR_OUTPUTS_MAX 16
#define RANDR_MODES_MAX 32

struct randr_mode {
	uint32_t id;
	uint32_t millihertz;
};

struct randr_output {
	uint32_t id;
	char name[OUTPUT_NAME_MAX];
	uint8_t identity[EDID_IDENTITY_SIZE]; /* zero without an EDID */
	uint32_t current;		      /* the ID of its mode, or 0 if it is off */
	int32_t width, height;
	uint32_t n_modes; /* at that size */
	struct randr_mode modes[RANDR_MODES_MAX];
};

/* From the thread. RANDR_OUTPUTS comes first, after each change, and after each answer. */
struct randr_news {
	enum {
		RANDR_OUTPUTS,
		RANDR_ACCEPTED,
		RANDR_OUTDATED,
		RANDR_REFUSED,
		RANDR_CLONED /* refused, because another monitor would change too */
	} kind;
	uint32_t request; /* the number of the request that this answers */
	pid_t server;
	uint32_t n_outputs; /* those that are connected or on */
	struct randr_output outputs[RANDR_OUTPUTS_MAX];
};

/* To the thread. */
struct randr_request {
	uint32_t number, output, mode;
};

/*
 * Starts the thread for a local display such as ":0", and returns the socket. Closing the socket
 * ends the thread. The thread closes its end if the server is absent, is Xwayland, or goes away.
 */
int randr_start(const char *display);
