/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/refresh/view.h"

/*
 * Replaces hz by the rate of the mode that it means. An infinite one is the slowest or the fastest
 * that needs no trial, and NAN is the other one of those two.
 */
int rate_choose(struct view *view, double *hz, struct error *error);

/* Whether a rule or a hold may pick this rate. The error names those that the panel has. */
int rate_check_for_rule(const struct view *view, double hz, struct error *error);
