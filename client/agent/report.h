/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "client/agent/output.h"

/* Appends the built-in outputs as BUS_AGENT_OUTPUTS. */
int report_append(sd_bus_message *message, const struct wl_list *outputs);

/* What the daemon was last told, in a form that is quick to compare. */
struct report_digest {
	uint64_t monitors; /* which are connected, external ones too */
	uint64_t content;  /* all that report_append() writes */
};

struct report_digest report_digest(const struct wl_list *outputs);
