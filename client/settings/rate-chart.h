/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/settings/context.h"

/* A row that draws the modes, the sync range and the rates that can be added, on one axis. */
GtkWidget *rate_chart_new(struct context *context);
