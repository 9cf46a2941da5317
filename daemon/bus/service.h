/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/bus/signals.h"

/* paneld's presence on the bus. */
struct service {
	struct bus_context context;
	struct signals signals;
};

/* Connects, takes the name, and becomes the observer of manager, which is not started yet. */
int service_start(struct service *service, struct manager *manager, struct error *error);
void service_finish(struct service *service);
