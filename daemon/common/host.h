/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/setting-names.h"

#define PANEL_ID_MAX 16
#define PANEL_GONE "the panel has gone, or paneld is stopping"

struct host;

/* Another program has changed the backlight's level. */
struct outside_write {
	uint32_t from_raw, to_raw;
	double from_level, to_level; /* to_level is NAN if it has made the screen dark */
	bool follows_closely;	     /* its last write was only a moment ago */
};

/* How the brightness, refresh and feature parts ask what is wanted, and report what happened. */
struct host_ops {
	/* Notes that the device has found, and returns what it should have; NAN to leave it. */
	double (*wanted)(struct host *host, const char *setting, double found);
	/* Returns the value in the saved state, or NAN. */
	double (*saved)(struct host *host, const char *setting);
	/* The user's choice has taken effect. NAN withdraws the choice. */
	void (*chosen)(struct host *host, const char *setting, double value);
	/* Writes a value that is no choice to disk now, for saved() to find. NAN takes it out. */
	void (*remember)(struct host *host, const char *setting, double value);

	/* A compositor was asked for value, and may apply it at any time from now on. */
	void (*asked)(struct host *host, const char *setting, double value);
	/* The compositor has dealt with the request for value, or with all of them for NAN. */
	void (*answered)(struct host *host, const char *setting, double value);
	/* The compositor reports value. Returns false if we must now ask for what is wanted. */
	bool (*seen)(struct host *host, const char *setting, double value);

	/* Asks the desktop for a position of its brightness slider. */
	void (*move_slider)(struct host *host, uint32_t position);
	/* Asks the compositor for this part of the backlight's range. False if no agent runs. */
	bool (*ask_for_backlight)(struct host *host, double fraction);

	/* Returns whether the write is the user's choice, and does not just undo earlier ones. */
	bool (*written)(struct host *host, const struct outside_write *write);
	/* The light sensor suggests this brightness. */
	void (*sensed)(struct host *host, double level);
	/* Writes a saved brightness to disk now, so that a start after a crash finds one. */
	void (*secure_level)(struct host *host, double level);

	/* A value that clients can read may have changed. */
	void (*changed)(struct host *host);
	/* A step of a long request has begun. */
	void (*progress)(struct host *host, const char *step);
	/* Reads the panel's EDID and devices again, now. */
	void (*update)(struct host *host);
	/* The backlight waits for video, which a GPU multiplexer may have moved elsewhere. */
	void (*no_video)(struct host *host);
};

/* All that a part knows of the panel that it serves. */
struct host {
	const struct host_ops *ops;
	char id[PANEL_ID_MAX];
	bool asleep;
};
