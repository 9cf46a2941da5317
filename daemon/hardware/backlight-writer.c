/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/backlight-writer.h"

#include <poll.h>
#include <pthread.h>
#include <sys/eventfd.h>

#include "lib/common/loop.h"

#define WAIT_MS 1000

enum order {
	ORDER_WRITE = 1,
	ORDER_EXIT,
};

struct backlight_writer {
	struct backlight *device;
	backlight_written written; /* NULL once the owner has let go */
	void *userdata;
	bool busy, take_down, has_thread;
	pthread_t thread;
	int order_fd, done_fd;
	sd_event_source *source;

	/* The two descriptors hand these back and forth, so only one thread uses them at a time. */
	struct backlight_state from, to;
	bool again;
	int result;
	struct error error;
};

static void *serve(void *userdata)
{
	struct backlight_writer *writer = userdata;
	eventfd_t order;

	while (TEMP_FAILURE_RETRY(eventfd_read(writer->order_fd, &order)) == 0 &&
	       order == ORDER_WRITE) {
		writer->result = writer->device->ops->write(
			writer->device, &writer->from, &writer->to, writer->again, &writer->error);
		(void)eventfd_write(writer->done_fd, 1);
	}
	return NULL;
}

static void destroy(struct backlight_writer *writer)
{
	if (writer->has_thread && eventfd_write(writer->order_fd, ORDER_EXIT) == 0)
		(void)pthread_join(writer->thread, NULL);
	if (writer->take_down && writer->device->ops->take_down)
		writer->device->ops->take_down(writer->device);
	writer->device->ops->free(writer->device);
	sd_event_source_disable_unref(writer->source);
	closep(&writer->order_fd);
	closep(&writer->done_fd);
	free(writer);
}

static int on_done(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	struct backlight_writer *writer = userdata;
	struct error error;
	eventfd_t count;

	if (eventfd_read(fd, &count) < 0)
		return 0;
	writer->busy = false;
	/* The handler gets a copy, because it may start the next write. */
	error = writer->error;
	if (writer->written)
		writer->written(writer->result, &error, writer->userdata);
	else
		destroy(writer);
	return 0;
}

int backlight_writer_new(struct backlight *device, backlight_written written, void *userdata,
			 struct backlight_writer **ret)
{
	struct backlight_writer *writer = malloc(sizeof(*writer));
	int r;

	if (!writer) {
		device->ops->free(device);
		return -ENOMEM;
	}
	*writer = (struct backlight_writer){ .device = device,
					     .written = written,
					     .userdata = userdata };
	writer->order_fd = eventfd(0, EFD_CLOEXEC);
	writer->done_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	r = writer->order_fd < 0 || writer->done_fd < 0 ? -errno : 0;
	if (r >= 0)
		r = io_watch_new(&writer->source, writer->done_fd, EPOLLIN, on_done, writer);
	if (r >= 0)
		r = -pthread_create(&writer->thread, NULL, serve, writer);
	if (r < 0) {
		destroy(writer);
		return r;
	}
	writer->has_thread = true;
	*ret = writer;
	return 0;
}

void backlight_writer_start(struct backlight_writer *writer, struct backlight_state from,
			    struct backlight_state to, bool again)
{
	writer->from = from;
	writer->to = to;
	writer->again = again;
	writer->busy = true;
	(void)eventfd_write(writer->order_fd, ORDER_WRITE);
}

bool backlight_writer_wait(struct backlight_writer *writer)
{
	struct pollfd done = { .fd = writer->done_fd, .events = POLLIN };

	if (!writer->busy || TEMP_FAILURE_RETRY(poll(&done, 1, WAIT_MS)) <= 0)
		return false;
	(void)on_done(NULL, done.fd, EPOLLIN, writer);
	return true;
}

void backlight_writer_free(struct backlight_writer *writer, bool take_down)
{
	writer->written = NULL;
	writer->take_down = take_down;
	if (writer->busy)
		(void)backlight_writer_wait(writer);
	else
		destroy(writer);
}
