/* SPDX-License-Identifier: MIT */
#include "daemon/hardware/access.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>

#include "lib/common/log.h"
#include "lib/common/text.h"

/* The answer takes only as long as systemd needs to start a service. */
#define ANSWER_SECONDS_MAX 25

static const char *socket_path = ACCESS_SOCKET;

void access_use_socket(const char *path)
{
	socket_path = path;
}

int access_ask(void)
{
	AUTO_CLOSE int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	struct timeval limit = { .tv_sec = ANSWER_SECONDS_MAX };
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	char answer[sizeof(ACCESS_GRANTED)] = "";

	if (strlen(socket_path) >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, socket_path, strlen(socket_path));
	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof(limit)) < 0 ||
	    connect(fd, (struct sockaddr *)&address, sizeof(address)) < 0 ||
	    TEMP_FAILURE_RETRY(recv(fd, answer, sizeof(answer) - 1, MSG_WAITALL)) < 0)
		return errno == EAGAIN ? -ETIMEDOUT : -errno;
	return streq(answer, ACCESS_GRANTED) ? 0 : -EACCES;
}

int access_open(int directory, const char *path, int flags)
{
	int r, fd = openat(directory, path, flags | O_CLOEXEC);

	if (fd < 0 && errno == EACCES) {
		/* The failure may concern another file, so the second try is made in any case. */
		r = access_ask();
		if (r < 0)
			log_warning_errno(r, "asking %s for access to %s failed", socket_path,
					  path);
		fd = openat(directory, path, flags | O_CLOEXEC);
	}
	return fd < 0 ? -errno : fd;
}
