/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "daemon/request.h"

struct call;

struct method {
	const char *name;
	const char *action; /* polkit's; NULL if anyone may call it */
	int (*run)(struct call *call);
	/* Optional, before polkit is asked. It may refuse the arguments or change the action. */
	int (*check)(struct call *call);
};

/* A method call, from its arrival through authorisation to its reply. */
struct call {
	struct request request;
	struct service *service;
	const struct method *method;
	const char *action;
	sd_bus_message *message;
	struct panel *panel; /* NULL on the root object; valid only during check() and run() */
};

/* The handler of every method. It finds the struct method by the member's name. */
int call_start(sd_bus_message *message, void *userdata, sd_bus_error *error);
