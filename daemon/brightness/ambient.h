/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/host.h"
#include "daemon/common/request.h"
#include "daemon/system/light.h"
#include "lib/common/loop.h"
#include "lib/model/ambient-light.h"
#include "lib/model/brightness.h"

/* The one light sensor. It is claimed while any panel follows it or asks to. */
struct ambient_sensor {
	sd_bus *bus;
	struct light_sensor *claim;
	bool working;
	struct error obstacle;
	struct ambient_light light;
	struct timer timer;
	struct ambient *panels;
};

/* One panel's use of the sensor. */
struct ambient {
	struct ambient_sensor *sensor;
	struct ambient *next;
	struct host *host;
	const struct brightness_scale *scale;
	void (*light_changed)(struct ambient *ambient);

	bool on;
	/* A level chosen while the light was changing, and so meant for the new light; or NAN. */
	double level_for_new_light;
	const char *obstacle;
	struct request *requests; /* those to switch it on, while the claim is under way */
	struct request *waiting;  /* those that only want to know how the claim ends */
	struct request *queries;  /* the same, but these keep the claim while it is off */
};

void ambient_sensor_init(struct ambient_sensor *sensor, sd_bus *bus);
void ambient_sensor_finish(struct ambient_sensor *sensor);

/* Claims or releases the sensor after panels came or went. */
void ambient_sensor_update(struct ambient_sensor *sensor);

/* Needs sensor, host, scale and light_changed set. */
void ambient_start(struct ambient *ambient);
void ambient_finish(struct ambient *ambient);

int ambient_request(struct ambient *ambient, bool on, struct request *request);

/* Tells whether it could be switched on, and changes nothing. */
int ambient_query(struct ambient *ambient, struct request *request);

/* Follows the sensor or leaves it, as the host wants. request may be NULL. */
int ambient_apply(struct ambient *ambient, struct request *request);

/* Tells the host the level for the present light. Returns false if the sensor is not followed. */
bool ambient_suggest_level(struct ambient *ambient);

/* Shifts the curve, so that it gives this level in the present light. */
void ambient_learn(struct ambient *ambient, double level);
