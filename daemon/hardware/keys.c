/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/keys.h"

#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <limits.h>
#include <sys/ioctl.h>
#include <sys/queue.h>

#include "daemon/hardware/access.h"
#include "daemon/hardware/sysfs.h"
#include "lib/common/log.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

#define WORD_BITS (sizeof(long) * CHAR_BIT)
#define KEY_WORDS ((KEY_CNT + WORD_BITS - 1) / WORD_BITS)

/* Some laptops report one press from both the keyboard and ACPI's video bus. */
#define ECHO_US (20 * USEC_PER_MSEC)

struct keyboard {
	LIST_ENTRY(keyboard) link;
	struct keys *keys;
	char syspath[SYSPATH_MAX];
	int fd;
	struct libevdev *evdev;
	sd_event_source *source;
};

struct keys {
	key_handler handler;
	void *userdata;
	struct device_watch watch;
	LIST_HEAD(, keyboard) keyboards;
	struct error problem;

	const struct keyboard *last_keyboard;
	int last_direction;
	uint64_t last_us;
};

static void keyboard_free(struct keyboard *keyboard)
{
	LIST_REMOVE(keyboard, link);
	sd_event_source_disable_unref(keyboard->source);
	libevdev_free(keyboard->evdev);
	closep(&keyboard->fd);
	free(keyboard);
}
DEFINE_CLEANUP(struct keyboard *, keyboard_free)

static void handle_event(struct keyboard *keyboard, const struct input_event *event)
{
	uint64_t when_us =
		(uint64_t)event->input_event_sec * USEC_PER_SEC + (uint64_t)event->input_event_usec;
	int direction = (event->code == KEY_BRIGHTNESSUP) - (event->code == KEY_BRIGHTNESSDOWN);
	struct keys *keys = keyboard->keys;

	if (event->type != EV_KEY || event->value == 0 || direction == 0)
		return;
	if (keyboard != keys->last_keyboard && direction == keys->last_direction &&
	    MAX(when_us, keys->last_us) - MIN(when_us, keys->last_us) < ECHO_US)
		return;

	keys->last_keyboard = keyboard;
	keys->last_direction = direction;
	keys->last_us = when_us;
	keys->handler(direction, keys->userdata);
}

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	unsigned mode = LIBEVDEV_READ_FLAG_NORMAL;
	struct keyboard *keyboard = userdata;
	struct input_event event;

	/* After dropped events, libevdev makes up those that lead to the device's present state. */
	for (;;) {
		int r = libevdev_next_event(keyboard->evdev, mode, &event);

		if (r == -EAGAIN && mode == LIBEVDEV_READ_FLAG_NORMAL)
			break;
		if (r < 0 && r != -EAGAIN) {
			keyboard_free(keyboard);
			return 0;
		}
		mode = r == LIBEVDEV_READ_STATUS_SYNC ? LIBEVDEV_READ_FLAG_SYNC
						      : LIBEVDEV_READ_FLAG_NORMAL;
		if (r >= 0)
			handle_event(keyboard, &event);
	}
	if (events & EPOLLHUP)
		keyboard_free(keyboard);
	return 0;
}

static void set_bit(unsigned long *words, unsigned bit)
{
	words[bit / WORD_BITS] |= 1UL << (bit % WORD_BITS);
}

/* With this mask the daemon neither sees what is typed nor wakes for it. */
static int mask_other_events(int fd)
{
	unsigned long types[1] = { 0 }, codes[KEY_WORDS] = { 0 };
	struct input_mask masks[] = {
		{ .type = EV_SYN, .codes_size = sizeof(types), .codes_ptr = (uintptr_t)types },
		{ .type = EV_KEY, .codes_size = sizeof(codes), .codes_ptr = (uintptr_t)codes },
	};

	set_bit(types, EV_SYN);
	set_bit(types, EV_KEY);
	set_bit(codes, KEY_BRIGHTNESSUP);
	set_bit(codes, KEY_BRIGHTNESSDOWN);
	for (size_t i = 0; i < ARRAY_SIZE(masks); i++)
		if (ioctl(fd, EVIOCSMASK, &masks[i]) < 0)
			return -errno;
	return 0;
}

static int keyboard_open(struct keys *keys, struct udev_device *device)
{
	CLEANUP(keyboard_freep) struct keyboard *keyboard = calloc(1, sizeof(*keyboard));
	int r;

	if (!keyboard)
		return -ENOMEM;
	LIST_INSERT_HEAD(&keys->keyboards, keyboard, link);
	keyboard->keys = keys;
	TEXT_SET(keyboard->syspath, "%s", udev_device_get_syspath(device));
	keyboard->fd =
		access_open(AT_FDCWD, udev_device_get_devnode(device), O_RDONLY | O_NONBLOCK);
	if (keyboard->fd < 0)
		return keyboard->fd;

	r = mask_other_events(keyboard->fd);
	if (r >= 0)
		r = libevdev_new_from_fd(keyboard->fd, &keyboard->evdev);
	if (r >= 0)
		r = io_watch_new(&keyboard->source, keyboard->fd, EPOLLIN, on_readable, keyboard);
	if (r >= 0)
		keyboard = NULL;
	return r;
}

/* Sysfs gives the bitmap as hexadecimal words, the highest first. */
static bool has_key(const char *bitmap, unsigned key)
{
	const char *word = bitmap + strlen(bitmap);

	for (size_t i = 0; i <= key / WORD_BITS; i++) {
		if (word == bitmap)
			return false;
		for (word--; word > bitmap && word[-1] != ' ';)
			word--;
	}
	return strtoul(word, NULL, 16) >> (key % WORD_BITS) & 1;
}

bool keys_are_on(struct udev_device *device)
{
	struct udev_device *parent = udev_device_get_parent(device);
	char bitmap[512];

	return parent && text_after(udev_device_get_sysname(device), "event") &&
	       udev_device_get_devnode(device) &&
	       sysfs_read(udev_device_get_syspath(parent), "capabilities/key", bitmap,
			  sizeof(bitmap), NULL) >= 0 &&
	       (has_key(bitmap, KEY_BRIGHTNESSUP) || has_key(bitmap, KEY_BRIGHTNESSDOWN));
}

static struct keyboard *find_keyboard(const struct keys *keys, struct udev_device *device)
{
	struct keyboard *keyboard;

	LIST_FOREACH (keyboard, &keys->keyboards, link)
		if (streq(keyboard->syspath, udev_device_get_syspath(device)))
			return keyboard;
	return NULL;
}

static int add_device(struct udev_device *device, void *userdata)
{
	struct keys *keys = userdata;
	int r;

	if (find_keyboard(keys, device) || !keys_are_on(device))
		return 0;
	r = keyboard_open(keys, device);
	if (r < 0 && r != -ENOENT && r != -ENODEV) {
		(void)device_error(&keys->problem, r, "cannot read the brightness keys of %s",
				   udev_device_get_devnode(device));
		log_warning("%s", keys->problem.message);
	}
	return 0;
}

void keys_rescan(struct keys *keys)
{
	keys->problem.message[0] = '\0';
	(void)devices_walk("input", add_device, keys);
}

const char *keys_problem(const struct keys *keys)
{
	return keys ? keys->problem.message : "";
}

static void on_device(struct udev_device *device, void *userdata)
{
	const char *action = device ? udev_device_get_action(device) : NULL;
	struct keyboard *keyboard;

	if (!action)
		keys_rescan(userdata);
	else if (!streq(action, "remove"))
		(void)add_device(device, userdata);
	else if ((keyboard = find_keyboard(userdata, device)))
		keyboard_free(keyboard);
}

int keys_new(key_handler handler, void *userdata, struct keys **ret)
{
	static const char *const subsystems[] = { "input", NULL };
	CLEANUP(keys_freep) struct keys *keys = calloc(1, sizeof(*keys));
	int r;

	if (!keys)
		return -ENOMEM;
	*keys = (struct keys){ .handler = handler, .userdata = userdata };
	r = device_watch_start(&keys->watch, subsystems, on_device, keys);
	if (r >= 0)
		r = devices_walk("input", add_device, keys);
	if (r >= 0)
		*ret = TAKE_PTR(keys);
	return r;
}

void keys_free(struct keys *keys)
{
	if (!keys)
		return;
	while (!LIST_EMPTY(&keys->keyboards))
		keyboard_free(LIST_FIRST(&keys->keyboards));
	device_watch_stop(&keys->watch);
	free(keys);
}
