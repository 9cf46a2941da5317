/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/dimmer.h"

#include "lib/common/log.h"

#define MERGE_US (25 * USEC_PER_MSEC) /* the longest that a stream of requests delays a write */
#define STUCK_US (10 * USEC_PER_SEC)
#define DESKTOP_US (2 * USEC_PER_SEC) /* the longest that a desktop may show no progress */
#define RETRY_US (200 * USEC_PER_MSEC)
#define RETRIES_MAX 3
#define POLL_MIN_US (100 * USEC_PER_MSEC)
#define POLL_MAX_US (2 * USEC_PER_SEC)
#define POLL_FOR_US (30 * USEC_PER_SEC)

void dimmer_publish(struct dimmer *dimmer)
{
	dimmer->enabled = dimmer->device && dimmer->reached.mode == DIMMER_LIT &&
			  (dimmer->known.powered || !dimmer_is_wired(dimmer));
	dimmer->host->ops->changed(dimmer->host);
}

void dimmer_rest(struct dimmer *dimmer)
{
	timer_stop(&dimmer->idle);
	timer_stop(&dimmer->write_timer);
	dimmer->goal = dimmer->reached;
	dimmer->fade = (struct fade){ 0 };
	dimmer->flags = dimmer->retries = 0;
}

/* No event tells when a panel comes on, and some drivers drop a level that is set before. */
void dimmer_wait_for_video(struct dimmer *dimmer, bool waiting)
{
	dimmer->waiting = waiting;
	dimmer->poll_interval_us = POLL_MIN_US;
	dimmer->poll_until_us = now_us() + POLL_FOR_US;
	if (waiting)
		timer_start(&dimmer->poll_timer, POLL_MIN_US);
	else
		timer_stop(&dimmer->poll_timer);
}

/* The write follows once the loop has nothing else to do, so that a burst becomes one write. */
static void plan_write(struct dimmer *dimmer)
{
	uint64_t now = now_us(), next_frame = dimmer->written_us + FADE_FRAME_US;

	if (timer_is_started(&dimmer->idle))
		return;
	if (dimmer->fade.duration_us > 0 && now < next_frame) {
		timer_start_at(&dimmer->write_timer, next_frame);
		return;
	}
	timer_start_soon(&dimmer->idle);
	timer_start_at(&dimmer->write_timer, now + MERGE_US);
}

/* Gives up the goal. Later requests were built on the one that failed, so they fail with it. */
static void give_up(struct dimmer *dimmer, int code, const struct error *error)
{
	log_warning("%s", error->message);
	dimmer_rest(dimmer);
	dimmer_publish(dimmer);
	requests_finish(TAKE_PTR(dimmer->write.requests), code, error);
	requests_finish(TAKE_PTR(dimmer->requests), code, error);
}

static void write_succeeded(struct dimmer *dimmer, const struct dimmer_write *write)
{
	struct host *host = dimmer->host;
	bool retuned = write->requests && write->goal.hz != dimmer->reached.hz;

	if ((write->flags & DIMMER_AGAIN) || write->to.raw != dimmer->known.raw)
		dimmer->written_us = write->start_us;
	dimmer->known = write->to;
	dimmer->reached = write->goal;
	dimmer->reached.level = write->frame.level;
	dimmer_wait_for_video(dimmer, write->goal.mode == DIMMER_LIT && !host->asleep &&
					      (!write->to.powered || !dimmer_has_video(dimmer)));
	if (dimmer->connector->driver->off_report == OFF_REPORT_MEANINGLESS &&
	    !connector_has_video(dimmer->connector))
		host->ops->no_video(host);
	if (write->outdated)
		dimmer->fade.from = write->frame.level;
	else if (write->frame.last)
		dimmer_rest(dimmer);
	else
		timer_start_at(&dimmer->write_timer, write->start_us + FADE_FRAME_US);

	if (retuned)
		host->ops->chosen(host, SETTING_PWM_FREQUENCY, write->goal.hz);
	if (write->flags & DIMMER_BY_HAND)
		dimmer->handlers->chosen(dimmer, write->goal.level);
	dimmer_publish(dimmer);
	requests_finish(TAKE_PTR(dimmer->write.requests), 0, NULL);
}

/* With leave_level, the level on the device is the desktop's business, unless it is dark. */
static void write_device(struct dimmer *dimmer, bool leave_level)
{
	struct dimmer_write *write = &dimmer->write;

	write->handed_over = false;
	if (leave_level && dimmer->known.raw > 0) {
		write->to.raw = dimmer->known.raw;
	} else {
		dimmer->slider.strays = 0;
		dimmer->slider.boosted = false;
	}
	backlight_writer_start(dimmer->writer, dimmer->known, write->to,
			       write->flags & DIMMER_AGAIN);
	timer_start(&dimmer->write_timer, STUCK_US);
}

/* A compositor has a scale of its own, and may round differently. */
static bool device_has_level(const struct dimmer *dimmer)
{
	uint32_t has = dimmer->known.raw, wanted = dimmer->write.to.raw;

	return has == wanted ||
	       (has > 0 && MAX(has, wanted) - MIN(has, wanted) <= dimmer->scale.full_raw / 1000);
}

/*
 * Only the compositor may set a backlight that it has claimed. Asks it once, and then goes by what
 * the device shows. Returns whether the write goes on.
 */
static bool leave_to_compositor(struct dimmer *dimmer)
{
	struct dimmer_write *write = &dimmer->write;
	double fraction = (double)write->to.raw / dimmer->scale.full_raw;
	bool asked = TAKE(write->refused, true);

	/* After a resume the driver may just be busy, and have lost the level that it shows. */
	if (write->stuck ||
	    (!write->requests && (write->flags & DIMMER_AGAIN) && dimmer->retries < RETRIES_MAX))
		return false;
	/* A slider has had the level already. */
	if (!asked && !dimmer->slider.owner &&
	    !dimmer->host->ops->ask_for_backlight(dimmer->host, fraction))
		return false;

	(void)dimmer->device->ops->read(dimmer->device, &dimmer->known, NULL);
	if (device_has_level(dimmer)) {
		write->flags &= ~DIMMER_AGAIN;
		write_device(dimmer, true);
		return true;
	}
	if (asked)
		return false;
	write->handed_over = true;
	timer_start(&dimmer->write_timer, DESKTOP_US);
	return true;
}

static void write_failed(struct dimmer *dimmer, int code, const struct error *error)
{
	(void)dimmer->device->ops->read(dimmer->device, &dimmer->known, NULL);
	if (dimmer->write.requests || dimmer->retries++ == RETRIES_MAX) {
		give_up(dimmer, code, error);
		return;
	}
	/* Nobody will ask again, and a driver is often busy just after a resume. */
	dimmer->flags |= dimmer->write.flags;
	timer_start(&dimmer->write_timer, RETRY_US);
}

static void on_written(int result, const struct error *error, void *userdata)
{
	struct dimmer *dimmer = userdata;
	struct dimmer_write *write = &dimmer->write;

	timer_stop(&dimmer->write_timer);
	if (result == -EBUSY && leave_to_compositor(dimmer))
		return;
	write->busy = write->stuck = false;
	if (result < 0)
		write_failed(dimmer, result == -EBUSY ? -EIO : result, error);
	else
		write_succeeded(dimmer, write);
	if (write->outdated)
		plan_write(dimmer);
	else if (write->look)
		dimmer->handlers->look(dimmer);
	dimmer->host->ops->changed(dimmer->host);
}

static bool should_be_powered(const struct dimmer *dimmer)
{
	if (dimmer->goal.mode != DIMMER_LIT)
		return false;
	/* The datasheets forbid a light without video. A kernel driver sees to that itself. */
	if (dimmer_is_wired(dimmer))
		return !dimmer->host->asleep && dimmer_has_video(dimmer);
	return dimmer->known.powered || dimmer->reached.mode != DIMMER_LIT ||
	       dimmer_has_video(dimmer);
}

void dimmer_follow_slider(struct dimmer *dimmer)
{
	const struct slider *slider = &dimmer->slider;
	bool overruled = dimmer->flags & DIMMER_BY_DESKTOP;
	bool arrived = dimmer->write.refused ? device_has_level(dimmer)
					     : slider_has_arrived(slider, dimmer->known.raw);

	if (!dimmer->write.handed_over)
		return;
	if (overruled || arrived)
		write_device(dimmer, overruled || slider->boosted || slider_overrides(slider));
	else
		timer_start(&dimmer->write_timer, DESKTOP_US);
}

static void give_up_on_desktop(struct dimmer *dimmer)
{
	log_info("The desktop has not written %s in time; writing it here", dimmer->device->name);
	dimmer->slider.slow = dimmer->slider.owner != 0;
	dimmer->slider.asked = dimmer->slider.position;
	write_device(dimmer, false);
}

static void hand_over(struct dimmer *dimmer)
{
	struct dimmer_write *write = &dimmer->write;
	struct slider *slider = &dimmer->slider;
	bool overrides = slider_overrides(slider);

	if (write->goal.mode != DIMMER_LIT ||
	    slider_shows(slider, &dimmer->scale, write->frame.level)) {
		write_device(dimmer, overrides || (write->flags & DIMMER_BY_DESKTOP));
		return;
	}
	slider->asked = slider_position_for(slider, &dimmer->scale, write->frame.level);
	dimmer->host->ops->move_slider(dimmer->host, slider->asked);

	/* A compositor writes as it draws frames, and it draws none for a panel that is off. */
	if ((slider->slow && !overrides) || dimmer->host->asleep || !dimmer_has_video(dimmer)) {
		write_device(dimmer, overrides);
		return;
	}
	write->handed_over = true;
	timer_start(&dimmer->write_timer, DESKTOP_US);
}

static void start_write(void *userdata)
{
	struct dimmer *dimmer = userdata;
	struct dimmer_write *write = &dimmer->write;

	*write = (struct dimmer_write){
		.busy = true,
		.goal = dimmer->goal,
		.frame = { dimmer->goal.level,
			   brightness_to_raw(&dimmer->scale, dimmer->goal.level), true },
		.flags = TAKE(dimmer->flags, 0),
		.requests = TAKE_PTR(dimmer->requests),
		.start_us = now_us(),
	};
	if (dimmer->fade.duration_us > 0)
		write->frame = fade_next(&dimmer->fade, &dimmer->scale, dimmer->known.raw,
					 write->start_us);
	write->to = (struct backlight_state){ write->frame.raw, should_be_powered(dimmer),
					      dimmer->goal.hz };
	if (dimmer->temporary >= 0)
		write->to.raw = brightness_to_raw(&dimmer->scale, dimmer->temporary);

	timer_stop(&dimmer->idle);
	if (dimmer->goal.mode == DIMMER_OFF_OUTSIDE && !dimmer_is_wired(dimmer)) {
		/* Any write could light the screen that another program wants dark. */
		write->to = dimmer->known;
		on_written(0, NULL, dimmer);
	} else if (dimmer->slider.owner) {
		hand_over(dimmer);
	} else {
		write_device(dimmer, false);
	}
}

static void on_write_timer(void *userdata)
{
	struct dimmer *dimmer = userdata;
	bool fading = dimmer->fade.duration_us > 0;
	struct error error;

	if (dimmer->write.handed_over) {
		give_up_on_desktop(dimmer);
		return;
	}
	if (dimmer->write.busy) {
		dimmer->write.stuck = true;
		/* Nobody waits for a rule or a restore, so it may take as long as it needs. */
		if (!dimmer->write.requests && !dimmer->requests) {
			log_warning("the driver of %s does not answer", dimmer->device->name);
			return;
		}
		/* If the write does end one day, it is undone, since it was reported as failed. */
		dimmer->write.outdated = true;
		dimmer->write.flags = 0;
		give_up(dimmer,
			error_set(&error, -EIO, "the driver of %s does not answer",
				  dimmer->device->name),
			&error);
		return;
	}
	/* udev's event for another program's write may come too late to stop this frame. */
	if (fading)
		dimmer->handlers->look(dimmer);
	if (!fading || dimmer->fade.duration_us > 0)
		start_write(dimmer);
}

void dimmer_move(struct dimmer *dimmer, struct dimmer_goal goal, uint32_t fade_ms, unsigned flags,
		 struct request *request)
{
	struct hz_range hz = dimmer->device->limits.hz;
	double from = dimmer->temporary < 0 ? dimmer->reached.level : dimmer->temporary;
	struct request **last = &dimmer->requests;
	bool is_off = dimmer->waiting && (dimmer_is_wired(dimmer) ||
					  dimmer->connector->driver->off_report == OFF_REPORT_TRUE);
	bool fades;

	if (flags & DIMMER_BY_HAND)
		dimmer->temporary = NO_TEMPORARY_LEVEL;
	fades = fade_ms > 0 && goal.mode == DIMMER_LIT && dimmer->enabled && !is_off &&
		dimmer->temporary < 0 && !slider_overrides(&dimmer->slider);
	dimmer->goal = goal;
	dimmer->goal.level = brightness_clamp(&dimmer->scale, goal.level);
	dimmer->goal.hz = CLAMP(goal.hz, hz.min, hz.max);
	dimmer->flags = (dimmer->flags & ~DIMMER_BY_DESKTOP) | flags;
	if (fades || (flags & DIMMER_BY_DESKTOP))
		dimmer->flags &= ~DIMMER_AGAIN;
	dimmer->retries = 0;
	dimmer->fade = (struct fade){
		.from = from,
		.to = dimmer->goal.level,
		.start_us = now_us(),
		.duration_us = fades ? fade_ms * USEC_PER_MSEC : 0,
	};
	while (*last)
		last = &(*last)->next;
	*last = request;

	if (dimmer->write.busy)
		dimmer->write.outdated = true;
	else
		plan_write(dimmer);
}

void dimmer_hurry(struct dimmer *dimmer)
{
	if (timer_is_started(&dimmer->idle))
		start_write(dimmer);
}

void dimmer_flush(struct dimmer *dimmer)
{
	dimmer->fade = (struct fade){ 0 };
	if (dimmer->write.busy)
		dimmer->write.outdated |= !dimmer->write.frame.last;
	else if (dimmer_is_moving(dimmer))
		start_write(dimmer);
}

void dimmer_rewrite(struct dimmer *dimmer)
{
	if (!dimmer->write.busy)
		(void)dimmer->device->ops->read(dimmer->device, &dimmer->known, NULL);
	dimmer_move(dimmer, dimmer->goal, 0, DIMMER_AGAIN, NULL);
	dimmer_flush(dimmer);
}

void dimmer_drain(struct dimmer *dimmer)
{
	do {
		dimmer_flush(dimmer);
		if (dimmer->write.handed_over)
			write_device(dimmer, slider_overrides(&dimmer->slider));
	} while (dimmer->device && backlight_writer_wait(dimmer->writer) && dimmer->retries == 0);
}

static void on_poll_timer(void *userdata)
{
	struct dimmer *dimmer = userdata;

	if (dimmer_has_video(dimmer)) {
		dimmer_wait_for_video(dimmer, false);
		dimmer_rewrite(dimmer);
		dimmer_publish(dimmer);
		return;
	}
	dimmer->host->ops->no_video(dimmer->host);
	dimmer->poll_interval_us = MIN(dimmer->poll_interval_us * 5 / 4, POLL_MAX_US);
	/* A closed lid can last for days. Only a wired backlight would stay dark if we gave up. */
	if (now_us() < dimmer->poll_until_us || dimmer_is_wired(dimmer))
		timer_start(&dimmer->poll_timer, dimmer->poll_interval_us);
}

void dimmer_expect_video(struct dimmer *dimmer)
{
	if (!dimmer->waiting || timer_is_started(&dimmer->poll_timer))
		return;
	dimmer_wait_for_video(dimmer, true);
	on_poll_timer(dimmer);
}

int dimmer_attach(struct dimmer *dimmer, struct backlight *device, struct error *error)
{
	int r = device->ops->read(device, &dimmer->known, error);

	if (r < 0) {
		device->ops->free(device);
		return r;
	}
	r = backlight_writer_new(device, on_written, dimmer, &dimmer->writer);
	if (r < 0)
		return error_set_errno(error, r,
				       "cannot start the thread that writes the backlight");
	dimmer->device = device;
	return 0;
}

void dimmer_detach(struct dimmer *dimmer, bool take_down)
{
	struct backlight *device = TAKE_PTR(dimmer->device);
	struct request *unfinished = TAKE(dimmer->write, (struct dimmer_write){ 0 }).requests;
	struct error error;

	if (!device)
		return;
	error_set(&error, -ENODEV, "the backlight %s has gone", device->name);
	backlight_writer_free(TAKE_PTR(dimmer->writer), take_down);
	dimmer->reached = (struct dimmer_goal){ 0 };
	dimmer->temporary = NO_TEMPORARY_LEVEL;
	dimmer->slider = (struct slider){ 0 };
	dimmer_rest(dimmer);
	dimmer_wait_for_video(dimmer, false);
	dimmer_publish(dimmer);
	requests_finish(unfinished, -ENODEV, &error);
	requests_finish(TAKE_PTR(dimmer->requests), -ENODEV, &error);
}

void dimmer_init(struct dimmer *dimmer, struct host *host, const struct connector *connector,
		 const struct dimmer_handlers *handlers)
{
	*dimmer = (struct dimmer){ .host = host,
				   .connector = connector,
				   .handlers = handlers,
				   .temporary = NO_TEMPORARY_LEVEL };
	dimmer->idle = TIMER(start_write, dimmer);
	dimmer->idle.priority = SD_EVENT_PRIORITY_IDLE;
	dimmer->write_timer = TIMER(on_write_timer, dimmer);
	dimmer->poll_timer = TIMER(on_poll_timer, dimmer);
}

void dimmer_finish(struct dimmer *dimmer)
{
	dimmer_detach(dimmer, false);
	timer_finish(&dimmer->idle);
	timer_finish(&dimmer->write_timer);
	timer_finish(&dimmer->poll_timer);
}
