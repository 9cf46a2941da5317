/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/policy/stack.h"
#include "lib/model/rates.h"

#define LAYERS_ASKED_MAX 16
#define LAYERS_MARKS_MAX 24

/* How one overlay's value for one setting was changed on one panel. It ends with the overlay. */
struct mark {
	uint64_t serial; /* the overlay's */
	enum mark_kind {
		MARK_BY_HAND, /* the user has chosen this value against it */
		MARK_LEFT,    /* another program has left this value, and nobody chose it */
		MARK_CAP,     /* it may not raise the level above this one, at which it began */
		MARK_LIFTED,  /* the user has made a lasting choice, so it has no more say */
	} kind;
	struct setting setting;
};

struct marks {
	struct mark items[LAYERS_MARKS_MAX];
	size_t count;
};

/*
 * Decides what each setting of one panel should be. The highest overlay that names a setting wins
 * over the user's choice, and none ever writes into the choices. It is plain data.
 */
struct layers {
	const struct stack *stack;
	/* These give min, max and a luminance their values on this panel. */
	const struct rate_list *rates;
	const double *full_nits;
	/* Those of rates that no overlay may pick, and that are never saved. */
	const struct rate_list *unconfirmed;

	struct marks marks;
	bool capped;   /* an overlay capped the brightness when the stack was last followed */
	double sensed; /* the light sensor's level while only an overlay has it on, or NAN */
	struct settings choices;

	/* What goes to the state file. It differs from choices when restoring is switched off. */
	struct settings saved;

	/* Requests that a compositor has not answered, oldest first. It may still apply them. */
	struct setting asked[LAYERS_ASKED_MAX];
	size_t n_asked;

	/* What each device had when it was last looked at. */
	struct settings seen;
};

/*
 * Starts from the state file's values, which become the choices only with restore. Set the four
 * pointers afterwards.
 */
void layers_init(struct layers *layers, const struct settings *saved, bool restore);

/* Adds saved values that were found later. They replace ours only if they are newer. */
void layers_merge(struct layers *layers, const struct settings *saved, bool newer, bool restore);

/* Call it after init, and whenever the stack has changed. */
void layers_follow_stack(struct layers *layers);

struct decision {
	double value;		      /* NAN for a setting that should be left alone */
	const struct overlay *reason; /* NULL if the value is the user's lasting choice */
	bool overruled;		      /* the value was set by hand against that overlay */
};

struct decision layers_decide(const struct layers *layers, const char *name);

static inline double layers_wanted(const struct layers *layers, const char *name)
{
	return layers_decide(layers, name).value;
}

/* Records the user's choice, which is in force. NAN withdraws the choice. */
void layers_choose(struct layers *layers, const char *name, double value);

/* Lets a level that nobody chose stay, until the overlays that would change it end. */
void layers_leave_level(struct layers *layers, double level);

/* Records the light sensor's brightness, which the overlays still cover. */
void layers_sense(struct layers *layers, double level);

/* Saves enough for a start after a crash to light the screen, which now has this level. */
void layers_secure_level(struct layers *layers, double level);

/* If the user has never chosen, the device's value is the one to return to after an overlay. */
void layers_keep_way_back(struct layers *layers, const char *name, double found);
