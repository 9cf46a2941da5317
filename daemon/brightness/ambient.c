/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/ambient.h"

#include <errno.h>

#include "daemon/manager.h"
#include "lib/common/log.h"
#include "lib/common/text.h"

#define SHIFT_MAX 100.0

bool ambient_choose_level(struct panel *panel)
{
	const struct ambient_light *light = &panel->manager->ambient.light;
	const struct brightness_scale *scale = &panel->dimmer.scale;
	double lightness = ambient_light_lightness(light) + panel->choices.base.ambient_shift;

	if (!panel->ambient.on || !light->known || !panel->dimmer.device)
		return false;
	choices_follow_level(&panel->choices,
			     brightness_clamp(scale, brightness_from_lightness(scale, lightness)));
	panel_save(panel);
	return true;
}

static void follow(struct panel *panel)
{
	(void)dimmer_sync(&panel->dimmer, NULL);
	if (TAKE(panel->ambient.chosen_in_new_light, false))
		ambient_level_chosen(panel, panel->choices.base.brightness);
	if (ambient_choose_level(panel))
		brightness_apply(panel);
}

static void settle(struct manager *manager)
{
	struct ambient_sensor *ambient = &manager->ambient;
	bool changed = ambient_light_settle(&ambient->light, now_us());
	uint64_t deadline = ambient_light_deadline(&ambient->light);

	for (struct panel *panel = manager->panels; panel; panel = panel->next) {
		if (changed)
			follow(panel);
		if (deadline == UINT64_MAX)
			panel->ambient.chosen_in_new_light = false;
	}
	if (deadline == UINT64_MAX)
		source_stop(ambient->timer);
	else
		timer_start_at(ambient->timer, deadline);
}

static int on_timer(sd_event_source *source, uint64_t usec, void *userdata)
{
	settle(userdata);
	return 0;
}

static void on_reading(double value, bool is_lux, void *userdata)
{
	struct manager *manager = userdata;

	ambient_light_feed(&manager->ambient.light, ambient_light_from_reading(value, is_lux),
			   now_us());
	settle(manager);
}

static void switch_to(struct panel *panel, bool on)
{
	bool was_on = TAKE(panel->ambient.on, on);

	panel->choices.base.ambient = panel->choices.saved.ambient = choice_of(on);
	panel->ambient.chosen_in_new_light = false;
	panel_save(panel);
	if (!was_on)
		follow(panel);
}

static void on_status(const char *obstacle, void *userdata)
{
	struct manager *manager = userdata;
	struct ambient_sensor *ambient = &manager->ambient;

	if (obstacle[0] && !streq(obstacle, ambient->obstacle.message))
		log_info("No light sensor: %s", obstacle);
	ambient->working = !obstacle[0];
	error_set(&ambient->obstacle, 0, "%s", obstacle);
	if (!ambient->working)
		source_stop(ambient->timer);

	for (struct panel *panel = manager->panels; panel; panel = panel->next) {
		struct request *requests = TAKE_PTR(panel->ambient.requests);

		if (requests && ambient->working)
			switch_to(panel, true);
		requests_finish(requests, ambient->working ? 0 : -ENODEV, &ambient->obstacle);
	}
	ambient_sensor_update(manager);
}

static void release(struct ambient_sensor *ambient)
{
	light_sensor_free(ambient->sensor);
	source_stop(ambient->timer);
	*ambient = (struct ambient_sensor){ .timer = ambient->timer };
}

static int claim(struct manager *manager)
{
	static const struct light_handlers handlers = { on_reading, on_status };
	struct ambient_sensor *ambient = &manager->ambient;
	int r = light_sensor_new(manager->bus, &handlers, manager, &ambient->sensor);

	return r < 0 ? error_set_errno(&ambient->obstacle, r, "cannot ask iio-sensor-proxy") : 0;
}

void ambient_sensor_update(struct manager *manager)
{
	struct ambient_sensor *ambient = &manager->ambient;
	bool wanted = false;

	for (struct panel *panel = manager->panels; panel; panel = panel->next) {
		wanted |= panel->ambient.on || panel->ambient.requests;
		panel->ambient.obstacle = panel->ambient.on ? ambient->obstacle.message : "";
	}
	if (!wanted)
		release(ambient);
	else if (!ambient->sensor && claim(manager) < 0)
		log_warning("%s", ambient->obstacle.message);
	manager_changed(manager);
}

int ambient_request(struct panel *panel, bool on, struct request *request)
{
	struct ambient_sensor *ambient = &panel->manager->ambient;
	struct error overruled = { "switched off again before the sensor answered" };

	if (on && !panel->dimmer.device)
		return error_set(&request->error, -ENODEV, "no panel backlight: %s",
				 panel->binding.reason);
	if (!on || ambient->working) {
		requests_finish(TAKE_PTR(panel->ambient.requests), -ECANCELED, &overruled);
		switch_to(panel, on);
		ambient_sensor_update(panel->manager);
		return 0;
	}

	/* A claim that failed earlier may work now. */
	if (ambient->obstacle.message[0])
		release(ambient);
	if (!ambient->sensor && claim(panel->manager) < 0)
		return error_set(&request->error, -ECOMM, "%s", ambient->obstacle.message);
	request->next = TAKE(panel->ambient.requests, request);
	return REQUEST_PENDING;
}

void ambient_level_chosen(struct panel *panel, double level)
{
	const struct ambient_light *light = &panel->manager->ambient.light;
	struct choices *choices = &panel->choices;
	double shift;

	if (!panel->ambient.on)
		return;
	panel->ambient.chosen_in_new_light = ambient_light_deadline(light) != UINT64_MAX;
	choices_lift_level_cap(choices);
	if (!light->known)
		return;
	shift = brightness_to_lightness(&panel->dimmer.scale, level) -
		ambient_light_lightness(light);
	choices->base.ambient_shift = CLAMP(shift, -SHIFT_MAX, SHIFT_MAX);
	choices->saved.ambient_shift = choices->base.ambient_shift;
}

int ambient_sensor_init(struct manager *manager)
{
	return timer_new(&manager->ambient.timer, on_timer, manager);
}

void ambient_sensor_finish(struct manager *manager)
{
	release(&manager->ambient);
	sd_event_source_disable_unref(manager->ambient.timer);
}
