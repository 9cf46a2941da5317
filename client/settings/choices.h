/* SPDX-License-Identifier: MIT */
#pragma once

#include <adwaita.h>

/* What a drop-down offers: each choice has a value for the daemon and a title for the user. */
struct choices {
	GPtrArray *values, *titles;
};

struct choices *choices_new(void);
void choices_free(struct choices *choices);
typedef struct choices Choices;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Choices, choices_free)

/* Does nothing if the value is there already. */
void choices_add(struct choices *choices, const char *value, const char *title);

GtkWidget *drop_down_new(const char *name);

/* current is one of the values. An open list stays as it is, unless the choices differ. */
void drop_down_set(GtkWidget *drop_down, const struct choices *choices, const char *current);
const char *drop_down_get(GtkWidget *drop_down);
