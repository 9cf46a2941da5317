/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "client/agent/games.h"
#include "client/agent/report.h"
#include "client/agent/transaction.h"
#include "lib/common/bus.h"

/*
 * The agent on the system bus. It registers with each daemon that appears, and takes its calls.
 * The daemon saves what an Update reports as the user's choice. After a Register it applies its
 * own choices, so the agent registers again to report a change that nobody chose.
 */
struct service {
	struct desktop *desktop;
	struct transaction transaction;
	struct games games;
	char *session;

	sd_bus *bus;
	struct name_watch daemon_watch;
	struct timer reconnect;
	char *daemon;		 /* the unique name that owns BUS_NAME */
	bool session_refused;	 /* the daemon did not accept session, so leave it out */
	sd_bus_message *pending; /* the call that the transaction serves */
	struct report_digest reported;
	bool has_failed;    /* a request has, since the last Register */
	bool must_register; /* the next report is a Register, not an Update */
};

void service_init(struct service *service, struct desktop *desktop);
void service_clear(struct service *service);

/* Takes ownership of session, which may be NULL. The desktop must have been found. */
void service_start(struct service *service, char *session);

/* Fails the call under way with cause, and leaves the bus, which ends the registration. */
void service_stop(struct service *service, const char *cause);

/* Call this when the outputs may have changed. It tells the daemon what is new. */
void service_on_change(struct service *service, bool fell_back);

/* Tells the daemon where the desktop's brightness slider is. */
void service_report_slider(struct service *service, bool by_user);
