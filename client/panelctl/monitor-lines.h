/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/state.h"

/* Remembers what `monitor` has printed, so that only changes are printed. */
struct monitor_lines {
	bool json;
	struct strlist printed; /* "NAME VALUE" */
	char *printed_json;
};

int monitor_lines_show(struct monitor_lines *lines, const struct state *state);
int monitor_lines_show_failure(struct monitor_lines *lines, int code, const struct error *error);
void monitor_lines_clear(struct monitor_lines *lines);
