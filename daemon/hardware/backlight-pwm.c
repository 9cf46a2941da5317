/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/backlight.h"
#include "daemon/hardware/devices.h"
#include "daemon/hardware/gpio.h"
#include "lib/common/text.h"

struct pwm_backlight {
	struct backlight base;
	char path[SYSPATH_MAX]; /* of the channel */
	struct gpio_line enable;
};

struct pins {
	struct pwm_signal signal;
	bool running;
	bool inverted;
	bool enabled; /* the enable pin; follows running where that is not wired */
};

static int read_pins(const struct pwm_backlight *self, struct pins *ret, struct error *error)
{
	int64_t period = 0, duty = 0, running = 0;
	int r = sysfs_read_number(self->path, "period", &period, error);

	if (r >= 0)
		r = sysfs_read_number(self->path, "duty_cycle", &duty, error);
	if (r >= 0)
		r = sysfs_read_number(self->path, "enable", &running, error);
	if (r < 0)
		return r;

	*ret = (struct pins){
		.signal = { (uint64_t)period, (uint64_t)duty },
		.running = running != 0,
		.inverted = sysfs_is(self->path, "polarity", "inversed"),
		.enabled = running != 0,
	};
	return self->enable.store ? gpio_line_get(&self->enable, &ret->enabled, error) : 0;
}

static int pwm_read(struct backlight *backlight, struct backlight_state *ret, struct error *error)
{
	struct pins pins;
	int r = read_pins((struct pwm_backlight *)backlight, &pins, error);

	if (r < 0)
		return r;
	*ret = (struct backlight_state){
		.raw = pwm_signal_raw(pins.signal),
		.powered = pins.running && pins.enabled && !pins.inverted,
		.hz = pwm_signal_hz(pins.signal),
	};
	return 0;
}

static int set_enable(const struct pwm_backlight *self, struct pins *pins, bool on,
		      struct error *error)
{
	int r = 0;

	if (self->enable.store && pins->enabled != on)
		r = gpio_line_set(&self->enable, on, error);
	if (r >= 0)
		pins->enabled = on;
	return r;
}

static int set_running(const struct pwm_backlight *self, struct pins *pins, bool on,
		       struct error *error)
{
	int r = pins->running != on ? sysfs_write_number(self->path, "enable", on, error) : 0;

	if (r >= 0)
		pins->running = on;
	return r;
}

/* The datasheets want the PWM before the enable pin. The reverse can flash or do damage. */
static int switch_on(const struct pwm_backlight *self, struct pins *pins, struct error *error)
{
	int r = set_running(self, pins, true, error);

	return r < 0 ? r : set_enable(self, pins, true, error);
}

static int switch_off(const struct pwm_backlight *self, struct pins *pins, struct error *error)
{
	int r = set_enable(self, pins, false, error);

	return r < 0 ? r : set_running(self, pins, false, error);
}

/* The kernel refuses a duty above the period, so a shrinking period may have to wait for it. */
static int set_signal(const struct pwm_backlight *self, struct pins *pins, struct pwm_signal to,
		      bool again, struct error *error)
{
	bool duty_first = pins->signal.duty_ns > to.period_ns;

	for (int pass = 0; pass < 2; pass++) {
		bool duty = (pass == 0) == duty_first;
		uint64_t *now = duty ? &pins->signal.duty_ns : &pins->signal.period_ns;
		uint64_t next = duty ? to.duty_ns : to.period_ns;
		int r;

		if (*now == next && !(again && duty))
			continue;
		r = sysfs_write_number(self->path, duty ? "duty_cycle" : "period", next, error);
		if (r < 0)
			return r;
		*now = next;
	}
	return 0;
}

static int retune_dark(const struct pwm_backlight *self, struct pins *pins, struct pwm_signal to,
		       bool again, struct error *error)
{
	int r = switch_off(self, pins, error);

	if (r >= 0)
		r = set_signal(self, pins, to, again, error);
	if (r < 0 || !pins->inverted)
		return r;
	r = sysfs_write(self->path, "polarity", "normal", error);
	pins->inverted = r < 0;
	return r;
}

static int drive(const struct pwm_backlight *self, struct pins *pins, struct pwm_signal to,
		 bool powered, bool again, struct error *error)
{
	struct pwm_signal steps[PWM_PLAN_MAX];
	int count = -ERANGE, r = 0;

	if (powered && pins->running && !pins->inverted)
		count = pwm_plan(&self->base.limits, pins->signal, to, steps);

	if (count < 0)
		r = retune_dark(self, pins, to, again, error);
	else if (count == 0)
		r = set_signal(self, pins, to, again, error);
	for (int i = 0; r >= 0 && i < count; i++)
		r = set_signal(self, pins, steps[i], false, error);

	return r >= 0 && powered ? switch_on(self, pins, error) : r;
}

static int pwm_write(struct backlight *backlight, const struct backlight_state *from,
		     const struct backlight_state *to, bool again, struct error *error)
{
	struct pwm_backlight *self = (struct pwm_backlight *)backlight;
	struct pwm_signal signal = pwm_signal_for(&backlight->limits, to->hz, to->raw);
	struct pins pins, before;
	int r = read_pins(self, &pins, error);

	if (r < 0)
		return r;
	before = pins;
	r = drive(self, &pins, signal, to->powered, again, error);

	/* A change that failed halfway must leave neither a dark screen nor a wrong duty. */
	if (r < 0 && before.signal.period_ns > 0)
		(void)drive(self, &pins, before.signal, from->powered, false, NULL);
	return r;
}

static bool pwm_depends_on(const struct backlight *backlight, const char *syspath)
{
	const struct pwm_backlight *self = (const struct pwm_backlight *)backlight;

	return syspath_is_within(self->path, syspath) ||
	       (self->enable.store && syspath_is_within(self->enable.chip_syspath, syspath));
}

static void pwm_take_down(struct backlight *backlight)
{
	struct pins pins = { .running = true, .enabled = true };

	(void)switch_off((struct pwm_backlight *)backlight, &pins, NULL);
}

/* The channel stays exported and running: the light does not depend on this process. */
static void pwm_free(struct backlight *backlight)
{
	gpio_line_close(&((struct pwm_backlight *)backlight)->enable);
	free(backlight);
}

static const struct backlight_ops pwm_ops = {
	.name = "pwm",
	.wired = true,
	.read = pwm_read,
	.write = pwm_write,
	.depends_on = pwm_depends_on,
	.take_down = pwm_take_down,
	.free = pwm_free,
};

struct chip_search {
	const char *name;
	char *syspath;
};

static int match_chip(struct udev_device *device, void *userdata)
{
	struct chip_search *search = userdata;

	if (!text_after(udev_device_get_sysname(device), "pwmchip") ||
	    !device_is_named(device, search->name))
		return 0;
	text_format(search->syspath, SYSPATH_MAX, "%s", udev_device_get_syspath(device));
	return 1;
}

bool backlight_pwm_find_chip(const char *name, char ret_syspath[static SYSPATH_MAX])
{
	return devices_walk("pwm", match_chip, &(struct chip_search){ name, ret_syspath }) > 0;
}

static int export_channel(struct pwm_backlight *self, const char *chip, uint32_t channel,
			  struct error *error)
{
	char syspath[SYSPATH_MAX];
	int64_t n_channels;
	int r;

	if (!backlight_pwm_find_chip(chip, syspath))
		return error_set(error, -ENODEV, "there is no PWM chip %s in /sys/class/pwm", chip);
	if (sysfs_read_number(syspath, "npwm", &n_channels, NULL) >= 0 && channel >= n_channels)
		return error_set(error, -ENODEV, "%s has no channel %u; it has %jd, counted from 0",
				 chip, channel, (intmax_t)n_channels);

	TEXT_SET(self->base.name, "%s:%u", basename(syspath), channel);
	TEXT_SET(self->path, "%s/pwm%u", syspath, channel);
	if (access(self->path, F_OK) == 0)
		return 0;
	r = sysfs_check_writable(syspath, "export", error);
	if (r < 0)
		return r;
	r = sysfs_write_number(syspath, "export", channel, error);
	if (r == -EIO)
		error_set(error, r, "%s; a kernel driver such as pwm-backlight may hold it",
			  error->message);
	return r;
}

int backlight_pwm_open(struct fd_store *store, const char *chip, uint32_t channel,
		       const char *enable_line, struct backlight **ret, struct error *error)
{
	AUTO_FREE struct pwm_backlight *self = calloc(1, sizeof(*self));
	int r;

	if (!self)
		return error_set_errno(error, -ENOMEM, "cannot open %s", chip);
	self->base = (struct backlight){ .ops = &pwm_ops,
					 .full_raw = PWM_FULL_RAW,
					 .can_power_off = true };

	r = export_channel(self, chip, channel, error);
	if (r >= 0)
		r = sysfs_check_writable(self->path, "duty_cycle", error);
	if (r >= 0 && *enable_line)
		r = gpio_line_open(store, enable_line, sysfs_is(self->path, "enable", "1"),
				   &self->enable, error);
	if (r >= 0)
		*ret = &TAKE_PTR(self)->base;
	return r;
}
