/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/gpio.h"

#include <fcntl.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "daemon/hardware/access.h"
#include "lib/common/log.h"
#include "lib/common/text.h"
#include "lib/common/value.h"

#define CONSUMER "paneld"

struct search {
	const char *name;
	char chip[SYSNAME_MAX]; /* "" unless name is CHIP:OFFSET */
	uint32_t offset;
	device_visitor visit; /* optional */
	void *userdata;

	unsigned n_found;
	int chip_fd;
	char chip_syspath[SYSPATH_MAX];
	struct gpio_v2_line_info info;
	int failure; /* from a chip that could not be searched */
	bool denied; /* there is a chip that this user may not open */
};

static void search_clear(struct search *search)
{
	closep(&search->chip_fd);
}

static void found_line(struct search *search, struct udev_device *chip, int chip_fd,
		       const struct gpio_v2_line_info *info)
{
	if (search->visit)
		(void)search->visit(chip, search->userdata);
	if (search->n_found++ > 0)
		return;
	search->chip_fd = fcntl(chip_fd, F_DUPFD_CLOEXEC, 0);
	search->info = *info;
	TEXT_SET(search->chip_syspath, "%s", udev_device_get_syspath(chip));
}

static int search_chip(struct udev_device *device, void *userdata)
{
	const char *node = udev_device_get_devnode(device);
	struct search *search = userdata;
	struct gpiochip_info chip = { 0 };
	AUTO_CLOSE int fd = -1;
	bool by_offset;

	if (!node)
		return 0;
	fd = open(node, O_RDWR | O_CLOEXEC);
	if (fd < 0 && errno == EACCES) {
		search->denied = true;
		return 0;
	}
	if (fd < 0 || ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &chip) < 0) {
		search->failure = -errno;
		return 0;
	}

	by_offset = search->chip[0] &&
		    (device_is_named(device, search->chip) || streq(chip.label, search->chip));
	for (uint32_t offset = 0; offset < chip.lines; offset++) {
		struct gpio_v2_line_info info = { .offset = offset };

		if (by_offset && offset != search->offset)
			continue;
		if (ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &info) < 0)
			search->failure = -errno;
		else if (by_offset || streq(info.name, search->name))
			found_line(search, device, fd, &info);
	}
	return 0;
}

static int search_chips(struct search *search)
{
	const char *colon = strrchr(search->name, ':');

	if (colon && value_parse_whole(colon + 1, "", 0, UINT16_MAX, &search->offset, NULL) >= 0)
		TEXT_SET(search->chip, "%.*s", (int)(colon - search->name), search->name);
	return devices_walk("gpio", search_chip, search);
}

int gpio_walk_chips(const char *name, device_visitor visit, void *userdata)
{
	CLEANUP(search_clear) struct search search = { .name = name, .chip_fd = -1 };

	search.visit = visit;
	search.userdata = userdata;
	return search_chips(&search);
}

static int find_line(struct search *search, struct error *error)
{
	int r = search_chips(search);

	/* Once paneld-access has done its work, a chip that is still closed lacks the line. */
	if (r >= 0 && search->n_found == 0 && search->denied) {
		if (access_ask() < 0)
			search->failure = -EACCES;
		r = search_chips(search);
	}
	if (r < 0 || (search->n_found == 0 && search->failure < 0))
		return device_error(error, r < 0 ? r : search->failure,
				    "cannot search for GPIO line %s", search->name);
	if (search->n_found == 0)
		return error_set(error, -ENODEV, "there is no GPIO line %s; gpioinfo lists them",
				 search->name);
	if (search->n_found > 1)
		return error_set(error, -ENODEV, "%u GPIO lines are called %s; use CHIP:OFFSET",
				 search->n_found, search->name);
	return 0;
}

static int get_level(int fd, bool *ret)
{
	struct gpio_v2_line_values values = { .mask = 1 };

	if (ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0)
		return -errno;
	*ret = values.bits & 1;
	return 0;
}

static struct gpio_v2_line_config output_config(bool level)
{
	return (struct gpio_v2_line_config){
		.flags = GPIO_V2_LINE_FLAG_OUTPUT,
		.num_attrs = 1,
		.attrs[0] = { .attr = { .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = level },
			      .mask = 1 },
	};
}

static int request_line(const struct search *search, bool level)
{
	bool is_output = search->info.flags & GPIO_V2_LINE_FLAG_OUTPUT;
	struct gpio_v2_line_request request = {
		.offsets = { search->info.offset },
		.num_lines = 1,
		.consumer = CONSUMER,
	};
	AUTO_CLOSE int fd = -1;
	int r;

	/* A request without a direction leaves the line as it is. */
	if (!is_output)
		request.config = output_config(level);
	if (ioctl(search->chip_fd, GPIO_V2_GET_LINE_IOCTL, &request) < 0)
		return -errno;
	fd = request.fd;
	if (!is_output)
		return TAKE_FD(fd);

	r = get_level(fd, &level);
	if (r < 0)
		return r;
	request.config = output_config(level);
	if (ioctl(fd, GPIO_V2_LINE_SET_CONFIG_IOCTL, &request.config) < 0)
		return -errno;
	return TAKE_FD(fd);
}

static int claim_or_request(struct fd_store *store, const struct search *search, bool level,
			    bool *ret_held)
{
	const char *key = TEXT("%s-%u", basename(search->chip_syspath), search->info.offset);
	int fd = fd_store_claim(store, key);
	bool unused;

	*ret_held = fd >= 0 && get_level(fd, &unused) != -ENODEV;
	if (fd == -EBUSY || *ret_held)
		return fd;
	/* The stored descriptor belongs to a removed chip that had the same name. */
	if (fd >= 0)
		fd_store_remove(store, fd);

	fd = request_line(search, level);
	if (fd == -EBUSY && streq(search->info.consumer, CONSUMER))
		fd_store_await(store);
	return fd < 0 ? fd : fd_store_add(store, key, fd);
}

int gpio_line_open(struct fd_store *store, const char *name, bool level, struct gpio_line *ret,
		   struct error *error)
{
	CLEANUP(search_clear) struct search search = { .name = name, .chip_fd = -1 };
	int fd, r = find_line(&search, error);
	bool held;

	if (r < 0)
		return r;
	fd = claim_or_request(store, &search, level, &held);
	if (fd == -EBUSY && search.info.consumer[0])
		return error_set(error, -EIO, "GPIO line %s is in use by %s", name,
				 search.info.consumer);
	if (fd < 0)
		return device_error(error, fd, "cannot request GPIO line %s", name);

	*ret = (struct gpio_line){ .store = store, .fd = fd, .held = held };
	TEXT_SET(ret->name, "%s", name);
	TEXT_SET(ret->chip_syspath, "%s", search.chip_syspath);
	return 0;
}

int gpio_line_get(const struct gpio_line *line, bool *ret, struct error *error)
{
	int r = get_level(line->fd, ret);

	return r < 0 ? device_error(error, r, "cannot read GPIO line %s", line->name) : 0;
}

int gpio_line_set(const struct gpio_line *line, bool level, struct error *error)
{
	struct gpio_v2_line_values values = { .bits = level, .mask = 1 };

	if (ioctl(line->fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) < 0)
		return device_error(error, -errno, "cannot set GPIO line %s", line->name);
	log_debug("GPIO line %s = %d", line->name, level);
	return 0;
}

void gpio_line_close(struct gpio_line *line)
{
	if (line->store)
		fd_store_release(TAKE_PTR(line->store), line->fd);
}
