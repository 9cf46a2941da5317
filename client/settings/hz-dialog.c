/* SPDX-License-Identifier: MIT */
#include "client/settings/hz-dialog.h"

#include "client/settings/widgets.h"

struct hz_dialog {
	struct hz_question question; /* its texts are no longer valid */
	AdwMessageDialog *dialog;
	GtkWidget *entries[HZ_FIELDS_MAX], *complaint;
	size_t n_entries;
};

/* Returns what is wrong, "" if something is still missing, or NULL if all is well. */
static const char *read_entries(struct hz_dialog *self, char buffer[static MESSAGE_MAX])
{
	struct hz_question *question = &self->question;

	for (size_t i = 0; i < self->n_entries; i++) {
		g_autofree char *text =
			g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entries[i]))));

		if (!*text)
			return "";
		if (value_parse_whole(text, "Hz", question->limits.min, question->limits.max,
				      &question->values[i], NULL) < 0)
			return text_format(buffer, MESSAGE_MAX,
					   "Give a whole number from %u to %u.",
					   question->limits.min, question->limits.max);
		if (i > 0 && question->values[i] <= question->values[i - 1])
			return "The highest rate must be above the lowest.";
	}
	return NULL;
}

static void check(struct hz_dialog *self)
{
	char buffer[MESSAGE_MAX];
	const char *complaint = read_entries(self, buffer);

	adw_message_dialog_set_response_enabled(self->dialog, "confirm", !complaint);
	gtk_label_set_text(GTK_LABEL(self->complaint), complaint ? complaint : "");
	gtk_widget_set_visible(self->complaint, complaint && *complaint);
	for (size_t i = 0; i < self->n_entries; i++)
		widget_set_description(self->entries[i], complaint ? complaint : "");
}

static void on_confirmed(struct hz_dialog *self)
{
	char buffer[MESSAGE_MAX];

	if (!read_entries(self, buffer))
		self->question.confirmed(self->question.values, self->question.userdata);
}

static void add_entry(struct hz_dialog *self, GtkGrid *grid)
{
	size_t i = self->n_entries++;
	uint32_t value = self->question.values[i];
	GtkWidget *entry =
		g_object_new(GTK_TYPE_ENTRY, "text", value > 0 ? NUMBER(value) : "", "width-chars",
			     5, "max-width-chars", 5, "xalign", 1.0, "activates-default", true,
			     "input-purpose", GTK_INPUT_PURPOSE_DIGITS, NULL);

	self->entries[i] = entry;
	widget_set_label(entry, self->question.fields[i]);
	g_signal_connect_swapped(entry, "changed", G_CALLBACK(check), self);
	gtk_grid_attach(grid,
			g_object_new(GTK_TYPE_LABEL, "label", self->question.fields[i], "xalign",
				     1.0, NULL),
			0, (int)i, 1, 1);
	gtk_grid_attach(grid, entry, 1, (int)i, 1, 1);
	gtk_grid_attach(grid, gtk_label_new("Hz"), 2, (int)i, 1, 1);
}

static void add_entries(struct hz_dialog *self)
{
	GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
	GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 9,
				       "halign", GTK_ALIGN_CENTER, NULL);

	while (self->n_entries < HZ_FIELDS_MAX && self->question.fields[self->n_entries])
		add_entry(self, GTK_GRID(grid));
	self->complaint = wrapping_label_new("", "error");
	g_object_set(self->complaint, "xalign", 0.5, "justify", GTK_JUSTIFY_CENTER, NULL);
	gtk_box_append(GTK_BOX(box), grid);
	gtk_box_append(GTK_BOX(box), self->complaint);
	adw_message_dialog_set_extra_child(self->dialog, box);
	check(self);
}

GtkWindow *hz_dialog_open(GtkWindow *parent, const struct hz_question *question)
{
	struct hz_dialog *self = g_new0(struct hz_dialog, 1);
	bool has_fields = question->fields[0];

	self->question = *question;
	self->dialog = ADW_MESSAGE_DIALOG(
		adw_message_dialog_new(parent, question->heading, question->body));
	g_object_set_data_full(G_OBJECT(self->dialog), "hz-dialog", self, g_free);

	adw_message_dialog_add_responses(self->dialog, "cancel", "Cancel", "confirm",
					 question->verb, NULL);
	adw_message_dialog_set_response_appearance(self->dialog, "confirm",
						   has_fields ? ADW_RESPONSE_SUGGESTED
							      : ADW_RESPONSE_DESTRUCTIVE);
	adw_message_dialog_set_default_response(self->dialog, has_fields ? "confirm" : "cancel");
	adw_message_dialog_set_close_response(self->dialog, "cancel");
	g_signal_connect_swapped(self->dialog, "response::confirm", G_CALLBACK(on_confirmed), self);

	if (has_fields)
		add_entries(self);
	gtk_window_present(GTK_WINDOW(self->dialog));
	if (has_fields)
		gtk_widget_grab_focus(self->entries[0]);
	return GTK_WINDOW(self->dialog);
}
