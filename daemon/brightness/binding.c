/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/binding.h"

#include <math.h>

#include "daemon/brightness/level.h"
#include "daemon/brightness/outside.h"
#include "daemon/hardware/backlight-choice.h"
#include "lib/common/log.h"
#include "lib/common/value.h"

#define DEFAULT_PWM_HZ 1000U

static bool is_wired(const struct brightness *brightness)
{
	return brightness->wiring->pwm_chip[0];
}

static void set_level_limits(struct brightness *brightness, struct strlist *warnings)
{
	const struct level_config *config = brightness->config;
	const struct profile *profile = brightness->profile;
	struct brightness_scale *scale = &brightness->dimmer.scale;
	bool has_floor = !profile->generic || is_wired(brightness);

	scale->min = profile->min_duty;
	if (config->has_min && (config->min >= profile->min_duty || !has_floor))
		scale->min = fmin(config->min, profile->max_duty);
	else if (config->has_min)
		strlist_add(warnings,
			    "[backlight] min = %s is below this panel's floor; using %s %%",
			    NUMBER(config->min), NUMBER(scale->min));
	scale->max = CLAMP(config->max, scale->min, profile->max_duty);
}

/* The driver does not say what its curve is, so through one nothing can be estimated. */
static void set_full_light(struct brightness *brightness)
{
	bool curved = brightness->dimmer.device && brightness->dimmer.device->perceptual;

	brightness->full_nits = curved ? 0 : brightness->profile->nits;
	brightness->full_watts = curved ? 0 : brightness->profile->watts;
}

static void set_device_limits(struct brightness *brightness, struct backlight *device)
{
	struct brightness_scale *scale = &brightness->dimmer.scale;

	scale->full_raw = device->full_raw;
	scale->perceptual = device->perceptual;
	if (device->ops->wired)
		device->limits = (struct pwm_limits){
			.hz = brightness->profile->pwm_range,
			.min_raw = brightness_to_raw(scale, scale->min),
			.max_raw = brightness_to_raw(scale, scale->max),
		};
	brightness->binding.pwm_range = device->limits.hz;
}

static bool takes_frequency(const struct brightness *brightness, double hz)
{
	return hz >= brightness->profile->pwm_range.min && hz <= brightness->profile->pwm_range.max;
}

static uint32_t wanted_frequency(const struct brightness *brightness)
{
	const struct backlight_state *known = &brightness->dimmer.known;
	const double candidates[] = {
		brightness->host->ops->wanted(brightness->host, SETTING_PWM_FREQUENCY, NAN),
		brightness->wiring->pwm_hz,
		known->powered ? known->hz : 0,
	};

	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++)
		if (takes_frequency(brightness, candidates[i]))
			return (uint32_t)candidates[i];
	return DEFAULT_PWM_HZ;
}

/*
 * Whether an earlier run may have crashed after `backlight off`. That command always leaves a
 * saved level, so a dark backlight without one was switched off by somebody else.
 */
static bool was_left_dark(const struct brightness *brightness)
{
	return !brightness->dimmer.known.powered && brightness->dimmer.goal.mode != DIMMER_LIT &&
	       !isnan(brightness->host->ops->saved(brightness->host, SETTING_BRIGHTNESS));
}

static void restore(struct brightness *brightness)
{
	struct dimmer *dimmer = &brightness->dimmer;
	struct host *host = brightness->host;
	struct dimmer_goal goal = dimmer->goal;
	double level = host->ops->wanted(host, SETTING_BRIGHTNESS, NAN);
	bool wired = is_wired(brightness);

	/* After a crash the pins may hold a level that had not been saved yet. It stays. */
	if (wired && brightness->fds->taking_over && dimmer->enabled && !isnan(level) &&
	    brightness_to_raw(&dimmer->scale, level) != dimmer->known.raw)
		level_chosen(brightness, goal.level);

	(void)ambient_suggest_level(&brightness->ambient);
	level = host->ops->wanted(host, SETTING_BRIGHTNESS, goal.level);
	if (isnan(level) && !wired && !was_left_dark(brightness))
		return;
	/* If that run wrote level 0 too, only the state file knows the level, restoring or not. */
	if (isnan(level) && !wired && dimmer->known.raw == 0)
		level = host->ops->saved(host, SETTING_BRIGHTNESS);
	if (!isnan(level))
		goal.level = fmax(level, UNATTENDED_LEVEL_MIN);
	goal.hz = wired ? wanted_frequency(brightness) : 0;
	goal.mode = DIMMER_LIT;
	level_move(brightness, goal, 0, 0, NULL);
	dimmer_flush(dimmer);
}

/* A reload or a new profile may have moved the limits past the level or the frequency. */
static void follow_limits(struct brightness *brightness, const struct brightness_scale *old,
			  bool hz_edited)
{
	struct dimmer *dimmer = &brightness->dimmer;
	struct dimmer_goal goal = dimmer->goal;

	set_device_limits(brightness, dimmer->device);
	if (old->min != dimmer->scale.min || old->max != dimmer->scale.max)
		goal.level = brightness_clamp(&dimmer->scale, goal.level);
	if (is_wired(brightness) && (hz_edited || !takes_frequency(brightness, goal.hz)))
		goal.hz = wanted_frequency(brightness);
	if (goal.level != dimmer->goal.level || goal.hz != dimmer->goal.hz) {
		dimmer_move(dimmer, goal, 0, 0, NULL);
		dimmer_flush(dimmer);
	}
}

static void detach(struct brightness *brightness, bool take_down)
{
	dimmer_detach(&brightness->dimmer, take_down);
	brightness->binding = (struct binding){ .backend = "", .reason = "its device has gone" };
}

void binding_drop(struct brightness *brightness)
{
	detach(brightness, true);
}

void binding_release(struct brightness *brightness)
{
	struct dimmer *dimmer = &brightness->dimmer;
	struct dimmer_goal goal;

	(void)outside_look(brightness, NULL);
	goal = dimmer->goal;
	if (goal.mode == DIMMER_OFF_REQUESTED)
		goal.mode = DIMMER_LIT;
	if (TAKE(dimmer->temporary, NO_TEMPORARY_LEVEL) >= 0 || goal.mode != dimmer->goal.mode)
		dimmer_move(dimmer, goal, 0, 0, NULL);
	dimmer_drain(dimmer);
	detach(brightness, false);
}

static int choose(const struct brightness *brightness, const struct strlist *taken,
		  struct backlight_choice *ret)
{
	const struct wiring *wiring = brightness->wiring;

	if (!is_wired(brightness))
		return backlight_choose(brightness->connector, wiring->device, taken, ret);
	/* A wired backlight has no one path in sysfs, so its wiring stands in as its key. */
	TEXT_SET(ret->syspath, "%s %u %s", wiring->pwm_chip, wiring->pwm_channel,
		 wiring_line(wiring, WIRING_ENABLE_PIN));
	TEXT_SET(ret->reason, "the configuration names it");
	return 0;
}

static int attach(struct brightness *brightness, const struct backlight_choice *choice,
		  struct error *error)
{
	const struct wiring *wiring = brightness->wiring;
	struct binding *binding = &brightness->binding;
	struct backlight *device;
	int r;

	if (is_wired(brightness))
		r = backlight_pwm_open(brightness->fds, wiring->pwm_chip, wiring->pwm_channel,
				       wiring_line(wiring, WIRING_ENABLE_PIN), &device, error);
	else
		r = backlight_class_open(choice->syspath, choice->power_switch, &device, error);
	if (r < 0)
		return r;
	set_device_limits(brightness, device);
	r = dimmer_attach(&brightness->dimmer, device, error);
	if (r < 0)
		return r;

	binding->backend = device->ops->name;
	TEXT_SET(binding->key, "%s", choice->syspath);
	TEXT_SET(binding->name, "%s", device->name);
	log_info("Panel %s has the backlight %s", brightness->host->id, device->name);
	set_full_light(brightness);
	outside_start(brightness);
	restore(brightness);
	return 0;
}

void binding_update(struct brightness *brightness, const struct strlist *taken,
		    struct strlist *warnings)
{
	struct brightness_scale old = brightness->dimmer.scale;
	struct binding *binding = &brightness->binding;
	uint32_t hz = is_wired(brightness) ? brightness->wiring->pwm_hz : 0;
	bool hz_edited = brightness->dimmer.device && hz > 0 && hz != binding->configured_hz;
	struct backlight_choice choice;
	struct error error;
	bool found;

	/* An edit of the configured frequency is newer than the one that the user chose. */
	if (hz_edited)
		brightness->host->ops->chosen(brightness->host, SETTING_PWM_FREQUENCY, NAN);
	set_level_limits(brightness, warnings);
	if (hz > 0 && !takes_frequency(brightness, hz))
		strlist_add(warnings,
			    "[pwm] frequency = %u is not used: this panel takes %u to %u Hz", hz,
			    brightness->profile->pwm_range.min, brightness->profile->pwm_range.max);

	/* udev's event for a removal may be late, or lost. */
	if (outside_look(brightness, NULL) == -ENODEV)
		binding_drop(brightness);
	found = choose(brightness, taken, &choice) >= 0;
	if (found && brightness->dimmer.device && streq(choice.syspath, binding->key)) {
		follow_limits(brightness, &old, hz_edited);
	} else {
		binding_release(brightness);
		if (found && attach(brightness, &choice, &error) < 0)
			TEXT_SET(choice.reason, "%s", error.message);
	}
	TEXT_SET(binding->reason, "%s", choice.reason);
	binding->configured_hz = hz;
	set_full_light(brightness);
}
