/* SPDX-License-Identifier: MIT */
#pragma once

#include <adwaita.h>
#include <stdbool.h>

/* The one window. Its action "win.page" takes the name of a page, and shows that. */
GtkWindow *window_new(GtkApplication *application);

#define PAGE_NAMES "display, refresh, rules or doctor"
bool window_has_page(const char *name);
