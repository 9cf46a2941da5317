/* SPDX-License-Identifier: MIT */
#pragma once

#include <adwaita.h>
#include <stdbool.h>

/* Building blocks. Every row comes from here, and none takes its text for markup. */

/* What a screen reader says of the widget. */
void widget_set_label(GtkWidget *widget, const char *text);
void widget_set_description(GtkWidget *widget, const char *text);

/* Has a screen reader say the text now. That takes GTK 4.14. */
void widget_announce(GtkWidget *widget, const char *text);

void widget_set_class(GtkWidget *widget, const char *css_class, bool wanted);

/* css_class may be NULL. */
GtkWidget *wrapping_label_new(const char *text, const char *css_class);

/* Adds a group to an AdwPreferencesPage. Both texts are markup, and description may be NULL. */
GtkWidget *group_new(GtkWidget *page, const char *title, const char *description);

/* Adds a row to a group or to an expander row. Returns the row. */
GtkWidget *group_add(GtkWidget *parent, GtkWidget *row);

/* A title, a detail below it, and at the end the widget, unless that is NULL. */
GtkWidget *row_new(const char *title, GtkWidget *widget);

/* The same with the widget below the text, at the full width. */
GtkWidget *tall_row_new(const char *title, GtkWidget *widget);

GtkWidget *expander_row_new(const char *title);

void row_set_title(GtkWidget *row, const char *title);
void row_set_detail(GtkWidget *row, const char *detail);

/* Puts an icon before the title. meaning is what a screen reader says for it. */
void row_add_icon(GtkWidget *row, const char *icon, const char *css_class, const char *meaning);

/* A row with a button. name is what a screen reader calls the button, or NULL for its label. */
GtkWidget *button_row_new(const char *title, const char *label, const char *name, GCallback clicked,
			  void *userdata);

/* Enables the button of such a row, and gives both the detail. */
void button_row_set(GtkWidget *row, bool available, const char *detail);
