/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/policy/rules.h"

#define OVERLAY_NAME_MAX 64

/* Values that lie over the user's choices for a while: a rule's, a hold's, or those of dimming. */
struct overlay {
	struct overlay *above;
	enum overlay_kind {
		OVERLAY_RULE,
		OVERLAY_HOLD,
		OVERLAY_DIM,
	} kind;
	char name[OVERLAY_NAME_MAX]; /* of the situation, or of the program that holds */
	uint64_t serial;	     /* new whenever it starts afresh */
	bool in_force;
	bool only_lowers; /* its brightness is a cap */
	struct settings values;
};

/* The overlays of the whole machine: the rules, and above them the holds, the newest on top. */
struct stack {
	struct overlay rules[SITUATIONS];
	struct overlay dim; /* has a place among the holds while its serial is not 0 */
	uint64_t counter;
	/* What the changes have named since it was last cleared: 1 if a hold did, otherwise 0. */
	struct settings touched;
};

#define FOR_EACH_OVERLAY(each, stack)                                                              \
	for (const struct overlay *(each) = (stack)->rules; (each); (each) = (each)->above)

void stack_init(struct stack *stack);

/* The user's values outrank the configured ones, key by key. Repeating a call changes nothing. */
void stack_set_rule(struct stack *stack, enum situation situation,
		    const struct settings *configured, const struct settings *user);
void stack_set_situation(struct stack *stack, enum situation situation, bool holds);

/* The caller keeps the overlay, which starts out of force. */
void stack_push(struct stack *stack, struct overlay *overlay);
void stack_remove(struct stack *stack, struct overlay *overlay);
void stack_set_in_force(struct stack *stack, struct overlay *overlay, bool in_force);

/* Dimming again never brightens. Like a hold it starts out of force. */
void stack_dim(struct stack *stack, double level);

/* Returns whether there was any dimming to end. */
bool stack_undim(struct stack *stack);

/* Whether something is in force that paneld could not know of at once after a restart. */
bool stack_is_volatile(const struct stack *stack);
