/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/common/host.h"
#include "daemon/policy/rules.h"

#define STATE_VERSION 1
#define STATE_PANELS_MAX 64
#define STATE_UNKNOWN_MAX 512

struct state_panel {
	char id[PANEL_ID_MAX];
	struct settings settings;
};

/* The content of the state file. Zero is the empty state. */
struct state {
	struct state_panel *panels; /* the most recently changed last */
	size_t count;
	struct settings rules[SITUATIONS]; /* those that the user has set */
	/* Lines that only a later release understands, each as "[section]line". They are kept. */
	struct strlist unknown;
};

/*
 * Keeps all that can be read. Each line that cannot goes to problems, and the result is then
 * negative. A file of a later version gives the empty state, since its keys may mean other things.
 */
int state_read(const char *path, const void *data, size_t size, struct state *ret,
	       struct strlist *problems);
int state_format(const struct state *state, char **ret);

bool state_is_empty(const struct state *state);

/* Returns NULL for a panel that has nothing saved. */
const struct settings *state_find(const struct state *state, const char *id);

/* Past STATE_PANELS_MAX, forgets the panel that has gone unchanged the longest. */
int state_put(struct state *state, const char *id, const struct settings *settings);

/* Also serves CLEANUP(). */
void state_clear(struct state *state);
