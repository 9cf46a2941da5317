/* SPDX-License-Identifier: MIT */
#include "client/agent/session.h"

#include <errno.h>
#include <fcntl.h>
#include <systemd/sd-login.h>

#include "lib/common/file.h"
#include "lib/common/text.h"

/*
 * The user unit and the autostart file have different environments, and a user may have two
 * sessions with one session bus. Only the compositor tells sessions apart, so each agent locks
 * one byte of a shared file, at the offset of its compositor's process ID.
 */
int session_claim(pid_t compositor, struct error *error)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = compositor, .l_len = 1 };
	const char *directory = getenv("XDG_RUNTIME_DIR");
	AUTO_CLOSE int fd = -1;
	char path[PATH_MAX];

	if (!directory || path_join(path, directory, "paneld-agent.lock") < 0)
		return error_set(error, -ENOENT, "XDG_RUNTIME_DIR does not name a directory");
	fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
	if (fd < 0)
		return error_set_errno(error, -errno, "cannot open %s", path);
	if (fcntl(fd, F_OFD_SETLK, &lock) == 0)
		return TAKE_FD(fd);
	if (errno == EAGAIN || errno == EACCES)
		return error_set(error, -EBUSY, "another paneld-agent already serves this session");
	return error_set_errno(error, -errno, "cannot lock %s", path);
}

/* A session whose user has logged out lingers for as long as any of its processes does. */
static bool has_ended(const char *session)
{
	AUTO_FREE char *state = NULL;

	return sd_session_get_state(session, &state) >= 0 && streq(state, "closing");
}

char *session_find(pid_t compositor)
{
	const char *named = getenv("XDG_SESSION_ID");
	char *session;

	if (named && *named && !has_ended(named)) {
		session = strdup(named);
		if (session)
			text_sanitize(session);
		return session;
	}
	/* This fails for a compositor that is itself a user service, as GNOME's and KDE's are. */
	return sd_pid_get_session(compositor, &session) >= 0 ? session : NULL;
}
