/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/hardware/light.h"
#include "daemon/loop.h"
#include "daemon/request.h"
#include "lib/model/ambient-light.h"

struct manager;
struct panel;

/* The one light sensor, claimed while any panel follows it or asks to. */
struct ambient_sensor {
	struct light_sensor *sensor;
	bool working;
	struct error obstacle;
	struct ambient_light light;
	sd_event_source *timer;
};

struct ambient {
	bool on;
	bool chosen_in_new_light; /* by hand, and so meant for the light that has yet to settle */
	const char *obstacle;
	struct request *requests; /* to switch on, while the claim is under way */
};

int ambient_sensor_init(struct manager *manager);
void ambient_sensor_finish(struct manager *manager);

/* Claims or releases the sensor after panels came or went. */
void ambient_sensor_update(struct manager *manager);

int ambient_request(struct panel *panel, bool on, struct request *request);

/* Puts the level for the present light into the panel's choices, if it follows the sensor. */
bool ambient_choose_level(struct panel *panel);

/* Shifts the curve, so that it gives this level in the present light. */
void ambient_level_chosen(struct panel *panel, double level);
