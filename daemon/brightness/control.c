/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/control.h"

#include <math.h>

#include "daemon/brightness/desktop.h"
#include "daemon/brightness/level.h"
#include "daemon/brightness/outside.h"
#include "lib/common/log.h"
#include "lib/common/value.h"

static int no_backlight(const struct brightness *brightness, struct error *error)
{
	return error_set(error, -ENODEV, "no panel backlight: %s", brightness->binding.reason);
}

/* Makes sure that there is a device, and that the goal starts from what it has. */
static int begin(struct brightness *brightness, struct error *error)
{
	const struct dimmer *dimmer = &brightness->dimmer;
	/* A request that waits for its write overrules the device, so there is no need to read. */
	int r = dimmer->requests ? 0 : outside_look(brightness, error);

	outside_judge(brightness);
	dimmer_expect_video(&brightness->dimmer);
	if (dimmer->write.stuck)
		return error_set(error, -EIO, "the driver of %s has not finished an earlier write",
				 dimmer->device->name);
	if (dimmer->device && r != -ENODEV)
		return r;
	/* udev may be late, and no event tells that another program has let go of a line. */
	brightness->host->ops->update(brightness->host);
	return dimmer->device ? 0 : no_backlight(brightness, error);
}

static int check_value(const struct brightness *brightness, struct brightness_value value,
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
	double max = value.kind == BRIGHTNESS_NITS ? brightness->profile->nits : 100;

	if (value.kind == BRIGHTNESS_NITS && max > 0 && brightness->full_nits == 0)
		return error_set(
			error, -EOPNOTSUPP,
			"the driver of %s puts its levels through a curve that it does not "
			"publish, so no level is known to give this luminance; give a percentage",
			brightness->binding.name);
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

static double level_for(const struct brightness *brightness, struct brightness_value value)
{
	const struct dimmer *dimmer = &brightness->dimmer;

	switch (value.kind) {
	case BRIGHTNESS_RELATIVE:
		return brightness_adjust(&dimmer->scale, dimmer_shown_level(dimmer), value.amount);
	case BRIGHTNESS_STEPS:
		return brightness_step(&dimmer->scale, dimmer_shown_level(dimmer), value.amount);
	case BRIGHTNESS_NITS:
		return 100 * value.amount / brightness->profile->nits;
	default:
		return value.amount;
	}
}

/* Returns whether there is anything to write. */
static bool change_level(struct brightness *brightness, struct brightness_value value,
			 uint32_t fade_ms, struct request *request)
{
	bool relative = value.kind == BRIGHTNESS_RELATIVE || value.kind == BRIGHTNESS_STEPS;
	struct dimmer *dimmer = &brightness->dimmer;
	struct dimmer_goal goal = dimmer->goal;

	goal.level = level_for(brightness, value);
	if (relative ? value.amount > 0 : goal.mode == DIMMER_OFF_OUTSIDE)
		goal.mode = DIMMER_LIT;
	if (relative && goal.level == dimmer->goal.level && goal.mode == dimmer->goal.mode &&
	    dimmer->temporary < 0 && !dimmer->requests && !dimmer->write.requests)
		return false;

	if (fade_ms == FADE_DEFAULT)
		fade_ms = brightness->config->fade_ms;
	/* The device may have lost a level that sysfs still shows. */
	level_move(brightness, goal, fade_ms, DIMMER_BY_HAND | (relative ? 0 : DIMMER_AGAIN),
		   request);
	return true;
}

int brightness_request(struct brightness *brightness, struct brightness_value value,
		       uint32_t fade_ms, struct request *request)
{
	int r = check_value(brightness, value, &request->error);

	if (r >= 0 && fade_ms > FADE_MS_MAX && fade_ms != FADE_DEFAULT)
		r = error_set(&request->error, -ERANGE, "a fade of %u ms is too long; give 0 to %u",
			      fade_ms, FADE_MS_MAX);
	if (r >= 0)
		r = begin(brightness, &request->error);
	if (r < 0)
		return r;
	return change_level(brightness, value, fade_ms, request) ? REQUEST_PENDING : 0;
}

int brightness_request_temporary(struct brightness *brightness, double level,
				 sd_bus_message *message, struct request *request)
{
	struct brightness_value value = { BRIGHTNESS_ABSOLUTE, level };
	int r = check_value(brightness, value, &request->error);

	if (r >= 0)
		r = begin(brightness, &request->error);
	return r < 0 ? r : desktop_set_temporary(brightness, level, message, request);
}

void brightness_key(struct brightness *brightness, int direction)
{
	struct brightness_value step = { BRIGHTNESS_STEPS, direction };
	struct error error;

	if (begin(brightness, &error) < 0) {
		log_debug("A brightness key did nothing: %s", error.message);
		return;
	}
	/* Someone in front of a dark screen may press either key. */
	if (brightness->dimmer.goal.mode == DIMMER_OFF_REQUESTED)
		brightness->dimmer.goal.mode = DIMMER_LIT;
	if (!change_level(brightness, step, FADE_DEFAULT, NULL) &&
	    brightness->dimmer.goal.mode != brightness->dimmer.reached.mode)
		dimmer_move(&brightness->dimmer, brightness->dimmer.goal, 0, 0, NULL);
	dimmer_hurry(&brightness->dimmer);
}

int brightness_request_enabled(struct brightness *brightness, bool enabled, struct request *request)
{
	struct dimmer *dimmer = &brightness->dimmer;
	struct dimmer_goal goal;
	int r = begin(brightness, &request->error);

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
	if (!enabled)
		brightness->host->ops->secure_level(brightness->host, goal.level);
	dimmer_move(dimmer, goal, 0, 0, request);
	return REQUEST_PENDING;
}

int brightness_request_frequency(struct brightness *brightness, uint32_t hz,
				 struct request *request)
{
	const struct hz_range *allowed = &brightness->binding.pwm_range;
	struct dimmer_goal goal;
	int r = begin(brightness, &request->error);

	if (r < 0)
		return r;
	if (!brightness->dimmer.device->ops->wired)
		return error_set(&request->error, -EOPNOTSUPP,
				 "the kernel's driver owns the PWM of %s, and Linux has no way to "
				 "set its frequency; that works on a board with [pwm] configured",
				 brightness->binding.name);
	if (hz < allowed->min || hz > allowed->max)
		return error_set(&request->error, -ERANGE,
				 "%u Hz is out of range; this panel takes %u to %u Hz", hz,
				 allowed->min, allowed->max);

	goal = brightness->dimmer.goal;
	goal.hz = hz;
	dimmer_move(&brightness->dimmer, goal, 0, 0, request);
	return REQUEST_PENDING;
}

int brightness_request_ambient(struct brightness *brightness, bool on, struct request *request)
{
	if (on && !brightness->dimmer.device)
		return no_backlight(brightness, &request->error);
	return ambient_request(&brightness->ambient, on, request);
}

int brightness_check(const struct brightness *brightness, struct brightness_value value,
		     struct error *error)
{
	return brightness->dimmer.device ? check_value(brightness, value, error)
					 : no_backlight(brightness, error);
}

void brightness_follow_sleep(struct brightness *brightness)
{
	struct dimmer *dimmer = &brightness->dimmer;

	if (!dimmer->device)
		return;
	if (!brightness->host->asleep) {
		/* The program that darkened the screen before a sleep may be gone after it. */
		if (dimmer->goal.mode == DIMMER_OFF_OUTSIDE)
			dimmer->goal.mode = DIMMER_LIT;
		dimmer_rewrite(dimmer);
		return;
	}
	/* A kernel driver that is still busy with an earlier write may never finish it. */
	brightness->delays_sleep = dimmer_is_wired(dimmer) || !dimmer->write.busy;
	/* While the host is asleep, any write takes a wired backlight down. */
	if (dimmer_is_wired(dimmer))
		dimmer_move(dimmer, dimmer->goal, 0, 0, NULL);
	dimmer_flush(dimmer);
}

bool brightness_delays_sleep(const struct brightness *brightness)
{
	return brightness->delays_sleep && dimmer_is_moving(&brightness->dimmer) &&
	       brightness->dimmer.retries == 0;
}

static void on_look(struct dimmer *dimmer)
{
	(void)outside_look(CONTAINER_OF(dimmer, struct brightness, dimmer), NULL);
}

static void on_chosen(struct dimmer *dimmer, double level)
{
	level_chosen(CONTAINER_OF(dimmer, struct brightness, dimmer), level);
}

static void on_light_changed(struct ambient *ambient)
{
	struct brightness *brightness = CONTAINER_OF(ambient, struct brightness, ambient);

	(void)outside_look(brightness, NULL);
	if (brightness->dimmer.device && ambient_suggest_level(ambient))
		(void)level_apply(brightness, brightness->config->fade_ms, NULL);
}

void brightness_init(struct brightness *brightness, struct ambient_sensor *sensor)
{
	static const struct dimmer_handlers handlers = { on_look, on_chosen };

	dimmer_init(&brightness->dimmer, brightness->host, brightness->connector, &handlers);
	brightness->binding.backend = "";
	brightness->ambient = (struct ambient){
		.sensor = sensor,
		.host = brightness->host,
		.scale = &brightness->dimmer.scale,
		.light_changed = on_light_changed,
	};
	ambient_start(&brightness->ambient);
	outside_init(brightness);
}

void brightness_finish(struct brightness *brightness)
{
	ambient_finish(&brightness->ambient);
	dimmer_finish(&brightness->dimmer);
	timer_finish(&brightness->correction_timer);
	timer_finish(&brightness->return_timer);
	timer_finish(&brightness->quiet_timer);
	sd_bus_track_unref(brightness->temporary_holder);
}
