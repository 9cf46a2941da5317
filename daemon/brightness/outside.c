/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/outside.h"

#include <math.h>

#include "daemon/brightness/level.h"
#include "lib/common/log.h"

#define CORRECTION_DELAY_US (200 * USEC_PER_MSEC) /* lets another program's fade pass through */
#define TUG_OF_WAR_US (10 * USEC_PER_SEC)
#define QUIET_US USEC_PER_SEC
#define BURST_US (500 * USEC_PER_MSEC) /* the longest pause within another program's fade */
#define STALLED_US (5 * USEC_PER_SEC)
#define OVERDUE_US (30 * USEC_PER_SEC)
#define LOGIN_US (30 * USEC_PER_SEC)
#define RAMP_STEPS 5
#define DEFAULT_LEVEL 50

/* Raw 0 means off, unless the configuration allows it as a level. */
static bool is_blank(const struct dimmer *dimmer, uint32_t raw)
{
	return raw == 0 && dimmer->scale.min > 0;
}

static bool needs_correction(const struct dimmer *dimmer)
{
	struct hz_range hz = dimmer->device->limits.hz;

	return dimmer->goal.mode == DIMMER_LIT && !dimmer->slider.owner &&
	       (!brightness_raw_is_allowed(&dimmer->scale, dimmer->known.raw) ||
		dimmer->known.hz < hz.min || dimmer->known.hz > hz.max);
}

static void plan_correction(struct brightness *brightness)
{
	if (needs_correction(&brightness->dimmer))
		timer_start(&brightness->correction_timer, CORRECTION_DELAY_US);
	else
		timer_stop(&brightness->correction_timer);
}

static enum dimmer_mode mode_shown(const struct dimmer *dimmer, const struct backlight_state *now)
{
	enum dimmer_mode mode = dimmer->reached.mode;

	/* We switched it off ourselves. */
	if (!now->powered &&
	    (mode == DIMMER_OFF_REQUESTED || (dimmer_is_wired(dimmer) && !dimmer->known.powered)))
		return mode;
	/* i915 sets bl_power itself while the panel has no video. */
	if (!now->powered && !dimmer_has_video(dimmer))
		return mode;
	return !now->powered || is_blank(dimmer, now->raw) ? DIMMER_OFF_OUTSIDE : DIMMER_LIT;
}

/* Tells the host that another program has moved the device from these to what it has now. */
static void report_write(struct brightness *brightness, uint32_t from_raw, double from_level)
{
	const struct dimmer *dimmer = &brightness->dimmer;
	uint64_t last_us = TAKE(brightness->outside_write_us, now_us());
	uint32_t raw = dimmer->known.raw;
	struct outside_write write = {
		.from_raw = from_raw,
		.to_raw = raw,
		.from_level = from_level,
		.to_level =
			brightness_clamp(&dimmer->scale, brightness_from_raw(&dimmer->scale, raw)),
		.follows_closely = brightness->outside_write_us - last_us < BURST_US,
	};

	if (is_blank(dimmer, raw))
		write.to_level = NAN;
	timer_stop(&brightness->return_timer);
	brightness->ambient.level_for_new_light = NAN;
	if (brightness->host->ops->written(brightness->host, &write))
		ambient_learn(&brightness->ambient, write.to_level);
	else if (!isnan(write.to_level))
		timer_start(&brightness->return_timer, QUIET_US);
}

static void adopt(struct brightness *brightness, const struct backlight_state *now,
		  enum dimmer_mode mode)
{
	struct dimmer *dimmer = &brightness->dimmer;
	bool new_level = now->raw != dimmer->known.raw && !is_blank(dimmer, now->raw);
	uint32_t from_raw = dimmer->known.raw;
	double from_level = dimmer->goal.level;

	/* A fade that is ended by darkness keeps its target, for when the light comes back. */
	if (new_level) {
		dimmer->reached.level = brightness_from_raw(&dimmer->scale, now->raw);
		dimmer->temporary = NO_TEMPORARY_LEVEL;
		brightness->expects_echo = false;
	} else if (dimmer->fade.moved) {
		dimmer->reached.level = dimmer->goal.level;
	}
	if (now->hz != dimmer->known.hz && now->hz > 0)
		dimmer->reached.hz = now->hz;
	dimmer->reached.mode = mode;
	dimmer->known = *now;

	/* A request that still waits for its write is newer than this change, and stays. */
	if (!dimmer->requests) {
		dimmer_rest(dimmer);
		plan_correction(brightness);
		dimmer_wait_for_video(dimmer, mode == DIMMER_LIT && !dimmer_has_video(dimmer));
	}
	if (now->raw != from_raw)
		report_write(brightness, from_raw, from_level);
	dimmer_publish(dimmer);
}

void outside_wait(struct brightness *brightness)
{
	struct slider *slider = &brightness->dimmer.slider;

	slider->overdue = false;
	if (!brightness->awaits_slider)
		timer_start(&brightness->quiet_timer,
			    slider->gliding && slider->strays == 0 ? STALLED_US : QUIET_US);
}

void outside_await_slider(struct brightness *brightness, bool awaits)
{
	if (TAKE(brightness->awaits_slider, awaits) || awaits)
		timer_start(&brightness->quiet_timer, awaits ? LOGIN_US : 0);
}

/* Takes a change of the level out of the hands of adopt(), if a desktop may have made it. */
static void put_off(struct brightness *brightness, uint32_t raw)
{
	struct dimmer *dimmer = &brightness->dimmer;

	if ((!dimmer->slider.owner && !brightness->awaits_slider) || raw == dimmer->known.raw ||
	    is_blank(dimmer, raw) || brightness->host->asleep)
		return;
	dimmer->known.raw = raw;
	slider_see(&dimmer->slider, raw);
	outside_wait(brightness);
}

/*
 * As it starts, before any extension, GNOME Shell turns the raw value into a fraction of its own
 * range and writes that back. For some values the result is one step lower, which nobody chose.
 */
static void overlook_login_echo(struct brightness *brightness, uint32_t raw)
{
	struct dimmer *dimmer = &brightness->dimmer;
	uint32_t min = MAX(dimmer->scale.full_raw / 100, 1U);
	double range = (double)dimmer->scale.full_raw - min;
	double above_min = (double)dimmer->known.raw - min;

	if (raw + 1 != dimmer->known.raw || raw < min || !TAKE(brightness->expects_echo, false))
		return;
	if (range * (above_min / range) < above_min)
		dimmer->known.raw = raw;
}

void outside_judge(struct brightness *brightness)
{
	struct dimmer *dimmer = &brightness->dimmer;
	struct slider *slider = &dimmer->slider;
	struct dimmer_goal goal = dimmer->goal;
	unsigned strays;

	if (dimmer_is_moving(dimmer))
		return;
	strays = TAKE(slider->strays, 0);
	if (strays == 0 || slider_overrides(slider) || is_blank(dimmer, dimmer->known.raw))
		return;
	/*
	 * KWin ramps the backlight up for HDR content, and tells nobody. If the slider followed,
	 * KWin would go on from there, up to full brightness.
	 */
	goal.level = brightness_from_raw(&dimmer->scale, dimmer->known.raw);
	slider->boosted = slider->owner && goal.level > dimmer->goal.level &&
			  (slider->boosted || strays >= RAMP_STEPS);
	if (slider->boosted)
		return;
	report_write(brightness, brightness_to_raw(&dimmer->scale, dimmer->goal.level),
		     dimmer->goal.level);
	dimmer_move(dimmer, goal, 0, 0, NULL);
	dimmer_publish(dimmer);
}

/* Whether the desktop has left the slider or the device somewhere else than at our level. */
static bool has_stalled(const struct dimmer *dimmer)
{
	const struct slider *slider = &dimmer->slider;
	uint32_t raw = brightness_to_raw(&dimmer->scale, dimmer_shown_level(dimmer));

	if (!slider->owner || dimmer->goal.mode != DIMMER_LIT)
		return false;
	return !slider_shows(slider, &dimmer->scale, dimmer->goal.level) ||
	       (!slider_overrides(slider) && !slider->boosted &&
		!slider_is_near(slider, dimmer->known.raw, raw));
}

static void on_quiet_timer(void *userdata)
{
	struct brightness *brightness = userdata;
	struct dimmer *dimmer = &brightness->dimmer;
	int r = outside_look(brightness, NULL);

	brightness->awaits_slider = false;
	if (r < 0 || !dimmer->device || timer_is_started(&brightness->quiet_timer))
		return;
	if (dimmer_is_moving(dimmer)) {
		outside_wait(brightness);
		return;
	}
	outside_judge(brightness);
	/* A glide goes on when the desktop draws again. */
	if (dimmer_is_moving(dimmer) || brightness->host->asleep || !dimmer_has_video(dimmer))
		return;
	/* On a busy machine the desktop's writes come seconds late, and are still no choice. */
	if (dimmer->slider.gliding && !TAKE(dimmer->slider.overdue, true))
		timer_start(&brightness->quiet_timer, OVERDUE_US);
	else
		dimmer->slider.gliding = false;
	if (has_stalled(dimmer))
		dimmer_move(dimmer, dimmer->goal, 0, 0, NULL);
}

int outside_look(struct brightness *brightness, struct error *error)
{
	struct dimmer *dimmer = &brightness->dimmer;
	struct backlight_state now;
	enum dimmer_mode mode;
	uint32_t before;
	int r;

	if (!dimmer->device || (dimmer->write.busy && !dimmer->write.handed_over)) {
		dimmer->write.look = true;
		return 0;
	}
	r = dimmer->device->ops->read(dimmer->device, &now, error);
	if (r < 0)
		return r;

	before = dimmer->known.raw;
	put_off(brightness, now.raw);
	overlook_login_echo(brightness, now.raw);
	if (dimmer->write.handed_over) {
		if (dimmer->write.refused)
			dimmer->known.raw = now.raw;
		if (dimmer->known.raw != before)
			dimmer_follow_slider(dimmer);
		dimmer->write.look = true;
		return 0;
	}

	/* What firmware does on the way into and out of sleep is nobody's choice. */
	mode = mode_shown(dimmer, &now);
	if (!brightness->host->asleep &&
	    (now.raw != dimmer->known.raw || now.hz != dimmer->known.hz ||
	     mode != dimmer->reached.mode))
		adopt(brightness, &now, mode);
	dimmer->known = now;
	return 0;
}

static void on_correction_timer(void *userdata)
{
	struct brightness *brightness = userdata;
	struct dimmer *dimmer = &brightness->dimmer;
	uint64_t last;

	if (!dimmer->device || outside_look(brightness, NULL) < 0 ||
	    timer_is_started(&brightness->correction_timer) || dimmer_is_moving(dimmer) ||
	    !needs_correction(dimmer))
		return;

	last = TAKE(brightness->corrected_us, now_us());
	if (last > 0 && brightness->corrected_us - last < TUG_OF_WAR_US) {
		log_info("Another program keeps %s outside the limits; leaving it there",
			 dimmer->device->name);
		return;
	}
	log_info("Bringing %s back inside the limits", dimmer->device->name);
	dimmer_move(dimmer, dimmer->goal, 0, 0, NULL);
}

/* The level that was written back may be that of a rule or a light that has passed meanwhile. */
static void on_return_timer(void *userdata)
{
	struct brightness *brightness = userdata;

	if (outside_look(brightness, NULL) < 0 || !brightness->dimmer.device)
		return;
	(void)ambient_suggest_level(&brightness->ambient);
	(void)level_apply(brightness, brightness->config->fade_ms, NULL);
}

void outside_start(struct brightness *brightness)
{
	struct dimmer *dimmer = &brightness->dimmer;
	const struct backlight_state *known = &dimmer->known;

	dimmer->reached = (struct dimmer_goal){ .level = DEFAULT_LEVEL, .hz = known->hz };
	if (known->raw > 0 || (!is_blank(dimmer, 0) && !dimmer_is_wired(dimmer)))
		dimmer->reached.level = brightness_from_raw(&dimmer->scale, known->raw);
	dimmer->reached.mode = mode_shown(dimmer, known);
	dimmer_rest(dimmer);
	plan_correction(brightness);
	dimmer_publish(dimmer);
}

void outside_init(struct brightness *brightness)
{
	brightness->correction_timer = TIMER(on_correction_timer, brightness);
	brightness->return_timer = TIMER(on_return_timer, brightness);
	brightness->quiet_timer = TIMER(on_quiet_timer, brightness);
}
