/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/settings/context.h"

/* Each page follows the link by itself. */
GtkWidget *display_page_new(struct context *context);
GtkWidget *refresh_page_new(struct context *context);
GtkWidget *rules_page_new(struct context *context);
GtkWidget *doctor_page_new(struct context *context);
