/* SPDX-License-Identifier: MIT */
/* A library of its own, which gives one process the monotonic time of ../kernel/clock.py. */
#include <fcntl.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>

#include "lib/common/macros.h"
#include "tests/sim/shim/shim.h"

#define NSEC_PER_SEC 1000000000
#define TIMER_FDS_MAX 1024

struct shared {
	_Atomic uint64_t now_ns;
	_Atomic uint64_t next_deadline_ns; /* 0 for none; valid while idle */
	_Atomic uint64_t idle;
};

static struct shared *shared;
static uint64_t deadlines_ns[TIMER_FDS_MAX];

__attribute__((constructor)) static void attach(void)
{
	const char *path = getenv("SIM_CLOCK");
	AUTO_CLOSE int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
	void *memory = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (memory == MAP_FAILED) {
		perror("sim-clock: cannot map $SIM_CLOCK");
		abort();
	}
	shared = memory;
	/* The process before this one may have been killed while it waited. */
	shared->idle = false;
}

/* No dlsym() in this file: it allocates, and ASan's allocator reads the clock. */
WRAP(int, clock_gettime, (clockid_t id, struct timespec *ret))
{
	uint64_t now;

	if (!shared || (id != CLOCK_MONOTONIC && id != CLOCK_BOOTTIME))
		return (int)syscall(SYS_clock_gettime, id, ret);
	now = shared->now_ns;
	*ret = (struct timespec){ (time_t)(now / NSEC_PER_SEC), (long)(now % NSEC_PER_SEC) };
	return 0;
}

/* Only as sd-event uses it: once, at an absolute time. */
WRAP(int, timerfd_settime,
     (int fd, int flags, const struct itimerspec *timer, struct itimerspec *ret_old))
{
	if (fd >= TIMER_FDS_MAX || flags != TFD_TIMER_ABSTIME || ret_old)
		abort();
	deadlines_ns[fd] = timer->it_value.tv_sec * NSEC_PER_SEC + timer->it_value.tv_nsec;
	return (int)syscall(SYS_timerfd_settime, fd, 0, &(struct itimerspec){ 0 }, NULL);
}

static void fire(int fd)
{
	deadlines_ns[fd] = 0;
	if (syscall(SYS_timerfd_settime, fd, 0, &(struct itimerspec){ .it_value.tv_nsec = 1 },
		    NULL) == 0)
		(void)poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, -1);
}

WRAP(int, epoll_wait, (int epoll, struct epoll_event *events, int room, int timeout))
{
	uint64_t next = 0;
	int count;

	for (int fd = 0; fd < TIMER_FDS_MAX; fd++) {
		if (deadlines_ns[fd] > shared->now_ns)
			next = next ? MIN(next, deadlines_ns[fd]) : deadlines_ns[fd];
		else if (deadlines_ns[fd] > 0)
			fire(fd);
	}

	count = epoll_pwait(epoll, events, room, 0, NULL);
	if (count != 0 || timeout == 0)
		return count;
	shared->next_deadline_ns = next;
	shared->idle = true;
	count = epoll_pwait(epoll, events, room, timeout, NULL);
	shared->idle = false;
	return count;
}
