/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "daemon/common/request.h"
#include "daemon/policy/settings.h"

#define ACTION_CHANGE_EDID "org.paneld.change-edid"
#define ACTION_RELOAD "org.paneld.reload"

#define KNOWN_SENDERS_MAX 16

/* Zero is the state at the start. */
struct authority {
	/* The bus never reuses a unique name, so these cannot go stale. */
	struct {
		char name[32];
		uid_t uid;
	} senders[KNOWN_SENDERS_MAX];
	size_t next_sender;
	struct check *checks; /* those that polkit has not answered yet */
};

int authority_sender_uid(struct authority *authority, sd_bus_message *message, uid_t *ret,
			 struct error *error);

/* -EACCES, with the reason, for a refusal. message must outlive a pending request. */
int authorize(struct authority *authority, sd_bus_message *message, const char *action,
	      struct request *request);

/* Fails the pending requests. */
void authority_finish(struct authority *authority);
