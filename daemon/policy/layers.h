/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/policy/settings.h"

#define LAYERS_ASKED_MAX 16

/*
 * Decides what each setting of one panel should be. The highest layer that names a setting wins,
 * and no rule ever writes into the user's choices. It is plain data, and zero wants nothing.
 */
struct layers {
	struct settings by_hand; /* chosen against the battery rule, and ending with it */
	struct settings battery; /* the battery rule, while the machine is on battery */
	struct settings mains;	 /* what the mains rule set, until the user chooses otherwise */
	struct settings choices;

	/* What the mains rule names, whether or not it is in force. */
	struct settings mains_rule;

	/* What goes to the state file. It differs from choices when restoring is switched off. */
	struct settings saved;

	/* Requests that a compositor has not answered, oldest first. It may still apply them. */
	struct setting asked[LAYERS_ASKED_MAX];
	size_t n_asked;

	/* What each device had when it was last looked at. */
	struct settings seen;
};

/* Starts from the state file's values, which become the choices only with restore. */
void layers_init(struct layers *layers, const struct settings *saved, bool restore);

/* Returns NAN for a setting that should be left alone. */
double layers_wanted(const struct layers *layers, const char *name);

/* Records the user's choice, which is in force. NAN withdraws the choice. */
void layers_choose(struct layers *layers, const char *name, double value);

/* Records the light sensor's brightness, which the battery rule still caps. */
void layers_sense(struct layers *layers, double level);

/* Saves enough for a start after a crash to light the screen, which now has this level. */
void layers_secure_level(struct layers *layers, double level);

/*
 * Records what a device has, without anybody having chosen it. If the user has never chosen, this
 * is the value to return to when a rule ends.
 */
void layers_find(struct layers *layers, const char *name, double value);

/* A request to a compositor begins, or can no longer take effect. NAN answers all of them. */
void layers_ask(struct layers *layers, const char *name, double value);
void layers_answer(struct layers *layers, const char *name, double value);

/*
 * Records what a compositor reports. A change is the user's choice, unless it is the late result
 * of our own request. In that case this returns false, and what is wanted must be applied again.
 */
bool layers_see(struct layers *layers, const char *name, double value);

/* The power source has changed, or its rule has. */
void layers_use_battery(struct layers *layers, const struct settings *rule,
			const struct settings *mains_rule);
void layers_use_mains(struct layers *layers, const struct settings *rule);
