/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdint.h>
#include <sys/types.h>
#include <systemd/sd-event.h>

/* The framing of sway-ipc(7), on the event loop. Replies come in the order of their requests. */

#define SWAY_RUN_COMMAND 0U
#define SWAY_SUBSCRIBE 2U
#define SWAY_GET_OUTPUTS 3U
#define SWAY_EVENT_BIT 0x80000000U

struct sway_header {
	char magic[6];
	uint32_t length;
	uint32_t type;
} __attribute__((packed));

/* payload is NULL once the connection has ended. */
typedef void (*sway_handler)(void *userdata, uint32_t type, const char *payload);

struct sway_ipc {
	sd_event_source *source;
	sway_handler handler;
	void *userdata;

	struct sway_header header;
	char *payload;	 /* NULL while the header is being read */
	size_t received; /* of the header, then of the payload */
};

/* Connects to the sway with that process ID, and to no other. */
int sway_ipc_open(struct sway_ipc *ipc, sd_event *event, pid_t pid, sway_handler handler,
		  void *userdata);
void sway_ipc_close(struct sway_ipc *ipc);

/* Never waits: a socket that is full ends the connection. */
int sway_ipc_send(struct sway_ipc *ipc, uint32_t type, const char *payload);
