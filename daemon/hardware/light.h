/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>
#include <systemd/sd-bus.h>

#include "lib/common/macros.h"

/* iio-sensor-proxy's light sensor, claimed for as long as this exists. */
struct light_sensor;

struct light_handlers {
	void (*reading)(double value, bool is_lux, void *userdata);
	/* After each try at claiming, and on a loss. obstacle is "" if readings come. It may free
	 * the sensor if it is not "". */
	void (*status)(const char *obstacle, void *userdata);
};

int light_sensor_new(sd_bus *bus, const struct light_handlers *handlers, void *userdata,
		     struct light_sensor **ret);
void light_sensor_free(struct light_sensor *sensor);
DEFINE_CLEANUP(struct light_sensor *, light_sensor_free)
