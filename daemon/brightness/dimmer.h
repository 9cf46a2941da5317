/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/brightness/slider.h"
#include "daemon/common/host.h"
#include "daemon/common/request.h"
#include "daemon/hardware/backlight-writer.h"
#include "daemon/hardware/connector.h"
#include "lib/common/loop.h"
#include "lib/model/fade.h"

#define NO_TEMPORARY_LEVEL (-1.0)

struct dimmer;

struct dimmer_goal {
	double level;
	uint32_t hz; /* 0 where the kernel's driver owns the PWM */
	enum dimmer_mode {
		DIMMER_LIT,
		DIMMER_OFF_REQUESTED,
		DIMMER_OFF_OUTSIDE, /* another program made it dark, and will light it again */
	} mode;
};

enum dimmer_flags {
	DIMMER_BY_HAND = 1 << 0,    /* the level is the user's choice, once the device takes it */
	DIMMER_AGAIN = 1 << 1,	    /* write even a value that the device shows already */
	DIMMER_BY_DESKTOP = 1 << 2, /* the level is the slider's, and the desktop is writing it */
};

struct dimmer_handlers {
	/* Asks the owner to read the device, and to adopt what another program has written. */
	void (*look)(struct dimmer *dimmer);
	/* The device has taken a level that was set with DIMMER_BY_HAND. */
	void (*chosen)(struct dimmer *dimmer, double level);
};

/* The write that is under way, and those who wait for it. */
struct dimmer_write {
	bool busy;
	bool handed_over; /* the desktop has its turn first, and the device may be read */
	bool refused;	  /* the driver has said that the compositor owns the backlight */
	bool stuck;	  /* it took so long that it was reported as failed */
	bool outdated;	  /* the goal has changed since it began */
	bool look;	  /* somebody wanted to read the device meanwhile */
	struct dimmer_goal goal;
	struct fade_frame frame;
	struct backlight_state to;
	unsigned flags;
	struct request *requests;
	uint64_t start_us;
};

/*
 * Brings one backlight to a goal, one write at a time. Goals that arrive together, or during a
 * write, are merged into one write, so that a slow device never builds up a backlog.
 *
 * A desktop with a slider would glide from its old level even if the device had the new one. So it
 * gets each level first, and we then write only what it has left undone.
 */
struct dimmer {
	struct host *host;
	const struct connector *connector;
	const struct dimmer_handlers *handlers;
	struct backlight *device; /* NULL for none */
	struct backlight_writer *writer;
	struct brightness_scale scale;

	struct dimmer_goal goal;      /* where it should end up */
	struct dimmer_goal reached;   /* how far the finished writes have come */
	struct backlight_state known; /* what the device had when last read or written */
	double temporary; /* shown in place of the goal's level, until a choice ends it */
	struct slider slider;
	struct fade fade;
	unsigned flags; /* these and the requests go with the next write */
	struct request *requests;
	struct dimmer_write write;
	unsigned retries;
	uint64_t written_us, poll_interval_us, poll_until_us;
	struct timer idle, write_timer, poll_timer;

	bool enabled;
	bool waiting; /* for the panel to get video */
};

void dimmer_init(struct dimmer *dimmer, struct host *host, const struct connector *connector,
		 const struct dimmer_handlers *handlers);
void dimmer_finish(struct dimmer *dimmer);

/* Takes device, also on failure, and reads it into known. The caller sets goal and reached. */
int dimmer_attach(struct dimmer *dimmer, struct backlight *device, struct error *error);

/* Fails the requests that wait. With take_down, a wired backlight goes dark. */
void dimmer_detach(struct dimmer *dimmer, bool take_down);

/* Sets the goal. The write follows from the loop, and finishes request, which may be NULL. */
void dimmer_move(struct dimmer *dimmer, struct dimmer_goal goal, uint32_t fade_ms, unsigned flags,
		 struct request *request);

/* Starts at once a write that was only waiting for more requests to merge with. */
void dimmer_hurry(struct dimmer *dimmer);

/* Skips the rest of any fade, and starts the write of the goal at once. */
void dimmer_flush(struct dimmer *dimmer);

/* Writes the goal again, whatever the device shows. The hardware may have lost it in sleep. */
void dimmer_rewrite(struct dimmer *dimmer);

/* Blocks until the goal is written, or a write hangs. It is for paneld's start and stop only. */
void dimmer_drain(struct dimmer *dimmer);

/* Ends any fade, and makes what has been reached the goal. No write may be under way. */
void dimmer_rest(struct dimmer *dimmer);

/* Starts or stops looking whether the panel has video, to write the level again when it does. */
void dimmer_wait_for_video(struct dimmer *dimmer, bool waiting);

/* Call it after any event that may come with video. It looks now, and for a while again. */
void dimmer_expect_video(struct dimmer *dimmer);

/* Call it when slider or known has changed: a write that was handed over may be done. */
void dimmer_follow_slider(struct dimmer *dimmer);

/* Updates enabled, and tells the host. */
void dimmer_publish(struct dimmer *dimmer);

static inline bool dimmer_is_wired(const struct dimmer *dimmer)
{
	return dimmer->device && dimmer->device->ops->wired;
}

/* A wired backlight must not be lit without video, so there it takes the kernel's word for it. */
static inline bool dimmer_has_video(const struct dimmer *dimmer)
{
	return (dimmer_is_wired(dimmer) ? connector_has_video : connector_is_on)(dimmer->connector);
}

static inline double dimmer_shown_level(const struct dimmer *dimmer)
{
	return dimmer->temporary < 0 ? dimmer->goal.level : dimmer->temporary;
}

/* Whether a write is under way or planned. */
static inline bool dimmer_is_moving(const struct dimmer *dimmer)
{
	return dimmer->write.busy || timer_is_started(&dimmer->write_timer);
}
