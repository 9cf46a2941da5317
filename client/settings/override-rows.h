/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/settings/context.h"

/* Fills the group with the changes of the EDID override, their progress, and what waits. */
void override_rows_add(struct context *context, GtkWidget *group);
