/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>

#include "client/agent/backends/ipc-socket.h"
#include "client/agent/backends/wlr.h"

/*
 * What sway, Hyprland and niri have in common. wlr-output-management lists their modes and
 * announces changes, but is never used to make one: its configuration names every monitor, and
 * they keep all of that over the user's settings. A command on their own socket names the panel
 * alone. The backend's state begins with struct ipc.
 */

#define IPC_COMMAND_MAX 768

/* A rate like 59.951, as all three read it. */
#define IPC_RATE_FORMAT "%u.%03u"
#define IPC_RATE(millihertz) (millihertz) / 1000, (millihertz) % 1000

/* The name is a built-in output's, so it holds only letters, digits and dashes. */
struct ipc_change {
	char name[OUTPUT_NAME_MAX];
	bool is_sync;
	enum sync_mode sync;
	int32_t width, height; /* the mode to have afterwards, even if is_sync */
	uint32_t millihertz;
};

enum ipc_event {
	IPC_EVENT_OTHER,
	IPC_EVENT_HINT, /* something may have changed without a Wayland event */
	IPC_EVENT_RELOAD,
};

struct ipc;

struct ipc_dialect {
	/* The socket for events is the one that this variable names, or else the pattern. */
	const char *variable;
	const char *pattern; /* below XDG_RUNTIME_DIR */
	const char *sibling; /* the socket for requests beside it, or NULL if it takes them too */

	struct ipc_request subscription, query;
	enum sync_kinds sync_kinds;
	/* Commands repeat settings from the query's reply, and take effect with the next frame. */
	bool restates;

	enum ipc_event (*read_event)(const struct ipc *ipc, const char *event);
	/* Sets sync to the state of the moment, sync_obstacle, and whatever Wayland gets wrong. */
	void (*read_output)(struct ipc *ipc, const char *reply, struct output *output);
	/* reply is that to the query if the dialect restates, and otherwise NULL. */
	void (*write_command)(struct ipc *ipc, const char *reply,
			      char command[static IPC_COMMAND_MAX]);
	/* May be NULL. Returns whether the last command needs another to complete it. */
	bool (*write_sequel)(struct ipc *ipc, const char *reply,
			     char command[static IPC_COMMAND_MAX]);
	bool (*is_accepted)(const char *reply, char reason[static MESSAGE_MAX]);
};

struct ipc {
	struct wlr wlr;
	const struct ipc_dialect *dialect;
	char path[PATH_MAX]; /* for requests */
	struct ipc_socket events;
	struct ipc_socket request; /* one at a time, each on a connection of its own */
	struct timer pause;	   /* runs while the compositor may have more to apply */

	enum {
		IPC_QUERY,
		IPC_COMMAND,
		IPC_SEQUEL
	} awaited;
	bool is_stale; /* something has happened since the query was sent */
	bool has_reloaded;

	struct ipc_change wanted, sent;
	bool is_wanted;	   /* and not yet sent */
	bool wants_answer; /* to the one sent */
	bool is_in_hand;   /* the one sent was accepted, and no reload has dropped it */

	/*
	 * Hyprland and niri tell whether sync is on at the moment, but not whether it is
	 * automatic. That is known only of a panel for which it was asked here.
	 */
	struct {
		char name[OUTPUT_NAME_MAX]; /* "" if none */
		enum sync_mode sync;
		bool is_reached; /* so another state from now on is the user's doing */
	} policy;
};

/* The backend's variant is its dialect. */
int ipc_open(struct desktop *desktop);
void ipc_close(struct desktop *desktop);
int ipc_set_mode(struct desktop *desktop, const struct mode *mode, struct error *error);
int ipc_set_sync(struct desktop *desktop, const struct output *output, enum sync_mode sync,
		 struct error *error);
void ipc_abandon(struct desktop *desktop);
