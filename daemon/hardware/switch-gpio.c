/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/gpio.h"
#include "daemon/hardware/switch.h"
#include "lib/common/text.h"

struct gpio_switch {
	struct panel_switch base;
	struct gpio_line line;
	bool active_low;
};

static int gpio_switch_read(struct panel_switch *device, bool *ret, struct error *error)
{
	struct gpio_switch *self = (struct gpio_switch *)device;
	bool level;
	int r = gpio_line_get(&self->line, &level, error);

	if (r >= 0)
		*ret = level != self->active_low;
	return r;
}

static int gpio_switch_write(struct panel_switch *device, bool on, struct error *error)
{
	struct gpio_switch *self = (struct gpio_switch *)device;

	return gpio_line_set(&self->line, on != self->active_low, error);
}

static void gpio_switch_free(struct panel_switch *device)
{
	gpio_line_close(&((struct gpio_switch *)device)->line);
	free(device);
}

static const struct switch_ops gpio_switch_ops = {
	.read = gpio_switch_read,
	.write = gpio_switch_write,
	.free = gpio_switch_free,
};

int switch_gpio_open(struct fd_store *store, const char *line,
		     const struct profile_feature *feature, bool on, struct panel_switch **ret,
		     struct error *error)
{
	AUTO_FREE struct gpio_switch *self = calloc(1, sizeof(*self));
	int r;

	if (!self)
		return error_set_errno(error, -ENOMEM, "cannot open GPIO line %s", line);
	r = gpio_line_open(store, line, on != feature->active_low, &self->line, error);
	if (r < 0)
		return r;

	self->base.ops = &gpio_switch_ops;
	self->base.held = self->line.held;
	self->active_low = feature->active_low;
	TEXT_SET(self->base.source, "GPIO %s to pin %u, active %s", line, feature->pin,
		 feature->active_low ? "low" : "high");
	TEXT_SET(self->base.syspath, "%s", self->line.chip_syspath);
	*ret = &TAKE_PTR(self)->base;
	return 0;
}
