/* SPDX-License-Identifier: MIT */
#pragma once

#include <limits.h>

#include "daemon/policy/state.h"
#include "lib/common/loop.h"

/* The state file, and when it is written. No failure here stops anything else. */
struct state_store {
	void (*problems_changed)(void *userdata);
	void *userdata;

	char path[PATH_MAX];
	struct state state;
	char *written; /* the file's content, as far as we know */
	bool dirty;
	bool damaged; /* the file has faults, and has not been set aside yet */
	uint64_t written_us;
	struct timer timer;

	struct strlist read_problems;
	struct error write_problem; /* "" for none */
};

int state_store_open(struct state_store *store, const char *directory);
void state_store_put(struct state_store *store, const char *id, const struct settings *settings);

/* Writes one of the user's rules at once. After a failure the old rule stays. */
int state_store_put_rule(struct state_store *store, enum situation situation,
			 const struct settings *rule, struct error *error);

/* Stops reporting a damaged file, once it has been set aside. */
void state_store_acknowledge(struct state_store *store);

/* Writes now what is unsaved. */
void state_store_flush(struct state_store *store);
void state_store_close(struct state_store *store);
