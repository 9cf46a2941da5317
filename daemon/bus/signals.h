/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/bus/interfaces.h"
#include "lib/common/loop.h"

#define INTERFACE_PROPERTIES_MAX 24

/* The digests of an interface's properties as last signalled, in the order of its table. */
struct digests {
	uint64_t values[INTERFACE_PROPERTIES_MAX];
};

/* What clients have been told. */
struct signals {
	struct bus_context *context;
	struct timer deferred;
	struct digests manager;
	struct digests main_panel[PANEL_INTERFACES];
	struct announced *panels;
};

/* Makes itself the observer of the context's manager. */
void signals_start(struct signals *signals, struct bus_context *context);
void signals_finish(struct signals *signals);
