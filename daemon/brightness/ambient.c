/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/ambient.h"

#include <errno.h>

#include "common/log.h"
#include "common/text.h"
#include "daemon/manager.h"

#define SHIFT_MAX 100.0

static void follow(struct panel *panel)
{
	const struct ambient_light *light = &panel->manager->ambient.light;
	struct dimmer *dimmer = &panel->dimmer;
	double level;

	if (!panel->ambient.on || !light->known || !dimmer->device)
		return;
	(void)dimmer_sync(dimmer, NULL);
	level = brightness_from_lightness(
		&dimmer->scale, ambient_light_lightness(light) + panel->choices.base.ambient_shift);
	choices_follow_level(&panel->choices, brightness_clamp(&dimmer->scale, level));
	brightness_apply(panel);
}

static void settle(struct manager *manager, bool first)
{
	struct ambient_sensor *ambient = &manager->ambient;
	uint64_t deadline;

	if (ambient_light_settle(&ambient->light, now_us()) || first)
		for (struct panel *panel = manager->panels; panel; panel = panel->next)
			follow(panel);

	deadline = ambient_light_deadline(&ambient->light);
	if (deadline == UINT64_MAX)
		source_stop(ambient->timer);
	else
		timer_start_at(ambient->timer, deadline);
}

static int on_timer(sd_event_source *source, uint64_t usec, void *userdata)
{
	settle(userdata, false);
	return 0;
}

static void on_reading(double value, bool is_lux, void *userdata)
{
	struct manager *manager = userdata;
	bool first = !manager->ambient.light.known;

	ambient_light_feed(&manager->ambient.light, ambient_light_from_reading(value, is_lux),
			   now_us());
	settle(manager, first);
}

static void switch_to(struct panel *panel, bool on)
{
	bool was_on = TAKE(panel->ambient.on, on);

	panel->choices.base.ambient = panel->choices.saved.ambient = choice_of(on);
	if (was_on && !on && panel->dimmer.device)
		settings_set_brightness(&panel->choices.saved, panel->dimmer.goal.level);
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

	if (!panel->ambient.on || !light->known)
		return;
	shift = brightness_to_lightness(&panel->dimmer.scale, level) -
		ambient_light_lightness(light);
	choices->base.ambient_shift = CLAMP(shift, -SHIFT_MAX, SHIFT_MAX);
	choices->saved.ambient_shift = choices->base.ambient_shift;
	choices_lift_level_cap(choices);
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
