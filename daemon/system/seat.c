/* SPDX-License-Identifier: MIT */
#include "daemon/system/seat.h"

#include "lib/common/text.h"

#define SEAT "seat0"

void seat_read_active(struct active_session *ret)
{
	AUTO_FREE char *id = NULL;
	AUTO_FREE char *type = NULL;
	AUTO_FREE char *desktop = NULL;

	*ret = (struct active_session){ .uid = (uid_t)-1 };
	if (sd_seat_get_active(SEAT, &id, &ret->uid) < 0)
		return;
	TEXT_SET(ret->id, "%s", id);
	ret->graphical = sd_session_get_type(id, &type) >= 0 &&
			 (streq(type, "wayland") || streq(type, "x11") || streq(type, "mir"));
	ret->plasma = sd_session_get_desktop(id, &desktop) >= 0 &&
		      (streq(desktop, "KDE") || text_after(desktop, "plasma"));
}

bool seat_is_active_user(uid_t uid)
{
	uid_t active;

	return sd_seat_get_active(SEAT, NULL, &active) >= 0 && active == uid;
}

bool seat_session_belongs_to(const char *session, uid_t uid)
{
	uid_t owner;

	return sd_session_get_uid(session, &owner) >= 0 && owner == uid;
}

bool seat_has_session(const char *session)
{
	AUTO_FREE char *seat = NULL;
	AUTO_FREE char *state = NULL;

	return session[0] && sd_session_get_seat(session, &seat) >= 0 && streq(seat, SEAT) &&
	       !(sd_session_get_state(session, &state) >= 0 && streq(state, "closing"));
}

const char *seat_explain_inactive(uid_t uid)
{
	if (sd_uid_is_on_seat(uid, false, SEAT) > 0)
		return "your session is in the background";
	return "you have no session on this machine's seat (a remote login or a service has none)";
}

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
	struct seat_watch *watch = userdata;

	for (size_t i = 0; i < ARRAY_SIZE(watch->monitors); i++)
		(void)sd_login_monitor_flush(watch->monitors[i]);
	watch->changed(watch->userdata);
	return 0;
}

int seat_watch_start(struct seat_watch *watch, void (*changed)(void *userdata), void *userdata)
{
	/* A session's type changes when a compositor starts on a text console. */
	static const char *const categories[] = { "seat", "session" };
	int r = 0;

	*watch = (struct seat_watch){ .changed = changed, .userdata = userdata };
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(categories); i++) {
		r = sd_login_monitor_new(categories[i], &watch->monitors[i]);
		if (r >= 0)
			r = io_watch_new(NULL, sd_login_monitor_get_fd(watch->monitors[i]), EPOLLIN,
					 on_readable, watch);
	}
	return r;
}

void seat_watch_finish(struct seat_watch *watch)
{
	for (size_t i = 0; i < ARRAY_SIZE(watch->monitors); i++)
		sd_login_monitor_unref(watch->monitors[i]);
}
