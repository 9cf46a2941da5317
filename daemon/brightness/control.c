/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/control.h"

#include <errno.h>
#include <math.h>

#include "daemon/manager.h"
#include "lib/common/log.h"
#include "lib/common/value.h"

static int begin(struct panel *panel, struct error *error)
{
	/* A request that waits for its write overrules the device, and a burst is quicker so. */
	int r = panel->dimmer.requests ? 0 : dimmer_sync(&panel->dimmer, error);

	if (panel->dimmer.device && r != -ENODEV)
		return r;
	/* udev may be late, and no event tells that another program has let go of a line. */
	panel_update(panel);
	if (!panel->dimmer.device)
		return error_set(error, -ENODEV, "no panel backlight: %s", panel->binding.reason);
	return 0;
}

static int check_value(const struct panel *panel, struct brightness_value value,
		       struct error *error)
{
	static const char *const units[] = {
		[BRIGHTNESS_ABSOLUTE] = "%",
		[BRIGHTNESS_RELATIVE] = "percentage points",
		[BRIGHTNESS_STEPS] = "steps",
		[BRIGHTNESS_NITS] = "nits",
	};
	bool relative = value.kind == BRIGHTNESS_RELATIVE || value.kind == BRIGHTNESS_STEPS;
	double min = relative ? -100 : 0;
	double max = value.kind == BRIGHTNESS_NITS ? panel->profile.nits : 100;

	if (max <= 0)
		return error_set(error, -EOPNOTSUPP,
				 "this panel's luminance is in neither its EDID nor a profile; "
				 "give a percentage");
	if (isnan(value.amount))
		return error_set(error, -EINVAL, "NaN is not a number; give %s to %s %s",
				 NUMBER(min), NUMBER(max), units[value.kind]);
	if (value.amount < min || value.amount > max)
		return error_set(error, -ERANGE, "%g is out of range; give %s to %s %s",
				 value.amount, NUMBER(min), NUMBER(max), units[value.kind]);
	return 0;
}

static double level_for(const struct panel *panel, struct brightness_value value)
{
	const struct dimmer *dimmer = &panel->dimmer;

	switch (value.kind) {
	case BRIGHTNESS_RELATIVE:
		return brightness_adjust(&dimmer->scale, dimmer->goal.level, value.amount);
	case BRIGHTNESS_STEPS:
		return brightness_step(&dimmer->scale, dimmer->goal.level, value.amount);
	case BRIGHTNESS_NITS:
		return 100 * value.amount / panel->profile.nits;
	default:
		return value.amount;
	}
}

/* Returns whether there is anything to write. */
static bool change_level(struct panel *panel, struct brightness_value value, uint32_t fade_ms,
			 struct request *request)
{
	bool relative = value.kind == BRIGHTNESS_RELATIVE || value.kind == BRIGHTNESS_STEPS;
	struct dimmer *dimmer = &panel->dimmer;
	struct dimmer_goal goal = dimmer->goal;

	goal.level = level_for(panel, value);
	if (relative ? value.amount > 0 : goal.mode == DIMMER_OFF_OUTSIDE)
		goal.mode = DIMMER_LIT;
	if (relative && goal.level == dimmer->goal.level && goal.mode == dimmer->goal.mode &&
	    !dimmer->requests)
		return false;

	if (fade_ms == FADE_DEFAULT)
		fade_ms = panel->manager->config.fade_ms;
	binding_claim(panel);
	/* The device may have lost a level that sysfs still shows. */
	dimmer_move(dimmer, goal, fade_ms, DIMMER_BY_HAND | (relative ? 0 : DIMMER_AGAIN), request);
	return true;
}

int brightness_request(struct panel *panel, struct brightness_value value, uint32_t fade_ms,
		       struct request *request)
{
	int r = check_value(panel, value, &request->error);

	if (r >= 0 && fade_ms > FADE_MS_MAX && fade_ms != FADE_DEFAULT)
		r = error_set(&request->error, -ERANGE, "a fade of %u ms is too long; give 0 to %u",
			      fade_ms, FADE_MS_MAX);
	if (r >= 0)
		r = begin(panel, &request->error);
	if (r < 0)
		return r;
	return change_level(panel, value, fade_ms, request) ? REQUEST_PENDING : 0;
}

void brightness_key(struct panel *panel, int direction)
{
	struct brightness_value step = { BRIGHTNESS_STEPS, direction };
	struct error error;

	if (begin(panel, &error) < 0) {
		log_debug("A brightness key did nothing: %s", error.message);
		return;
	}
	/* Someone in front of a dark screen may press either key. */
	if (panel->dimmer.goal.mode == DIMMER_OFF_REQUESTED)
		panel->dimmer.goal.mode = DIMMER_LIT;
	if (!change_level(panel, step, FADE_DEFAULT, NULL) &&
	    panel->dimmer.goal.mode != panel->dimmer.reached.mode)
		dimmer_move(&panel->dimmer, panel->dimmer.goal, 0, 0, NULL);
	dimmer_hurry(&panel->dimmer);
}

int brightness_request_enabled(struct panel *panel, bool enabled, struct request *request)
{
	struct dimmer *dimmer = &panel->dimmer;
	struct dimmer_goal goal;
	int r = begin(panel, &request->error);

	if (r < 0)
		return r;
	if (!enabled && !dimmer->device->can_power_off)
		return error_set(&request->error, -EOPNOTSUPP,
				 "the driver of %s cannot switch the backlight off; "
				 "blank the screen through the desktop instead",
				 dimmer->device->name);

	goal = dimmer->goal;
	goal.mode = enabled ? DIMMER_LIT : DIMMER_OFF_REQUESTED;
	/* With a level saved, the start after a crash lights the screen again. */
	if (!enabled && !panel->choices.saved.has_brightness) {
		settings_set_brightness(&panel->choices.saved, goal.level);
		panel_save(panel);
		state_store_flush(&panel->manager->state);
	}
	dimmer_move(dimmer, goal, 0, 0, request);
	return REQUEST_PENDING;
}

int brightness_request_frequency(struct panel *panel, uint32_t hz, struct request *request)
{
	const struct hz_range *allowed = &panel->binding.pwm_range;
	struct dimmer_goal goal;
	int r = begin(panel, &request->error);

	if (r < 0)
		return r;
	if (!panel->dimmer.device->ops->wired)
		return error_set(&request->error, -EOPNOTSUPP,
				 "the kernel's driver owns the PWM of %s, and Linux has no way to "
				 "set its frequency; that works on a board with [pwm] configured",
				 panel->binding.name);
	if (hz < allowed->min || hz > allowed->max)
		return error_set(&request->error, -ERANGE,
				 "%u Hz is out of range; this panel takes %u to %u Hz", hz,
				 allowed->min, allowed->max);

	goal = panel->dimmer.goal;
	goal.hz = hz;
	dimmer_move(&panel->dimmer, goal, 0, 0, request);
	return REQUEST_PENDING;
}

void brightness_apply(struct panel *panel)
{
	struct dimmer *dimmer = &panel->dimmer;
	struct dimmer_goal goal = dimmer->goal;

	if (!dimmer->device)
		return;
	goal.level = panel_wanted(panel, SETTING(SETTING_BRIGHTNESS), goal.level);
	if (isnan(goal.level) || goal.level == dimmer->goal.level || dimmer->by_hand)
		return;
	goal.level = fmax(goal.level, fmin(UNATTENDED_LEVEL_MIN, dimmer->goal.level));
	binding_claim(panel);
	dimmer_move(dimmer, goal, panel->manager->config.fade_ms, 0, NULL);
}

void brightness_chosen(struct panel *panel, double level)
{
	level = brightness_clamp(&panel->dimmer.scale, level);
	ambient_level_chosen(panel, level);
	panel_choose(panel, SETTING(SETTING_BRIGHTNESS), level);
}

void brightness_frequency_chosen(struct panel *panel, uint32_t hz)
{
	panel->choices.base.pwm_hz = panel->choices.saved.pwm_hz = hz;
	panel_save(panel);
}

void brightness_sleep(struct panel *panel)
{
	struct dimmer *dimmer = &panel->dimmer;

	if (!dimmer->device)
		return;
	if (!panel->manager->asleep) {
		/* What darkened the screen before a sleep may not live to light it after. */
		if (dimmer->goal.mode == DIMMER_OFF_OUTSIDE)
			dimmer->goal.mode = DIMMER_LIT;
		dimmer_rewrite(dimmer);
		return;
	}
	if (dimmer->device->ops->wired)
		dimmer_move(dimmer, dimmer->goal, 0, 0, NULL);
	dimmer_flush(dimmer);
}

void brightness_stop(struct panel *panel)
{
	struct dimmer *dimmer = &panel->dimmer;
	struct dimmer_goal goal;

	(void)dimmer_sync(dimmer, NULL);
	goal = dimmer->goal;
	if (goal.mode == DIMMER_OFF_REQUESTED) {
		goal.mode = DIMMER_LIT;
		dimmer_move(dimmer, goal, 0, 0, NULL);
	}
	dimmer_flush(dimmer);
}
