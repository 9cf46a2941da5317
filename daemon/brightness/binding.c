/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/binding.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>

#include "daemon/hardware/backlight-choice.h"
#include "daemon/manager.h"
#include "lib/common/log.h"
#include "lib/common/text.h"
#include "lib/common/value.h"

#define DEFAULT_PWM_HZ 1000U

static void set_level_limits(struct panel *panel)
{
	const struct config *config = &panel->manager->config;
	const struct profile *profile = &panel->profile;
	struct brightness_scale *scale = &panel->dimmer.scale;
	bool has_floor = !profile->generic || panel_is_wired(panel);

	scale->min = profile->min_duty;
	if (config->has_min && (config->min >= profile->min_duty || !has_floor))
		scale->min = fmin(config->min, profile->max_duty);
	else if (config->has_min)
		strlist_add(&panel->warnings,
			    "[backlight] min = %s is below this panel's floor; using %s %%",
			    NUMBER(config->min), NUMBER(scale->min));
	scale->max = CLAMP(config->max, scale->min, profile->max_duty);
}

static void set_device_limits(struct panel *panel, struct backlight *device)
{
	struct brightness_scale *scale = &panel->dimmer.scale;

	scale->full_raw = device->full_raw;
	scale->perceptual = device->perceptual;
	if (device->ops->wired)
		device->limits = (struct pwm_limits){
			.hz = panel->profile.pwm_range,
			.min_raw = brightness_to_raw(scale, scale->min),
			.max_raw = brightness_to_raw(scale, scale->max),
		};
	panel->binding.pwm_range = device->limits.hz;
}

static bool takes_frequency(const struct panel *panel, uint32_t hz)
{
	return hz >= panel->profile.pwm_range.min && hz <= panel->profile.pwm_range.max;
}

static uint32_t wanted_frequency(const struct panel *panel)
{
	const uint32_t candidates[] = { panel->choices.base.pwm_hz, panel->manager->config.pwm_hz,
					panel->dimmer.known.powered ? panel->dimmer.known.hz : 0 };

	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++)
		if (takes_frequency(panel, candidates[i]))
			return candidates[i];
	return DEFAULT_PWM_HZ;
}

void binding_claim(struct panel *panel)
{
	const char *directory = getenv("RUNTIME_DIRECTORY");
	AUTO_FREE char *path = NULL;
	AUTO_CLOSE int fd = -1;

	if (TAKE(panel->binding.claimed, true) || !directory || panel_is_wired(panel))
		return;
	if (asprintf(&path, "%s/backlight:%s", directory, panel->binding.name) < 0)
		return;
	fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
	if (fd < 0)
		log_warning_errno(-errno, "cannot create %s", path);
}

/* By a crash, perhaps, after `backlight off`; that always saves a level. */
static bool was_left_dark(const struct panel *panel)
{
	return !panel->dimmer.known.powered && panel->dimmer.goal.mode != DIMMER_LIT &&
	       panel->choices.saved.has_brightness;
}

static void restore(struct panel *panel)
{
	struct dimmer *dimmer = &panel->dimmer;
	struct dimmer_goal goal = dimmer->goal;
	bool wired = dimmer->device->ops->wired;
	double level;

	/* After a crash the pins are newer than the state file, and must not blink. */
	if (wired && panel->manager->taking_over && dimmer->enabled) {
		level = choices_wanted(&panel->choices, SETTING(SETTING_BRIGHTNESS));
		if (!isnan(level) && brightness_to_raw(&dimmer->scale, level) != dimmer->known.raw)
			brightness_chosen(panel, goal.level);
	}

	(void)ambient_choose_level(panel);
	level = panel_wanted(panel, SETTING(SETTING_BRIGHTNESS), goal.level);
	if (isnan(level) && !wired && !was_left_dark(panel))
		return;
	if (!isnan(level))
		goal.level = fmax(level, UNATTENDED_LEVEL_MIN);
	goal.hz = wired ? wanted_frequency(panel) : 0;
	goal.mode = DIMMER_LIT;
	binding_claim(panel);
	dimmer_move(dimmer, goal, 0, 0, NULL);
	dimmer_flush(dimmer);
}

/* After a reload or a new profile. */
static void follow_limits(struct panel *panel, const struct brightness_scale *old, bool hz_edited)
{
	struct dimmer *dimmer = &panel->dimmer;
	struct dimmer_goal goal;

	set_device_limits(panel, dimmer->device);
	goal = dimmer->goal;
	if (old->min != dimmer->scale.min || old->max != dimmer->scale.max)
		goal.level = brightness_clamp(&dimmer->scale, goal.level);

	if (dimmer->device->ops->wired && (hz_edited || !takes_frequency(panel, goal.hz)))
		goal.hz = wanted_frequency(panel);
	if (goal.level != dimmer->goal.level || goal.hz != dimmer->goal.hz) {
		dimmer_move(dimmer, goal, 0, 0, NULL);
		dimmer_flush(dimmer);
	}
}

static void detach(struct panel *panel)
{
	dimmer_detach(&panel->dimmer);
	panel->binding = (struct binding){ .backend = "", .reason = "its device has gone" };
}

void binding_drop(struct panel *panel)
{
	struct backlight *device = panel->dimmer.device;

	if (device && device->ops->take_down)
		device->ops->take_down(device);
	detach(panel);
}

/* The syspath of a wired backlight's choice is its whole configuration. */
static int choose(const struct panel *panel, struct backlight_choice *ret)
{
	const struct manager *manager = panel->manager;
	const struct config *config = &manager->config;
	CLEANUP(strlist_clear) struct strlist taken = { 0 };

	if (panel_is_wired(panel)) {
		TEXT_SET(ret->syspath, "%s %u %s", config->pwm_chip, config->pwm_channel,
			 config_pin_line(config, CONFIG_ENABLE_PIN));
		TEXT_SET(ret->reason, "the configuration names it");
		return 0;
	}
	for (const struct panel *other = manager->panels; other != panel; other = other->next)
		strlist_add(&taken, "%s", other->binding.name);
	return backlight_choose(&panel->connector, panel->configured ? config->device : "", &taken,
				ret);
}

static int attach(struct panel *panel, const char *key, struct error *error)
{
	struct manager *manager = panel->manager;
	const struct config *config = &manager->config;
	struct backlight *device;
	int r;

	if (panel_is_wired(panel))
		r = backlight_pwm_open(&manager->fds, config->pwm_chip, config->pwm_channel,
				       config_pin_line(config, CONFIG_ENABLE_PIN), &device, error);
	else
		r = backlight_class_open(key, &device, error);
	if (r < 0)
		return r;
	set_device_limits(panel, device);
	r = dimmer_attach(&panel->dimmer, device, error);
	if (r < 0)
		return r;

	panel->binding.backend = device->ops->name;
	TEXT_SET(panel->binding.key, "%s", key);
	TEXT_SET(panel->binding.name, "%s", device->name);
	log_info("Panel %s has the backlight %s", panel->id, device->name);
	restore(panel);
	return 0;
}

void binding_update(struct panel *panel)
{
	const struct config *config = &panel->manager->config;
	struct brightness_scale old = panel->dimmer.scale;
	struct binding *binding = &panel->binding;
	struct backlight_choice choice;
	struct error error;
	bool hz_edited = panel->dimmer.device && panel_is_wired(panel) && config->pwm_hz > 0 &&
			 config->pwm_hz != binding->configured_hz;
	bool found;

	if (hz_edited)
		brightness_frequency_chosen(panel, 0);
	set_level_limits(panel);
	if (panel_is_wired(panel) && config->pwm_hz > 0 && !takes_frequency(panel, config->pwm_hz))
		strlist_add(&panel->warnings,
			    "[pwm] frequency = %u is not used: this panel takes %u to %u Hz",
			    config->pwm_hz, panel->profile.pwm_range.min,
			    panel->profile.pwm_range.max);

	/* udev's word of a removal may be late, or lost. */
	if (dimmer_sync(&panel->dimmer, NULL) == -ENODEV)
		binding_drop(panel);
	found = choose(panel, &choice) >= 0;
	if (found && panel->dimmer.device && streq(choice.syspath, binding->key)) {
		follow_limits(panel, &old, hz_edited);
	} else {
		brightness_stop(panel);
		detach(panel);
		if (found && attach(panel, choice.syspath, &error) < 0)
			TEXT_SET(choice.reason, "%s", error.message);
	}
	TEXT_SET(binding->reason, "%s", choice.reason);
	binding->configured_hz = config->pwm_hz;
}
