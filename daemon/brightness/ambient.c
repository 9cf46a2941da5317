/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/ambient.h"

#include <math.h>

#include "lib/common/log.h"

#define SHIFT_MAX 100.0

void ambient_learn(struct ambient *ambient, double level)
{
	const struct ambient_light *light = &ambient->sensor->light;
	double shift;

	if (!ambient->on)
		return;
	ambient->level_for_new_light = ambient_light_deadline(light) != UINT64_MAX ? level : NAN;
	if (!light->known)
		return;
	shift = brightness_to_lightness(ambient->scale, level) - ambient_light_lightness(light);
	ambient->host->ops->chosen(ambient->host, SETTING_AMBIENT_SHIFT,
				   CLAMP(shift, -SHIFT_MAX, SHIFT_MAX));
}

bool ambient_suggest_level(struct ambient *ambient)
{
	const struct ambient_light *light = &ambient->sensor->light;
	struct host *host = ambient->host;
	double shift, level;

	if (!ambient->on || !light->known)
		return false;
	shift = host->ops->wanted(host, SETTING_AMBIENT_SHIFT, NAN);
	level = brightness_from_lightness(ambient->scale, ambient_light_lightness(light) +
								  (isnan(shift) ? 0 : shift));
	host->ops->sensed(host, brightness_clamp(ambient->scale, level));
	return true;
}

static void settle(void *userdata)
{
	struct ambient_sensor *sensor = userdata;
	bool changed = ambient_light_settle(&sensor->light, now_us());
	uint64_t deadline = ambient_light_deadline(&sensor->light);

	for (struct ambient *ambient = sensor->panels; ambient; ambient = ambient->next) {
		if (changed && !isnan(ambient->level_for_new_light))
			ambient_learn(ambient, ambient->level_for_new_light);
		if (changed)
			ambient->light_changed(ambient);
		if (deadline == UINT64_MAX)
			ambient->level_for_new_light = NAN;
	}
	if (deadline == UINT64_MAX)
		timer_stop(&sensor->timer);
	else
		timer_start_at(&sensor->timer, deadline);
}

static void switch_to(struct ambient *ambient, bool on)
{
	bool was_on = TAKE(ambient->on, on);

	ambient->host->ops->chosen(ambient->host, SETTING_AMBIENT, on);
	ambient->level_for_new_light = NAN;
	if (!was_on)
		ambient->light_changed(ambient);
}

static void on_light(const char *obstacle, struct light_reading reading, void *userdata)
{
	struct ambient_sensor *sensor = userdata;

	if (obstacle[0] && !streq(obstacle, sensor->obstacle.message))
		log_info("No light sensor: %s", obstacle);
	sensor->working = !obstacle[0];
	error_set(&sensor->obstacle, 0, "%s", obstacle);
	if (!sensor->working)
		timer_stop(&sensor->timer);

	for (struct ambient *ambient = sensor->panels; ambient; ambient = ambient->next) {
		struct request *requests = TAKE_PTR(ambient->requests);

		if (requests && sensor->working)
			switch_to(ambient, true);
		requests_finish(requests, sensor->working ? 0 : -ENODEV, &sensor->obstacle);
		requests_finish(TAKE_PTR(ambient->waiting), sensor->working ? 0 : -ENODEV,
				&sensor->obstacle);
		requests_finish(TAKE_PTR(ambient->queries), sensor->working ? 0 : -ENODEV,
				&sensor->obstacle);
	}
	if (sensor->working && isfinite(reading.value)) {
		ambient_light_feed(&sensor->light,
				   ambient_light_from_reading(reading.value, reading.is_lux),
				   now_us());
		settle(sensor);
	}
	ambient_sensor_update(sensor);
}

static void release(struct ambient_sensor *sensor)
{
	light_sensor_free(sensor->claim);
	timer_stop(&sensor->timer);
	*sensor = (struct ambient_sensor){ .bus = sensor->bus,
					   .timer = sensor->timer,
					   .panels = sensor->panels };
}

static int claim(struct ambient_sensor *sensor)
{
	int r = sensor->claim ? 0 : light_sensor_new(sensor->bus, on_light, sensor, &sensor->claim);

	return r < 0 ? error_set_errno(&sensor->obstacle, r, "cannot ask iio-sensor-proxy") : 0;
}

void ambient_sensor_update(struct ambient_sensor *sensor)
{
	bool wanted = false;

	for (struct ambient *ambient = sensor->panels; ambient; ambient = ambient->next) {
		wanted |= ambient->on || ambient->requests || ambient->queries;
		if (!ambient->on)
			requests_finish(TAKE_PTR(ambient->waiting), 0, NULL);
		ambient->obstacle = ambient->on ? sensor->obstacle.message : "";
		ambient->host->ops->changed(ambient->host);
	}
	if (!wanted)
		release(sensor);
	else if (claim(sensor) < 0)
		log_warning("%s", sensor->obstacle.message);
}

int ambient_request(struct ambient *ambient, bool on, struct request *request)
{
	struct ambient_sensor *sensor = ambient->sensor;
	struct error overruled = { "switched off again before the sensor answered" };

	if (!on || sensor->working) {
		requests_finish(TAKE_PTR(ambient->requests), -ECANCELED, &overruled);
		switch_to(ambient, on);
		ambient_sensor_update(sensor);
		return 0;
	}

	/* A claim that failed earlier may work now. */
	if (sensor->obstacle.message[0])
		release(sensor);
	if (claim(sensor) < 0)
		return error_set(&request->error, -ECOMM, "%s", sensor->obstacle.message);
	request->next = TAKE(ambient->requests, request);
	return REQUEST_PENDING;
}

int ambient_query(struct ambient *ambient, struct request *request)
{
	struct ambient_sensor *sensor = ambient->sensor;

	if (sensor->working)
		return 0;
	if ((sensor->claim && sensor->obstacle.message[0]) || claim(sensor) < 0)
		return error_set(&request->error, -ENODEV, "%s", sensor->obstacle.message);
	request->next = TAKE(ambient->queries, request);
	return REQUEST_PENDING;
}

int ambient_apply(struct ambient *ambient, struct request *request)
{
	struct ambient_sensor *sensor = ambient->sensor;
	double wanted = ambient->host->ops->wanted(ambient->host, SETTING_AMBIENT, ambient->on);

	if (!isnan(wanted) && ambient->on != (wanted == 1)) {
		ambient->on = wanted == 1;
		ambient->level_for_new_light = NAN;
		ambient_sensor_update(sensor);
		(void)ambient_suggest_level(ambient);
	}
	if (!request || !ambient->on || sensor->working)
		return 0;
	if (sensor->obstacle.message[0])
		return error_set(&request->error, -ENODEV, "%s", sensor->obstacle.message);
	request->next = TAKE(ambient->waiting, request);
	return REQUEST_PENDING;
}

void ambient_start(struct ambient *ambient)
{
	ambient->on = ambient->host->ops->wanted(ambient->host, SETTING_AMBIENT, NAN) == 1;
	ambient->level_for_new_light = NAN;
	ambient->obstacle = "";
	ambient->next = TAKE(ambient->sensor->panels, ambient);
}

void ambient_finish(struct ambient *ambient)
{
	requests_finish(TAKE_PTR(ambient->requests), -ENXIO, &(struct error){ PANEL_GONE });
	requests_finish(TAKE_PTR(ambient->waiting), -ENXIO, &(struct error){ PANEL_GONE });
	requests_finish(TAKE_PTR(ambient->queries), -ENXIO, &(struct error){ PANEL_GONE });
	LIST_UNLINK(ambient->sensor->panels, ambient);
}

void ambient_sensor_init(struct ambient_sensor *sensor, sd_bus *bus)
{
	sensor->bus = bus;
	sensor->timer = TIMER(settle, sensor);
}

void ambient_sensor_finish(struct ambient_sensor *sensor)
{
	release(sensor);
	timer_finish(&sensor->timer);
}
