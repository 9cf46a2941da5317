/* SPDX-License-Identifier: MIT */
#include <fcntl.h>

#include "daemon/hardware/backlight.h"
#include "lib/common/text.h"

#define POWER_ON 0
#define POWER_OFF 4

struct class_backlight {
	struct backlight base;
	int fd; /* of the device's directory; see sysfs.h */
	char syspath[SYSPATH_MAX];
	bool needs_zero; /* bl_power alone may leave it lit */
	bool parked;	 /* we have written 0 for that reason, and keep the level here meanwhile */
	uint32_t parked_raw;
};

/* This ignores actual_brightness, which some drivers give on another scale or curve. */
static int class_read(struct backlight *backlight, struct backlight_state *ret, struct error *error)
{
	struct class_backlight *self = (struct class_backlight *)backlight;
	int64_t raw, power = POWER_ON;
	int r = sysfs_read_number_at(self->fd, self->syspath, "brightness", &raw, error);

	if (r < 0)
		return r;
	if (backlight->can_power_off)
		(void)sysfs_read_number_at(self->fd, self->syspath, "bl_power", &power, NULL);
	*ret = (struct backlight_state){ .raw = (uint32_t)CLAMP(raw, 0, backlight->full_raw),
					 .powered = power == POWER_ON };
	if (self->parked && raw == 0)
		*ret = (struct backlight_state){ .raw = self->parked_raw };
	else
		self->parked = false;
	return 0;
}

static int write_level(struct class_backlight *self, uint32_t from, uint32_t to,
		       struct error *error)
{
	int r = sysfs_try_write_at(self->fd, self->syspath, "brightness", TEXT("%u", to), error);
	int64_t shown;

	/* Sysfs keeps showing a value that the driver refused, and desktops would believe it. */
	if (r < 0 && from != to &&
	    sysfs_read_number_at(self->fd, self->syspath, "brightness", &shown, NULL) >= 0 &&
	    shown == to)
		(void)sysfs_write_number_at(self->fd, self->syspath, "brightness", from, NULL);
	if (r == -EBUSY)
		return error_set(error, r,
				 "cannot write brightness of %s: %s; the compositor owns the "
				 "backlight, so use the desktop's own control",
				 self->base.name, strerror(EBUSY));
	return r;
}

static int park(struct class_backlight *self, uint32_t from, struct error *error)
{
	int r = write_level(self, from, 0, error);
	int64_t actual;

	if (r >= 0 &&
	    sysfs_read_number_at(self->fd, self->syspath, "actual_brightness", &actual, NULL) >=
		    0 &&
	    actual > 0) {
		(void)write_level(self, 0, from, NULL);
		r = error_set(error, -EOPNOTSUPP,
			      "%s stays lit at its lowest level; blank the screen through the "
			      "desktop instead",
			      self->base.name);
	}
	if (r < 0)
		(void)sysfs_write_number_at(self->fd, self->syspath, "bl_power", POWER_ON, NULL);
	self->parked = r >= 0;
	return r;
}

static int class_write(struct backlight *backlight, const struct backlight_state *from,
		       const struct backlight_state *to, bool again, struct error *error)
{
	struct class_backlight *self = (struct class_backlight *)backlight;
	int r = 0;

	/* A resume may have lit what we had switched off. */
	if (!to->powered && (from->powered || (self->parked && again))) {
		r = sysfs_write_number_at(self->fd, self->syspath, "bl_power", POWER_OFF, error);
		if (r >= 0 && self->needs_zero)
			r = park(self, self->parked ? 0 : from->raw, error);
	}
	self->parked_raw = to->raw;
	if (r < 0 || (self->parked && !to->powered))
		return r;
	if (again || self->parked || from->raw != to->raw)
		r = write_level(self, self->parked ? 0 : from->raw, to->raw, error);
	self->parked &= r < 0;
	if (r >= 0 && !from->powered && to->powered)
		r = sysfs_write_number_at(self->fd, self->syspath, "bl_power", POWER_ON, error);
	return r;
}

static bool class_depends_on(const struct backlight *backlight, const char *syspath)
{
	return syspath_is_within(((const struct class_backlight *)backlight)->syspath, syspath);
}

static void class_free(struct backlight *backlight)
{
	close(((struct class_backlight *)backlight)->fd);
	free(backlight);
}

static const struct backlight_ops class_ops = {
	.name = "kernel",
	.read = class_read,
	.write = class_write,
	.depends_on = class_depends_on,
	.free = class_free,
};

int backlight_class_open(const char *syspath, enum power_switch power_switch,
			 struct backlight **ret, struct error *error)
{
	AUTO_CLOSE int fd = open(syspath, O_PATH | O_DIRECTORY | O_CLOEXEC);
	const char *name = basename(syspath);
	struct class_backlight *self;
	int64_t full, power;
	int r;

	if (fd < 0)
		return device_error(error, -errno, "cannot open %s", name);
	r = sysfs_read_number_at(fd, syspath, "max_brightness", &full, error);
	if (r < 0)
		return r;
	if (full < 1 || full > INT32_MAX)
		return error_set(error, -ENODEV, "%s has no levels: its max_brightness is %jd",
				 name, (intmax_t)full);
	r = sysfs_check_writable(syspath, "brightness", error);
	if (r < 0)
		return r;

	self = calloc(1, sizeof(*self));
	if (!self)
		return error_set_errno(error, -ENOMEM, "cannot open %s", name);
	self->base = (struct backlight){
		.ops = &class_ops,
		.full_raw = (uint32_t)full,
		.perceptual = sysfs_is(syspath, "scale", "non-linear"),
		.can_power_off = power_switch != POWER_SWITCH_IGNORED &&
				 sysfs_read_number_at(fd, syspath, "bl_power", &power, NULL) >= 0,
	};
	TEXT_SET(self->base.name, "%s", name);
	TEXT_SET(self->syspath, "%s", syspath);
	self->needs_zero = power_switch == POWER_SWITCH_UNSURE;
	self->fd = TAKE_FD(fd);
	*ret = &self->base;
	return 0;
}
