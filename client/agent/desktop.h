/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

#include "client/agent/output.h"
#include "lib/common/bus-names.h"
#include "lib/common/error.h"
#include "lib/common/loop.h"

/*
 * The session's compositor or X server. This tries the backends until one can speak to it, and
 * searches again when the connection is lost. It passes the backend's news on to a listener.
 */

struct desktop;

enum answer {
	ANSWER_ACCEPTED, /* the change itself may come later, or never */
	ANSWER_REFUSED,
	ANSWER_OUTDATED, /* the layout changed meanwhile: ask again */
};

/* The ways in which a compositor can switch adaptive sync on. */
enum sync_kinds {
	SYNC_KINDS_ALWAYS, /* only SYNC_ON */
	SYNC_KINDS_AUTO,   /* only SYNC_AUTO, which then serves for SYNC_ON too */
	SYNC_KINDS_BOTH,
};

/* The desktop's brightness slider, where it drives a panel's backlight. */
struct slider {
	char connector[OUTPUT_NAME_MAX]; /* "" for none */
	uint32_t position;		 /* 0 to SLIDER_MAX */
	uint32_t backlight;		 /* the same, after idle dimming and HDR */
};

/* These functions run on the event loop, so none of them may block on the compositor. */
struct backend {
	const char *name;
	size_t state_size;
	const void *variant; /* what tells apart the backends that share their functions */
	/*
	 * Fails if it can tell at once that the compositor is of another kind. Otherwise the
	 * backend later calls desktop_changed() if it fits, and desktop_lost() if not. close() is
	 * called in every case.
	 */
	int (*open)(struct desktop *desktop);
	void (*close)(struct desktop *desktop);
	/*
	 * These return 1 if there is nothing to ask for. After returning 0, the backend calls
	 * desktop_answered() and then desktop_changed().
	 */
	int (*set_mode)(struct desktop *desktop, const struct mode *mode, struct error *error);
	/* sync is SYNC_OFF, or a mode that desktop->sync_kinds allows. */
	int (*set_sync)(struct desktop *desktop, const struct output *output, enum sync_mode sync,
			struct error *error);
	/* Stops waiting for the answer to the last request, if there is one. */
	void (*abandon)(struct desktop *desktop);
	/* Only for a backend that reports a slider. desktop_slider_changed() follows a success. */
	void (*move_slider)(struct desktop *desktop, uint32_t position);
	/* NULL if the compositor has no request for it. Nothing follows but a log of a failure. */
	void (*set_backlight)(struct desktop *desktop, const char *connector, double fraction);
};

struct desktop_listener {
	void (*found)(void *userdata);
	void (*changed)(void *userdata, bool fell_back);
	void (*answered)(void *userdata, enum answer answer, const char *reason);
	void (*slider_changed)(void *userdata, bool by_user);
	void (*lost)(void *userdata);
	/* No backend fits, and the search has ended. */
	void (*absent)(void *userdata);
};

struct desktop {
	const struct desktop_listener *listener;
	void *userdata;

	const struct backend *backend;
	void *state; /* the backend's own data: state_size bytes, zero at first */
	pid_t pid;   /* of the compositor */
	struct wl_list outputs;
	enum sync_kinds sync_kinds; /* SYNC_KINDS_ALWAYS until the backend sets it */
	bool is_unconfirmed; /* the user may still revert these outputs, so do not report them yet
			      */
	struct slider slider;

	struct timer search;
	const struct backend *const *backends, *const *next_backend;
	unsigned rounds;
	bool found, lost;
};

/* Tries each of backends, a list that ends with NULL, until one fits. */
void desktop_start(struct desktop *desktop, const struct backend *const *backends,
		   const struct desktop_listener *listener, void *userdata);
void desktop_stop(struct desktop *desktop);

/* The rest is for backends. This says that the list of outputs is complete and may have changed. */
void desktop_changed(struct desktop *desktop);
/*
 * Takes the place of desktop_changed() when the desktop picked the rate or the sync by itself,
 * usually from its stored set-up. The daemon then applies its choices again and saves nothing.
 */
void desktop_fell_back(struct desktop *desktop);
/* The slider may differ from before. by_user says that its position is the user's choice. */
void desktop_slider_changed(struct desktop *desktop, const struct slider *slider, bool by_user);
/* reason is the compositor's own, or "". */
void desktop_answered(struct desktop *desktop, enum answer answer, const char *reason);
/* The connection has ended, or the backend does not fit. It is closed later, from the loop. */
void desktop_lost(struct desktop *desktop);
