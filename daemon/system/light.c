/* SPDX-License-Identifier: MIT */
#include "daemon/system/light.h"

#include <math.h>

#include "lib/common/bus.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

#define PROXY "net.hadess.SensorProxy"
#define PROXY_PATH "/net/hadess/SensorProxy"
#define TIMEOUT_US (10 * USEC_PER_SEC)
#define RETRY_US (2 * USEC_PER_SEC) /* doubles with each try */
#define RETRIES_MAX 6
#define NOT_RUNNING "iio-sensor-proxy is not running: it is not installed, or found no light sensor"

struct light_sensor {
	sd_bus *bus;
	light_handler handler;
	void *userdata;
	struct name_watch proxy;
	sd_bus_slot *match, *call;
	char owner[64]; /* the proxy that took our claim, or "" */
	struct timer retry_timer;
	unsigned retries;
	int present;
	struct light_reading reading;
};

/* The handler may free the sensor, so a caller must not touch the sensor after this. */
static void report(struct light_sensor *sensor, const char *obstacle)
{
	sensor->handler(obstacle, sensor->reading, sensor->userdata);
}

static void take_properties(struct light_sensor *sensor, sd_bus_message *message)
{
	const char *unit = NULL;
	const struct bus_entry wanted[] = {
		{ "HasAmbientLight", "b", &sensor->present },
		{ "LightLevel", "d", &sensor->reading.value },
		{ "LightLevelUnit", "s", &unit },
		{ 0 },
	};

	(void)bus_read_dictionary(message, wanted);
	if (unit)
		sensor->reading.is_lux = streq(unit, "lux");
	report(sensor, sensor->present ? "" : "iio-sensor-proxy has found no light sensor");
}

static int on_properties_changed(sd_bus_message *message, void *userdata, sd_bus_error *error)
{
	const char *sender = sd_bus_message_get_sender(message), *interface;
	struct light_sensor *sensor = userdata;

	if (!sensor->call && sender && streq(sender, sensor->owner) &&
	    sd_bus_message_read(message, "s", &interface) >= 0 && streq(interface, PROXY))
		take_properties(sensor, message);
	return 0;
}

/* Ends the running call. A failure is reported, after which the sensor may have been freed. */
static bool call_succeeded(struct light_sensor *sensor, sd_bus_message *reply)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	char obstacle[MESSAGE_MAX];

	sensor->call = sd_bus_slot_unref(sensor->call);
	if (!error)
		return true;
	/* A proxy that is only slow, as it can be during boot, sends no event when it is ready. */
	if (sd_bus_error_has_names(error, SD_BUS_ERROR_NO_REPLY, SD_BUS_ERROR_TIMEOUT,
				   BUS_DRIVER ".Error.TimedOut") &&
	    sensor->retries < RETRIES_MAX)
		timer_start(&sensor->retry_timer, RETRY_US << sensor->retries++);
	if (sd_bus_error_has_names(error, SD_BUS_ERROR_SERVICE_UNKNOWN,
				   SD_BUS_ERROR_NAME_HAS_NO_OWNER))
		TEXT_SET(obstacle, NOT_RUNNING);
	else
		TEXT_SET(obstacle, "iio-sensor-proxy did not give the light sensor: %s",
			 error->message ? error->message : error->name);
	report(sensor, obstacle);
	return false;
}

static int on_properties(sd_bus_message *reply, void *userdata, sd_bus_error *error)
{
	if (call_succeeded(userdata, reply))
		take_properties(userdata, reply);
	return 0;
}

static int on_claimed(sd_bus_message *reply, void *userdata, sd_bus_error *error)
{
	struct light_sensor *sensor = userdata;

	if (!call_succeeded(sensor, reply))
		return 0;
	TEXT_SET(sensor->owner, "%s", sd_bus_message_get_sender(reply));
	if (sd_bus_call_method_async(sensor->bus, &sensor->call, PROXY, PROXY_PATH, BUS_PROPERTIES,
				     "GetAll", on_properties, sensor, "s", PROXY) < 0)
		report(sensor, "cannot ask iio-sensor-proxy");
	return 0;
}

static int claim(struct light_sensor *sensor)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	int r = sd_bus_message_new_method_call(sensor->bus, &message, PROXY, PROXY_PATH, PROXY,
					       "ClaimLight");

	if (r < 0)
		return r;
	timer_stop(&sensor->retry_timer);
	sensor->call = sd_bus_slot_unref(sensor->call);
	return sd_bus_call_async(sensor->bus, &sensor->call, message, on_claimed, sensor,
				 TIMEOUT_US);
}

static void on_retry(void *userdata)
{
	(void)claim(userdata);
}

static void on_proxy_changed(const char *owner, void *userdata)
{
	struct light_sensor *sensor = userdata;

	sensor->owner[0] = '\0';
	sensor->retries = 0;
	if (!owner[0] || claim(sensor) < 0)
		report(sensor, NOT_RUNNING);
}

int light_sensor_new(sd_bus *bus, light_handler handler, void *userdata, struct light_sensor **ret)
{
	CLEANUP(light_sensor_freep) struct light_sensor *sensor = calloc(1, sizeof(*sensor));
	int r;

	if (!sensor)
		return -ENOMEM;
	*sensor = (struct light_sensor){
		.bus = bus,
		.handler = handler,
		.userdata = userdata,
		.retry_timer = TIMER(on_retry, sensor),
		.reading = { NAN, true },
	};

	r = name_watch_start(&sensor->proxy, bus, PROXY, on_proxy_changed, sensor);
	if (r >= 0)
		r = sd_bus_match_signal_async(bus, &sensor->match, PROXY, PROXY_PATH,
					      BUS_PROPERTIES, "PropertiesChanged",
					      on_properties_changed, NULL, sensor);
	if (r >= 0)
		r = claim(sensor);
	if (r >= 0)
		*ret = TAKE_PTR(sensor);
	return r;
}

void light_sensor_free(struct light_sensor *sensor)
{
	if (!sensor)
		return;
	if (sensor->owner[0] || sensor->call || sensor->retries > 0)
		(void)sd_bus_call_method_async(sensor->bus, NULL, PROXY, PROXY_PATH, PROXY,
					       "ReleaseLight", NULL, NULL, "");
	timer_finish(&sensor->retry_timer);
	name_watch_stop(&sensor->proxy);
	sd_bus_slot_unref(sensor->match);
	sd_bus_slot_unref(sensor->call);
	free(sensor);
}
