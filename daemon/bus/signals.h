/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/bus/objects.h"
#include "daemon/loop.h"

struct service;

/* The digests of an interface's properties as last signalled, in the order of its table. */
struct digests {
	uint64_t values[INTERFACE_PROPERTIES_MAX];
};

/* What clients have been told. */
struct signals {
	sd_event_source *deferred;
	struct digests manager;
	struct digests main_panel[PANEL_INTERFACES];
	struct announced *panels;
};

/* Makes itself the observer of the service's manager. */
int signals_start(struct service *service);
void signals_finish(struct signals *signals);
