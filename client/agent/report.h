/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "client/agent/output.h"

/* Appends the built-in outputs as BUS_AGENT_OUTPUTS. */
int report_append(sd_bus_message *message, const struct wl_list *outputs);

/* Appends the names of the built-in outputs whose sync is on and automatic, as "as". */
int report_append_automatic(sd_bus_message *message, const struct wl_list *outputs);

/* Hashes of a report, for noticing whether the daemon has to be told anything new. */
struct report_digest {
	uint64_t monitors;  /* which are connected, external ones too */
	uint64_t content;   /* all that report_append() writes */
	uint64_t automatic; /* all that report_append_automatic() writes; 0 for none */
};

struct report_digest report_digest(const struct wl_list *outputs);
