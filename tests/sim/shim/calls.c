/* SPDX-License-Identifier: MIT */
/* One connection for each call; ../kernel/calls.py is the other end. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "lib/common/macros.h"
#include "tests/sim/shim/shim.h"

#define SOCKET_NAME_PREFIX "\0paneld-sim-"
#define SYSFS_WRITE_MAX 4096

enum call_kind {
	CALL_OPEN,
	CALL_WRITE,
	CALL_IOCTL,
	CALL_DISK
};
enum step_kind {
	STEP_RETURN,
	STEP_RETURN_FD,
	STEP_COPY_IN,
	STEP_COPY_OUT,
	STEP_STORE_FD
};

struct call {
	uint64_t kind, inode, number, address;
	char program[32];
};

struct step {
	uint64_t kind, address;
	int64_t value;
};

static int receive_step(int connection, struct step *step, int *ret_fd)
{
	union {
		struct cmsghdr header;
		char space[CMSG_SPACE(sizeof(int))];
	} control;
	struct iovec vector = { step, sizeof(*step) };
	struct msghdr message = {
		.msg_iov = &vector,
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = sizeof(control),
	};

	if (TEMP_FAILURE_RETRY(recvmsg(connection, &message, MSG_CMSG_CLOEXEC)) != sizeof(*step))
		return -ENODEV;
	if (message.msg_controllen > 0)
		memcpy(ret_fd, CMSG_DATA(&control.header), sizeof(*ret_fd));
	return 0;
}

/* The model reaches into the caller's memory step by step, as a driver does. */
static int follow_steps(int connection)
{
	for (;;) {
		struct step step;
		ssize_t count = 0;
		void *address;
		int fd = -1;

		if (receive_step(connection, &step, &fd) < 0)
			return -ENODEV;
		address = (void *)(uintptr_t)step.address; /* NOLINT(performance-no-int-to-ptr) */

		if (step.kind == STEP_RETURN)
			return (int)step.value;
		if (step.kind == STEP_RETURN_FD)
			return fd;
		if (step.kind == STEP_STORE_FD)
			*(int *)address = fd;
		else if (step.kind == STEP_COPY_IN)
			count = TEMP_FAILURE_RETRY(
				send(connection, address, step.value, MSG_NOSIGNAL));
		else
			count = TEMP_FAILURE_RETRY(recv(connection, address, step.value, 0));
		if (count < 0)
			return -EFAULT;
	}
}

static int call_model(struct call call, const void *data, size_t size)
{
	AUTO_CLOSE int connection = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct iovec vectors[] = { { &call, sizeof(call) }, { (void *)data, size } };
	struct msghdr message = { .msg_iov = vectors, .msg_iovlen = ARRAY_SIZE(vectors) };

	if (connection < 0)
		return -errno;
	snprintf(call.program, sizeof(call.program), "%s", program_invocation_short_name);
	snprintf(address.sun_path, sizeof(address.sun_path), "%s/kernel", path_root());
	if (TEMP_FAILURE_RETRY(connect(connection, (void *)&address, sizeof(address))) < 0 ||
	    TEMP_FAILURE_RETRY(sendmsg(connection, &message, MSG_NOSIGNAL)) < 0)
		return -ENODEV;
	return follow_steps(connection);
}

static uint64_t inode_of(int fd)
{
	struct stat64 status;

	return fstat64(fd, &status) < 0 ? 0 : status.st_ino;
}

bool model_owns(int fd)
{
	struct sockaddr_un address = { 0 };
	socklen_t size = sizeof(address);
	int saved = errno;

	(void)getsockname(fd, (void *)&address, &size);
	errno = saved;
	return memcmp(address.sun_path, SOCKET_NAME_PREFIX, sizeof(SOCKET_NAME_PREFIX) - 1) == 0;
}

int model_open(const char *path, int flags)
{
	int fd =
		call_model((struct call){ .kind = CALL_OPEN, .number = flags }, path, strlen(path));

	if (fd >= 0 && fd != MODEL_PASS) {
		(void)fcntl(fd, F_SETFL, flags & O_NONBLOCK);
		(void)fcntl(fd, F_SETFD, flags & O_CLOEXEC ? FD_CLOEXEC : 0);
	}
	return fd;
}

int model_write(int fd, const void *data, size_t size)
{
	struct call call = { .kind = CALL_WRITE, .inode = inode_of(fd) };

	return call_model(call, data, size < SYSFS_WRITE_MAX ? size : SYSFS_WRITE_MAX);
}

int model_disk(const char *operation, size_t steps)
{
	struct call call = { .kind = CALL_DISK, .number = steps };
	int r = call_model(call, operation, strlen(operation));

	if (r == 0)
		raise(SIGKILL);
	return r;
}

int model_ioctl(int fd, unsigned long request, void *argument)
{
	struct call call = {
		.kind = CALL_IOCTL,
		.inode = inode_of(fd),
		.number = (uint32_t)request,
		.address = (uintptr_t)argument,
	};

	return call_model(call, NULL, 0);
}
