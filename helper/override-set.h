/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/files/override-record.h"

#define OVERRIDES_MAX 32

struct override {
	char id[OVERRIDE_NAME_MAX];
	struct override_record record; /* zero if there is none, or it cannot be read */
	struct error fault;	       /* why it cannot be read, or "" */
	bool changed;
};

/* Every panel that has a record. They change together, since they share one kernel parameter. */
struct override_set {
	struct override items[OVERRIDES_MAX];
	size_t count;
};

int override_set_load(struct override_set *set, struct error *error);

/* Adds an empty item if there is none. NULL if the set is full. */
struct override *override_set_get(struct override_set *set, const char *id);

/* Marks an override for removal, readable or not. */
void override_reset(struct override *override);

/* Also serves CLEANUP(). */
void override_set_clear(struct override_set *set);
