/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "lib/common/macros.h"

/* iio-sensor-proxy's light sensor, claimed for as long as this exists. */
struct light_sensor;

struct light_reading {
	double value; /* NAN before the first one */
	bool is_lux;
};

/*
 * Called for each reading, with an empty obstacle, and whenever the sensor is lost or cannot be
 * claimed. It may free the sensor.
 */
typedef void (*light_handler)(const char *obstacle, struct light_reading reading, void *userdata);

int light_sensor_new(sd_bus *bus, light_handler handler, void *userdata, struct light_sensor **ret);
void light_sensor_free(struct light_sensor *sensor);
DEFINE_CLEANUP(struct light_sensor *, light_sensor_free)
