/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-login.h>

#include "lib/common/loop.h"
#include "lib/common/macros.h"

#define SESSION_ID_MAX 64

/* The active session of seat0, where a built-in panel always is. */
struct active_session {
	char id[SESSION_ID_MAX]; /* "" for none */
	uid_t uid;
	bool graphical;
	bool plasma; /* as the display manager has told logind */
};

void seat_read_active(struct active_session *ret);
bool seat_is_active_user(uid_t uid);
bool seat_session_belongs_to(const char *session, uid_t uid);

/* False for a session that has no seat, such as a remote one, and for one that has ended. */
bool seat_has_session(const char *session);

/* Why a user is not the active one, worded for an error message to that user. */
const char *seat_explain_inactive(uid_t uid);

/* Tells of any change of logind's seats and sessions. It must last until the loop has ended. */
struct seat_watch {
	void (*changed)(void *userdata);
	void *userdata;
	sd_login_monitor *monitors[2];
};

int seat_watch_start(struct seat_watch *watch, void (*changed)(void *userdata), void *userdata);
void seat_watch_finish(struct seat_watch *watch);
