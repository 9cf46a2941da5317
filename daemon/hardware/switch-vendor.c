/* SPDX-License-Identifier: MIT */
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/stat.h>

#include "daemon/hardware/switch.h"
#include "lib/common/file.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

#define WRITE_SECONDS_MAX 2
#define ACER_DEVICE "/sys/module/linuwu_sense/drivers/platform:acer-wmi/acer-wmi"

/* Each takes and shows 0 or 1. The first that exists is used. */
static const struct vendor {
	const char *name;
	const char *directory;
	const char *attribute;
} vendors[] = {
	{ "ASUS firmware (asus-armoury)",
	  "/sys/class/firmware-attributes/asus-armoury/attributes/panel_overdrive",
	  "current_value" },
	{ "ASUS firmware (asus-nb-wmi)", "/sys/devices/platform/asus-nb-wmi", "panel_od" },
	{ "Lenovo Legion firmware (legion-laptop)", "/sys/bus/platform/drivers/legion/PNP0C09:00",
	  "overdrive" },
	{ "Lenovo Legion firmware (legion-laptop)", "/sys/bus/platform/drivers/legion/legion",
	  "overdrive" },
	{ "Acer firmware (linuwu_sense)", ACER_DEVICE "/predator_sense", "lcd_override" },
	{ "Acer firmware (linuwu_sense)", ACER_DEVICE "/nitro_sense", "lcd_override" },
};

struct vendor_switch {
	struct panel_switch base;
	const struct vendor *vendor;
	int watched_fd;
	sd_event_source *watch;
};

/*
 * Firmware can hang in a write, so a thread makes it and the loop waits only for a while. A machine
 * has one such switch, and its write may outlast the struct vendor_switch that began it.
 */
static struct {
	pthread_t thread;
	bool hangs; /* the loop has stopped waiting, and has not seen the thread end */
	const struct vendor *vendor;
	bool on, last_read;
	atomic_bool decided; /* set by the write's end or the timeout, whichever is first */
	int result;
	struct error error;
} job;

static void *run_job(void *unused)
{
	const struct vendor *vendor = job.vendor;

	job.result = sysfs_write_number(vendor->directory, vendor->attribute, job.on, &job.error);
	/* A write that was reported as failed is undone. */
	if (atomic_exchange(&job.decided, true) && job.result >= 0)
		(void)sysfs_write_number(vendor->directory, vendor->attribute, job.last_read, NULL);
	return NULL;
}

static int check_not_hanging(struct error *error)
{
	if (job.hangs && pthread_tryjoin_np(job.thread, NULL) != 0)
		return error_set(error, -EIO, "the %s does not answer", job.vendor->name);
	job.hangs = false;
	return 0;
}

static int read_vendor(const struct vendor *vendor, bool *ret, struct error *error)
{
	int64_t value;
	int r = check_not_hanging(error);

	if (r >= 0)
		r = sysfs_read_number(vendor->directory, vendor->attribute, &value, error);
	if (r < 0)
		return r;
	if (value != 0 && value != 1)
		return error_set(error, -EOPNOTSUPP,
				 "the %s does not know this switch: %s reads %jd", vendor->name,
				 vendor->attribute, (intmax_t)value);
	*ret = job.last_read = value == 1;
	return 0;
}

static int vendor_read(struct panel_switch *device, bool *ret, struct error *error)
{
	return read_vendor(((struct vendor_switch *)device)->vendor, ret, error);
}

static int vendor_write(struct panel_switch *device, bool on, struct error *error)
{
	const struct vendor *vendor = ((struct vendor_switch *)device)->vendor;
	struct timespec deadline;
	int r = check_not_hanging(error);

	if (r < 0)
		return r;
	job.vendor = vendor;
	job.on = on;
	job.decided = false;
	r = -pthread_create(&job.thread, NULL, run_job, NULL);
	if (r < 0)
		return error_set_errno(error, r, "cannot start the thread that writes the switch");
	(void)clock_gettime(CLOCK_REALTIME, &deadline);
	deadline.tv_sec += WRITE_SECONDS_MAX;
	if (pthread_timedjoin_np(job.thread, NULL, &deadline) != 0) {
		job.hangs = !atomic_exchange(&job.decided, true);
		if (job.hangs)
			return error_set(error, -EIO, "the %s does not answer", vendor->name);
		(void)pthread_join(job.thread, NULL);
	}
	if (job.result < 0)
		return error_set(error, job.result, "the %s refused: %s", vendor->name,
				 job.error.message);
	return 0;
}

/* A platform device's directory outlasts its driver, but the attribute gets a new inode. */
static bool vendor_is_stale(const struct panel_switch *device)
{
	const struct vendor_switch *self = (const struct vendor_switch *)device;
	struct stat held, present;
	char path[PATH_MAX];

	if (self->watched_fd < 0 || fstat(self->watched_fd, &held) < 0 ||
	    path_join(path, self->vendor->directory, self->vendor->attribute) < 0)
		return false;
	return stat(path, &present) < 0 || present.st_ino != held.st_ino;
}

static void vendor_free(struct panel_switch *device)
{
	struct vendor_switch *self = (struct vendor_switch *)device;

	sd_event_source_disable_unref(self->watch);
	closep(&self->watched_fd);
	free(self);
}

static const struct switch_ops vendor_ops = {
	.read = vendor_read,
	.write = vendor_write,
	.is_stale = vendor_is_stale,
	.free = vendor_free,
};

/* After a change, poll() keeps reporting a sysfs file until it is read from its start. */
static bool rearm(int fd)
{
	char text[16];

	return pread(fd, text, sizeof(text), 0) >= 0;
}

static int on_notified(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	struct vendor_switch *self = userdata;

	if (!rearm(fd))
		(void)sd_event_source_set_enabled(source, SD_EVENT_OFF);
	else if (self->base.changed)
		self->base.changed(self->base.userdata);
	return 0;
}

static int open_vendor(const struct vendor *vendor, const char *path, struct panel_switch **ret,
		       struct error *error)
{
	AUTO_FREE char *real = realpath(vendor->directory, NULL);
	struct vendor_switch *self;
	bool on;
	int r = sysfs_check_writable(vendor->directory, vendor->attribute, error);

	if (r >= 0)
		r = read_vendor(vendor, &on, error);
	if (r < 0)
		return r;
	self = calloc(1, sizeof(*self));
	if (!self)
		return error_set_errno(error, -ENOMEM, "cannot open %s", path);
	self->base.ops = &vendor_ops;
	self->vendor = vendor;
	TEXT_SET(self->base.source, "%s", vendor->name);
	TEXT_SET(self->base.syspath, "%s", real ? real : vendor->directory);

	/* Without the watch, another program's change still shows at the next read. */
	self->watched_fd = open(path, O_RDONLY | O_CLOEXEC);
	if (self->watched_fd >= 0 && rearm(self->watched_fd))
		(void)io_watch_new(&self->watch, self->watched_fd, EPOLLPRI, on_notified, self);
	*ret = &self->base;
	return 0;
}

bool switch_vendor_path(size_t index, char ret[static PATH_MAX])
{
	return index < ARRAY_SIZE(vendors) &&
	       path_join(ret, vendors[index].directory, vendors[index].attribute) >= 0;
}

int switch_vendor_open(struct panel_switch **ret, struct error *error)
{
	char path[PATH_MAX];
	int r = -ENOENT;

	for (size_t i = 0; r < 0 && switch_vendor_path(i, path); i++)
		if (access(path, F_OK) == 0)
			r = open_vendor(&vendors[i], path, ret, error);
	return r;
}
