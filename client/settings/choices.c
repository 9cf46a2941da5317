/* SPDX-License-Identifier: MIT */
#include "client/settings/choices.h"

#include "client/settings/widgets.h"

struct choices *choices_new(void)
{
	struct choices *choices = g_new(struct choices, 1);

	choices->values = g_ptr_array_new_null_terminated(1, g_free, true);
	choices->titles = g_ptr_array_new_null_terminated(1, g_free, true);
	return choices;
}

void choices_free(struct choices *choices)
{
	g_ptr_array_unref(choices->values);
	g_ptr_array_unref(choices->titles);
	g_free(choices);
}

void choices_add(struct choices *choices, const char *value, const char *title)
{
	if (g_ptr_array_find_with_equal_func(choices->values, value, g_str_equal, NULL))
		return;
	g_ptr_array_add(choices->values, g_strdup(value));
	g_ptr_array_add(choices->titles, g_strdup(title));
}

/* The focus goes to the button inside, so that is what a screen reader speaks of. */
static void name_button(GtkWidget *drop_down, GParamSpec *property, const char *name)
{
	GtkStringObject *item = gtk_drop_down_get_selected_item(GTK_DROP_DOWN(drop_down));
	g_autofree char *label =
		g_strdup_printf("%s, %s", name, item ? gtk_string_object_get_string(item) : "");

	widget_set_label(gtk_widget_get_first_child(drop_down), label);
}

GtkWidget *drop_down_new(const char *name)
{
	GtkWidget *drop_down = gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL);
	char *own_name = g_strdup(name);

	widget_set_label(drop_down, name);
	g_object_set_data_full(G_OBJECT(drop_down), "name", own_name, g_free);
	g_signal_connect(drop_down, "notify::selected-item", G_CALLBACK(name_button), own_name);
	return drop_down;
}

/* Keeps a copy of the texts with the drop-down. Returns whether they are new. */
static bool remember(GtkWidget *drop_down, const char *key, const GPtrArray *texts)
{
	const char *const *old = g_object_get_data(G_OBJECT(drop_down), key);

	if (old && g_strv_equal(old, (const char *const *)texts->pdata))
		return false;
	g_object_set_data_full(G_OBJECT(drop_down), key, g_strdupv((char **)texts->pdata),
			       (GDestroyNotify)g_strfreev);
	return true;
}

void drop_down_set(GtkWidget *drop_down, const struct choices *choices, const char *current)
{
	GListModel *list = gtk_drop_down_get_model(GTK_DROP_DOWN(drop_down));
	unsigned position;

	remember(drop_down, "values", choices->values);
	if (remember(drop_down, "titles", choices->titles))
		gtk_string_list_splice(GTK_STRING_LIST(list), 0, g_list_model_get_n_items(list),
				       (const char *const *)choices->titles->pdata);
	if (g_ptr_array_find_with_equal_func(choices->values, current, g_str_equal, &position))
		gtk_drop_down_set_selected(GTK_DROP_DOWN(drop_down), position);
}

const char *drop_down_get(GtkWidget *drop_down)
{
	const char *const *values = g_object_get_data(G_OBJECT(drop_down), "values");
	unsigned position = gtk_drop_down_get_selected(GTK_DROP_DOWN(drop_down));

	return position == GTK_INVALID_LIST_POSITION ? "" : values[position];
}
