/* SPDX-License-Identifier: MIT */
/*
 * Counts the writes that paneld's loop hands to its writer threads, and the results that it takes
 * back, so that a test can wait for them. ../kernel/worker.py is the other end.
 */
#include <fcntl.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <sys/mman.h>

#include "lib/common/macros.h"
#include "tests/sim/shim/shim.h"

#define ORDER_WRITE 1

enum counter {
	STARTED,
	FINISHED,
	COUNTERS
};

static void count(enum counter counter)
{
	static _Atomic uint64_t *counters;
	const char *path = getenv("SIM_WORKER");

	if (!path || gettid() != getpid())
		return;
	if (!counters) {
		AUTO_CLOSE int fd = open(path, O_RDWR | O_CLOEXEC);

		counters = mmap(NULL, COUNTERS * sizeof(*counters), PROT_READ | PROT_WRITE,
				MAP_SHARED, fd, 0);
	}
	if (counters == MAP_FAILED)
		abort();
	counters[counter]++;
}

WRAP(int, eventfd_write, (int fd, eventfd_t value))
{
	if (value == ORDER_WRITE)
		count(STARTED);
	return write(fd, &value, sizeof(value)) == sizeof(value) ? 0 : -1;
}

WRAP(int, eventfd_read, (int fd, eventfd_t *ret))
{
	if (read(fd, ret, sizeof(*ret)) != sizeof(*ret))
		return -1;
	count(FINISHED);
	return 0;
}
