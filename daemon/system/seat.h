/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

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

struct seat_watch;

/* changed is called for any change of logind's seats and sessions. */
int seat_watch_new(void (*changed)(void *userdata), void *userdata, struct seat_watch **ret);
void seat_watch_free(struct seat_watch *watch);
DEFINE_CLEANUP(struct seat_watch *, seat_watch_free)
