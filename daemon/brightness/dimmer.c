/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/dimmer.h"

#include <errno.h>

#include "daemon/brightness/dimmer-parts.h"
#include "lib/common/log.h"

#define MERGE_US (25 * USEC_PER_MSEC) /* the longest that a stream of requests delays a write */
#define RETRY_US (200 * USEC_PER_MSEC)
#define RETRIES_MAX 3
#define POLL_MIN_US (100 * USEC_PER_MSEC)
#define POLL_MAX_US (2 * USEC_PER_SEC)

void dimmer_publish(struct dimmer *dimmer)
{
	dimmer->enabled = dimmer->device && dimmer->reached.mode == DIMMER_LIT &&
			  (dimmer->known.powered || !is_wired(dimmer));
	manager_changed(dimmer->panel->manager);
}

void dimmer_stop_writing(struct dimmer *dimmer)
{
	source_stop(dimmer->idle);
	source_stop(dimmer->write_timer);
	dimmer->fade = (struct fade){ 0 };
	dimmer->by_hand = dimmer->again = false;
	dimmer->retries = 0;
}

static struct backlight_state state_to_write(const struct dimmer *dimmer, uint32_t raw)
{
	struct backlight_state to = { raw, dimmer->goal.mode == DIMMER_LIT, dimmer->goal.hz };

	/* The datasheets forbid a light without video. A kernel driver sees to that itself. */
	if (is_wired(dimmer))
		to.powered = to.powered && !is_asleep(dimmer) && has_video(dimmer);
	else if (to.powered && !dimmer->known.powered && dimmer->reached.mode == DIMMER_LIT)
		to.powered = has_video(dimmer);
	return to;
}

/* No event tells when a panel comes on, and some drivers drop a level that is set before. */
void dimmer_wait_for_video(struct dimmer *dimmer, bool waiting)
{
	dimmer->waiting = waiting;
	dimmer->poll_interval_us = POLL_MIN_US;
	if (waiting)
		timer_start(dimmer->poll_timer, POLL_MIN_US);
	else
		source_stop(dimmer->poll_timer);
}

static int write_device(struct dimmer *dimmer, uint32_t raw, struct error *error)
{
	struct backlight_state to;
	int r;

	if (dimmer->goal.mode == DIMMER_OFF_OUTSIDE && !is_wired(dimmer))
		return 0;
	to = state_to_write(dimmer, raw);
	r = dimmer->device->ops->write(dimmer->device, &dimmer->known, &to, dimmer->again, error);
	if (r < 0) {
		(void)dimmer->device->ops->read(dimmer->device, &dimmer->known, NULL);
		return r;
	}
	if (dimmer->again || to.raw != dimmer->known.raw)
		dimmer->written_us = now_us();
	dimmer->known = to;
	dimmer_wait_for_video(dimmer, dimmer->goal.mode == DIMMER_LIT && !is_asleep(dimmer) &&
					      (!to.powered || !has_video(dimmer)));
	return 0;
}

static void write_succeeded(struct dimmer *dimmer, const struct fade_frame *frame)
{
	struct request *requests = TAKE_PTR(dimmer->requests);
	bool chosen = TAKE(dimmer->by_hand, false);

	if (requests && dimmer->goal.hz != dimmer->reached.hz)
		brightness_frequency_chosen(dimmer->panel, dimmer->goal.hz);
	dimmer->reached = dimmer->goal;
	dimmer->reached.level = frame->level;
	dimmer->again = false;
	source_stop(dimmer->correction_timer);
	if (frame->last)
		dimmer_stop_writing(dimmer);
	else
		timer_start(dimmer->write_timer, FADE_FRAME_US);

	if (chosen)
		brightness_chosen(dimmer->panel, dimmer->goal.level);
	dimmer_publish(dimmer);
	requests_finish(requests, 0, NULL);
}

static void write_failed(struct dimmer *dimmer, int code, const struct error *error)
{
	struct request *requests = TAKE_PTR(dimmer->requests);

	/* Nobody will ask again, and a driver is often busy just after a resume. */
	if (!requests && dimmer->retries++ < RETRIES_MAX) {
		timer_start(dimmer->write_timer, RETRY_US);
		return;
	}
	log_warning("%s", error->message);
	dimmer_stop_writing(dimmer);
	dimmer->goal = dimmer->reached;
	dimmer_publish(dimmer);
	requests_finish(requests, code, error);
}

static void write_frame(struct dimmer *dimmer)
{
	struct fade_frame frame = {
		.level = dimmer->goal.level,
		.raw = brightness_to_raw(&dimmer->scale, dimmer->goal.level),
		.last = true,
	};
	struct error error;
	int r;

	source_stop(dimmer->idle);
	if (dimmer->fade.duration_us > 0)
		frame = fade_next(&dimmer->fade, &dimmer->scale, dimmer->known.raw, now_us());
	r = write_device(dimmer, frame.raw, &error);
	if (r < 0)
		write_failed(dimmer, r, &error);
	else
		write_succeeded(dimmer, &frame);
}

static int on_idle(sd_event_source *source, void *userdata)
{
	write_frame(userdata);
	return 0;
}

static int on_write_timer(sd_event_source *source, uint64_t usec, void *userdata)
{
	struct dimmer *dimmer = userdata;
	bool fading = dimmer->fade.duration_us > 0;

	/* udev's word of another program's write may come too late to stop this frame. */
	if (fading)
		(void)dimmer_sync(dimmer, NULL);
	if (!fading || dimmer->fade.duration_us > 0)
		write_frame(dimmer);
	return 0;
}

void dimmer_move(struct dimmer *dimmer, struct dimmer_goal goal, uint32_t fade_ms, unsigned flags,
		 struct request *request)
{
	struct hz_range hz = dimmer->device->limits.hz;
	uint64_t now = now_us(), next_frame = dimmer->written_us + FADE_FRAME_US;
	bool fades = fade_ms > 0 && goal.mode == DIMMER_LIT && dimmer->enabled && !dimmer->waiting;
	struct request **last = &dimmer->requests;

	dimmer->goal = goal;
	dimmer->goal.level = brightness_clamp(&dimmer->scale, goal.level);
	dimmer->goal.hz = CLAMP(goal.hz, hz.min, hz.max);
	dimmer->by_hand |= (flags & DIMMER_BY_HAND) != 0;
	dimmer->again = !fades && (dimmer->again || (flags & DIMMER_AGAIN));
	dimmer->retries = 0;
	dimmer->fade = (struct fade){
		.from = dimmer->reached.level,
		.to = dimmer->goal.level,
		.start_us = now,
		.duration_us = fades ? fade_ms * USEC_PER_MSEC : 0,
	};
	while (*last)
		last = &(*last)->next;
	*last = request;

	if (source_is_started(dimmer->idle))
		return;
	if (fades && now < next_frame) {
		timer_start_at(dimmer->write_timer, next_frame);
		return;
	}
	deferred_start(dimmer->idle);
	timer_start_at(dimmer->write_timer, now + MERGE_US);
}

void dimmer_hurry(struct dimmer *dimmer)
{
	if (source_is_started(dimmer->idle))
		write_frame(dimmer);
}

void dimmer_flush(struct dimmer *dimmer)
{
	if (!source_is_started(dimmer->write_timer))
		return;
	dimmer->fade = (struct fade){ 0 };
	write_frame(dimmer);
}

void dimmer_rewrite(struct dimmer *dimmer)
{
	(void)dimmer->device->ops->read(dimmer->device, &dimmer->known, NULL);
	dimmer_move(dimmer, dimmer->goal, 0, DIMMER_AGAIN, NULL);
	dimmer_flush(dimmer);
}

static int on_poll_timer(sd_event_source *source, uint64_t usec, void *userdata)
{
	struct dimmer *dimmer = userdata;

	if (has_video(dimmer)) {
		dimmer_wait_for_video(dimmer, false);
		dimmer_rewrite(dimmer);
		dimmer_publish(dimmer);
		return 0;
	}
	discovery_panel_is_dark(dimmer->panel);
	dimmer->poll_interval_us = MIN(dimmer->poll_interval_us * 5 / 4, POLL_MAX_US);
	timer_start(source, dimmer->poll_interval_us);
	return 0;
}

void dimmer_detach(struct dimmer *dimmer)
{
	struct backlight *device = TAKE_PTR(dimmer->device);
	struct error error;

	if (!device)
		return;
	error_set(&error, -ENODEV, "the backlight %s has gone", device->name);
	device->ops->free(device);
	dimmer_stop_writing(dimmer);
	source_stop(dimmer->correction_timer);
	dimmer_wait_for_video(dimmer, false);
	dimmer->goal = dimmer->reached = (struct dimmer_goal){ 0 };
	dimmer_publish(dimmer);
	requests_finish(TAKE_PTR(dimmer->requests), -ENODEV, &error);
}

int dimmer_init(struct dimmer *dimmer, struct panel *panel)
{
	int r = deferred_new(&dimmer->idle, on_idle, dimmer);

	dimmer->panel = panel;
	if (r >= 0)
		r = sd_event_source_set_priority(dimmer->idle, SD_EVENT_PRIORITY_IDLE);
	if (r >= 0)
		r = timer_new(&dimmer->write_timer, on_write_timer, dimmer);
	if (r >= 0)
		r = timer_new(&dimmer->poll_timer, on_poll_timer, dimmer);
	return r < 0 ? r : dimmer_follow_init(dimmer);
}

void dimmer_finish(struct dimmer *dimmer)
{
	dimmer_detach(dimmer);
	sd_event_source_disable_unref(dimmer->idle);
	sd_event_source_disable_unref(dimmer->write_timer);
	sd_event_source_disable_unref(dimmer->poll_timer);
	sd_event_source_disable_unref(dimmer->correction_timer);
}
