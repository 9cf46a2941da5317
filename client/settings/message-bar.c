/* SPDX-License-Identifier: MIT */
#include "client/settings/message-bar.h"

#include "client/settings/widgets.h"

void message_bar_hide(struct message_bar *bar)
{
	gtk_widget_set_visible(bar->widget, false);
	gtk_label_set_text(GTK_LABEL(bar->label), "");
}

void message_bar_show(struct message_bar *bar, enum message_kind kind, const char *text)
{
	bar->count++;
	widget_set_class(bar->widget, "refusal", kind == MESSAGE_REFUSAL);
	gtk_label_set_text(GTK_LABEL(bar->label), text);
	widget_set_description(bar->widget, text);
	gtk_widget_set_visible(bar->widget, true);
	widget_announce(bar->widget, text);
}

void message_bar_init(struct message_bar *bar)
{
	GtkWidget *dismiss = gtk_button_new_from_icon_name("window-close-symbolic");

	bar->label = wrapping_label_new("", NULL);
	gtk_widget_set_hexpand(bar->label, true);

	widget_set_label(dismiss, "Dismiss");
	gtk_widget_set_tooltip_text(dismiss, "Dismiss");
	gtk_widget_set_valign(dismiss, GTK_ALIGN_CENTER);
	gtk_widget_add_css_class(dismiss, "flat");
	gtk_widget_add_css_class(dismiss, "circular");
	g_signal_connect_swapped(dismiss, "clicked", G_CALLBACK(message_bar_hide), bar);

	bar->widget = g_object_new(GTK_TYPE_BOX, "accessible-role", GTK_ACCESSIBLE_ROLE_ALERT,
				   "spacing", 12, "visible", false, NULL);
	widget_set_label(bar->widget, "Message");
	gtk_widget_add_css_class(bar->widget, "message-bar");
	gtk_box_append(GTK_BOX(bar->widget), bar->label);
	gtk_box_append(GTK_BOX(bar->widget), dismiss);
}
