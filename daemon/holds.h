/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/panel.h"

struct hold_owner {
	uid_t uid;
	char session[SESSION_ID_MAX]; /* "" if it is not known */
};

/* Who keeps each hold and the dimming, and so when they are in force. Set machine, the rest zero.
 */
struct holds {
	struct machine *machine;
	struct hold *list;
	struct hold_owner dim_owner;
};

/* The hold lasts while the sender of message stays on the bus. What cannot work becomes a note. */
int holds_add(struct holds *holds, const struct hold_owner *owner, const struct overlay *overlay,
	      sd_bus_message *message, uint32_t *ret_id, struct request *request);
int holds_release(struct holds *holds, uint32_t id, sd_bus_message *message,
		  struct request *request);

int holds_dim(struct holds *holds, const struct hold_owner *owner, double level,
	      struct request *request);
int holds_undim(struct holds *holds, struct request *request);
bool holds_dimmed_by(const struct holds *holds, uid_t uid);

/* Call it when logind's sessions may have changed. */
void holds_follow_session(struct holds *holds);

void holds_finish(struct holds *holds);
