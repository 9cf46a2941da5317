/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/policy/layers.h"

/* Tells the user's choices from the late results of what we asked of a compositor. */

/* Records what a device has, without anybody having chosen it. */
void layers_find(struct layers *layers, const char *name, double value);

/* A request to a compositor begins, or can no longer take effect. NAN answers all of them. */
void layers_ask(struct layers *layers, const char *name, double value);
void layers_answer(struct layers *layers, const char *name, double value);

/*
 * Records what a compositor reports. A change is the user's choice, unless it is the late result
 * of our own request. In that case this returns false, and what is wanted must be applied again.
 */
bool layers_see(struct layers *layers, const char *name, double value);
