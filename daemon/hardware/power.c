/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/power.h"

#include <math.h>

#include "daemon/hardware/sysfs.h"
#include "lib/common/text.h"

#define SUBSYSTEM "power_supply"
#define RECHECKS 5 /* a second apart */

/* The odd cases and the figures in this file are those of UPower 1.90.9. */
#define FULL_PERCENT 90
#define ASSUMED_VOLTS 10

enum state {
	NO_BATTERY,
	CHARGING,
	DISCHARGING,
	NOT_CHARGING,
	FULL,
	EMPTY,
	UNKNOWN
};

struct supplies {
	bool online, has_mains, has_battery_bay;
	enum state state;
	unsigned gauges; /* the batteries that tell their charge; the sums are over these */
	double percent_sum, energy_sum, full_energy_sum;
};

/* NAN, which fails every comparison, if the driver does not have it. */
static double attribute(const char *path, const char *name)
{
	int64_t value;

	return sysfs_read_number(path, name, &value, NULL) < 0 ? NAN : (double)value;
}

static double nominal_volts(const char *path)
{
	static const char *const names[] = { "voltage_max_design", "voltage_min_design",
					     "voltage_now" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		double microvolts = attribute(path, names[i]);

		if (microvolts > 1e6)
			return microvolts / 1e6;
	}
	return ASSUMED_VOLTS;
}

/* Returns this battery's percentage, or NAN. A driver counts either energy or charge. */
static double add_charge(struct supplies *supplies, const char *path)
{
	double full = attribute(path, "energy_full"), now = attribute(path, "energy_now");
	double percent = attribute(path, "capacity");

	if (!(full > 0)) {
		double volts = nominal_volts(path);

		full = attribute(path, "charge_full") * volts;
		now = fabs(attribute(path, "charge_now")) * volts;
	}
	if (!(percent > 0) && full > 0 && now >= 0)
		percent = 100 * now / full;
	if (isnan(percent))
		return NAN;

	percent = CLAMP(percent, 0, 100);
	supplies->gauges++;
	supplies->percent_sum += percent;
	if (full > 0) {
		now = now > 0 ? now : full * percent / 100;
		supplies->energy_sum += now;
		supplies->full_energy_sum += MAX(full, now);
	}
	return percent;
}

static enum state battery_state(const char *path, double percent)
{
	char status[32];

	(void)sysfs_read(path, "status", status, sizeof(status), NULL);
	if (streq(status, "Full"))
		return FULL;
	/* Some drivers say Charging whenever a charger is in, even one that is too weak. */
	if (streq(status, "Discharging") || attribute(path, "current_now") < 0)
		return DISCHARGING;
	if (streq(status, "Charging"))
		return CHARGING;
	if (percent >= FULL_PERCENT)
		return FULL;
	if (streq(status, "Not charging"))
		return NOT_CHARGING;
	return streq(status, "Empty") || percent < 1 ? EMPTY : UNKNOWN;
}

/* The first battery in use speaks for all. They are full or empty only if each one is. */
static enum state combine(enum state so_far, enum state next)
{
	if (so_far == CHARGING || so_far == DISCHARGING)
		return so_far;
	if ((next == FULL || next == EMPTY) && so_far != NO_BATTERY && so_far != next)
		return UNKNOWN;
	return next;
}

/* Such as the battery of a mouse or a headset. */
static bool is_peripheral(const char *path)
{
	return sysfs_is(path, "scope", "Device");
}

static int add_supply(struct udev_device *device, void *userdata)
{
	const char *path = udev_device_get_syspath(device);
	struct supplies *supplies = userdata;

	if (is_peripheral(path))
		return 0;
	if (!sysfs_is(path, "type", "Battery")) {
		double online = attribute(path, "online");

		supplies->online |= online > 0;
		supplies->has_mains |= online >= 0 && sysfs_is(path, "type", "Mains");
		return 0;
	}
	supplies->has_battery_bay = true;
	if (!sysfs_is(path, "present", "0"))
		supplies->state =
			combine(supplies->state, battery_state(path, add_charge(supplies, path)));
	return 0;
}

struct power power_read(void)
{
	struct power power = { .percent = -1 };
	struct supplies all = { 0 };

	if (devices_walk(SUBSYSTEM, add_supply, &all) < 0)
		return power;

	/* A machine that runs with its mains offline has a battery, even if no driver shows one. */
	if (!all.has_battery_bay && all.has_mains)
		all.state = DISCHARGING;
	power.on_battery = !all.online && (all.state == DISCHARGING || all.state == UNKNOWN);

	if (all.gauges > 1 && all.full_energy_sum > 0)
		power.percent = (int)lround(100 * all.energy_sum / all.full_energy_sum);
	else if (all.gauges > 0)
		power.percent = (int)lround(all.percent_sum / all.gauges);
	return power;
}

/* A battery may notice only after some seconds that the charger has gone, and send no event. */
static void report(void *userdata)
{
	struct power_watch *watch = userdata;

	if (watch->rechecks_left > 0 && !power_read().on_battery) {
		watch->rechecks_left--;
		timer_start(&watch->recheck_timer, USEC_PER_SEC);
	} else {
		watch->rechecks_left = 0;
		timer_stop(&watch->recheck_timer);
	}
	watch->handler(watch->userdata);
}

static void on_supply(struct udev_device *device, void *userdata)
{
	const char *path = device ? udev_device_get_syspath(device) : NULL;
	struct power_watch *watch = userdata;

	if (path && is_peripheral(path))
		return;
	if (!path || sysfs_is(path, "online", "0"))
		watch->rechecks_left = RECHECKS;
	report(watch);
}

int power_watch_enable(struct power_watch *watch, bool enabled)
{
	static const char *const subsystems[] = { SUBSYSTEM, NULL };

	if (enabled && watch->devices.source)
		return 0;
	device_watch_stop(&watch->devices);
	timer_finish(&watch->recheck_timer);
	watch->recheck_timer = TIMER(report, watch);
	watch->rechecks_left = 0;
	return enabled ? device_watch_start(&watch->devices, subsystems, on_supply, watch) : 0;
}
