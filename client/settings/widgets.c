/* SPDX-License-Identifier: MIT */
#include "client/settings/widgets.h"

void widget_set_label(GtkWidget *widget, const char *text)
{
	/* A relation, such as a row gives to its widget, would outrank the label. */
	gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
	gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, text,
				       -1);
}

void widget_set_description(GtkWidget *widget, const char *text)
{
	gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
				       text, -1);
}

void widget_announce(GtkWidget *widget, const char *text)
{
#if GTK_CHECK_VERSION(4, 14, 0)
	gtk_accessible_announce(GTK_ACCESSIBLE(widget), text,
				GTK_ACCESSIBLE_ANNOUNCEMENT_PRIORITY_MEDIUM);
#endif
}

void widget_set_class(GtkWidget *widget, const char *css_class, bool wanted)
{
	if (wanted)
		gtk_widget_add_css_class(widget, css_class);
	else
		gtk_widget_remove_css_class(widget, css_class);
}

GtkWidget *wrapping_label_new(const char *text, const char *css_class)
{
	GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", true,
					"wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

	if (css_class)
		gtk_widget_add_css_class(label, css_class);
	return label;
}

GtkWidget *group_new(GtkWidget *page, const char *title, const char *description)
{
	GtkWidget *group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", title, "description",
					description, NULL);

	adw_preferences_page_add(ADW_PREFERENCES_PAGE(page), ADW_PREFERENCES_GROUP(group));
	return group;
}

GtkWidget *group_add(GtkWidget *parent, GtkWidget *row)
{
	if (ADW_IS_EXPANDER_ROW(parent))
		adw_expander_row_add_row(ADW_EXPANDER_ROW(parent), row);
	else
		adw_preferences_group_add(ADW_PREFERENCES_GROUP(parent), row);
	return row;
}

static GtkWidget *plain_row_new(GType type, const char *title)
{
	GtkWidget *row = g_object_new(type, "use-markup", false, NULL);

	row_set_title(row, title);
	return row;
}

GtkWidget *row_new(const char *title, GtkWidget *widget)
{
	GtkWidget *row = plain_row_new(ADW_TYPE_ACTION_ROW, title);

	if (!widget)
		return row;
	gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
	adw_action_row_add_suffix(ADW_ACTION_ROW(row), widget);
	adw_action_row_set_activatable_widget(ADW_ACTION_ROW(row), widget);
	return row;
}

GtkWidget *tall_row_new(const char *title, GtkWidget *widget)
{
	GtkWidget *row = plain_row_new(ADW_TYPE_PREFERENCES_ROW, title);
	GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
	GtkWidget *detail = wrapping_label_new("", "subtitle");

	gtk_widget_add_css_class(box, "tall-row");
	gtk_box_append(GTK_BOX(box), wrapping_label_new(title, NULL));
	gtk_box_append(GTK_BOX(box), detail);
	gtk_box_append(GTK_BOX(box), widget);
	g_object_set(row, "child", box, "activatable", false, NULL);
	g_object_set_data(G_OBJECT(row), "detail", detail);
	row_set_detail(row, "");
	return row;
}

GtkWidget *expander_row_new(const char *title)
{
	return plain_row_new(ADW_TYPE_EXPANDER_ROW, title);
}

void row_set_title(GtkWidget *row, const char *title)
{
	adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), title);
	widget_set_label(row, title);
}

void row_set_detail(GtkWidget *row, const char *detail)
{
	GtkLabel *label = g_object_get_data(G_OBJECT(row), "detail");

	if (label)
		g_object_set(label, "label", detail, "visible", *detail != '\0', NULL);
	else
		g_object_set(row, "subtitle", detail, NULL);
	widget_set_description(row, detail);
}

void row_add_icon(GtkWidget *row, const char *icon, const char *css_class, const char *meaning)
{
	GtkWidget *image = gtk_image_new_from_icon_name(icon);

	gtk_widget_add_css_class(image, css_class);
	widget_set_label(image, meaning);
	adw_action_row_add_prefix(ADW_ACTION_ROW(row), image);
}

GtkWidget *button_row_new(const char *title, const char *label, const char *name, GCallback clicked,
			  void *userdata)
{
	GtkWidget *button = gtk_button_new_with_label(label), *row = row_new(title, button);

	widget_set_label(button, name ? name : label);
	g_signal_connect_swapped(button, "clicked", clicked, userdata);
	return row;
}

void button_row_set(GtkWidget *row, bool available, const char *detail)
{
	GtkWidget *button = adw_action_row_get_activatable_widget(ADW_ACTION_ROW(row));

	gtk_widget_set_sensitive(button, available);
	widget_set_description(button, detail);
	row_set_detail(row, detail);
}
