/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/settings.h"

#define STATE_VERSION 1
#define STATE_PANELS_MAX 64
#define PANEL_ID_MAX 16

struct state_panel {
	char id[PANEL_ID_MAX];
	struct settings settings;
};

/* The content of the state file. Zero is the empty state. */
struct state {
	struct state_panel *panels; /* the most recently changed last */
	size_t count;
};

/* All or nothing: after a fault, which goes to problems, ret is empty. */
int state_read(const char *path, const void *data, size_t size, struct state *ret,
	       struct strlist *problems);
int state_format(const struct state *state, char **ret);

/* NULL for a panel that has nothing saved. */
const struct settings *state_find(const struct state *state, const char *id);

/* Past STATE_PANELS_MAX, forgets the panel that has gone unchanged the longest. */
int state_put(struct state *state, const char *id, const struct settings *settings);

/* Also serves CLEANUP(). */
void state_clear(struct state *state);
