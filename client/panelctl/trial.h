/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/commands.h"

/*
 * Call it after a switch of the rate. If that began a trial, it asks on a terminal whether to keep
 * the rate, and fails unless it is kept. Elsewhere it only says how to keep it.
 */
int trial_follow(struct client *client, const struct arguments *arguments);
