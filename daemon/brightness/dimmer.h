/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/backlight.h"
#include "daemon/loop.h"
#include "daemon/request.h"
#include "lib/model/fade.h"

struct panel;

struct dimmer_goal {
	double level;
	uint32_t hz; /* 0 where the kernel's driver owns the PWM */
	enum dimmer_mode {
		DIMMER_LIT,
		DIMMER_OFF_REQUESTED,
		DIMMER_OFF_OUTSIDE, /* by another program, which will also light it again */
	} mode;
};

/*
 * Brings one backlight to a goal, and follows what others write to it. Goals that arrive together
 * are merged into one write, so that a slow device never builds up a backlog.
 */
struct dimmer {
	struct panel *panel;
	struct backlight *device; /* NULL for none */
	struct brightness_scale scale;

	struct dimmer_goal goal;
	struct dimmer_goal reached;
	struct backlight_state known; /* as last read or written */
	struct fade fade;
	struct request *requests; /* wait for the next write */
	bool by_hand;		  /* the goal's level is the user's choice */
	bool again;		  /* write even what the device shows already */
	unsigned retries;
	uint64_t written_us, strayed_us, poll_interval_us;
	sd_event_source *idle, *write_timer, *poll_timer, *correction_timer;

	bool enabled;
	bool waiting; /* for the panel to get video */
};

int dimmer_init(struct dimmer *dimmer, struct panel *panel);
void dimmer_finish(struct dimmer *dimmer);

/* Takes device, and starts from what it shows. Until the next call, goal is that too. */
int dimmer_attach(struct dimmer *dimmer, struct backlight *device, struct error *error);
void dimmer_detach(struct dimmer *dimmer);

/* Reads the device, and adopts what another program has written. Call it before dimmer_move(). */
int dimmer_sync(struct dimmer *dimmer, struct error *error);

enum dimmer_flags {
	DIMMER_BY_HAND = 1 << 0,
	DIMMER_AGAIN = 1 << 1,
};

/* The write follows from the loop, and finishes request, which may be NULL. */
void dimmer_move(struct dimmer *dimmer, struct dimmer_goal goal, uint32_t fade_ms, unsigned flags,
		 struct request *request);

/* Makes a write that only waits for more requests now. */
void dimmer_hurry(struct dimmer *dimmer);

/* Ends any fade, and writes now. */
void dimmer_flush(struct dimmer *dimmer);

/* Writes the goal again, whatever the device shows: it may have lost it in sleep. */
void dimmer_rewrite(struct dimmer *dimmer);
