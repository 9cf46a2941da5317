/* SPDX-License-Identifier: MIT */
#include "client/settings/override-rows.h"

#include "client/settings/hz-dialog.h"
#include "client/settings/request.h"
#include "client/settings/widgets.h"

#define CONSEQUENCES                                                                               \
	"This edits the EDID that the driver is given. It needs an administrator's password, and " \
	"usually a reboot."

struct override {
	struct context *context;
	GtkWidget *pending, *missed, *working, *done, *notes, *add, *range, *reset;
	GtkWindow *dialog;
	unsigned generation; /* of the panel that the dialog, the work and its notes are for */
	char *state_done;    /* the state of the override that the notes describe */
	bool busy;
};

static void on_done(const char *notes, void *userdata)
{
	struct override *self = userdata;
	const struct link *link = &self->context->link;

	self->busy = false;
	if (!notes)
		return;
	if (self->generation != link->generation) {
		/* Its panel has left the window, but the notes may tell of a step to do by hand. */
		message_bar_show(&self->context->messages, MESSAGE_NEWS, *notes ? notes : "Done.");
		return;
	}
	g_free(self->state_done);
	self->state_done = paneld_refresh_dup_override(link->refresh);
	gtk_label_set_text(GTK_LABEL(self->notes), notes);
	widget_set_description(self->done, notes);
	gtk_widget_set_visible(self->done, true);
	gtk_widget_grab_focus(self->done);
}

/* Returns NULL if the panel that the dialog was about has just gone. */
static struct request *begin(struct override *self, const char *failure)
{
	struct link *link = &self->context->link;

	if (self->generation != link->generation)
		return NULL;
	self->busy = true;
	g_free(g_steal_pointer(&link->step));
	gtk_widget_set_visible(self->done, false);
	/* The button that has the focus is about to be disabled. */
	gtk_widget_set_visible(self->working, true);
	gtk_widget_grab_focus(self->working);
	message_bar_hide(&self->context->messages);
	link_changed(link);
	return request_new(self->context, failure, on_done, self);
}

static void add_rate(const uint32_t values[static HZ_FIELDS_MAX], void *userdata)
{
	struct override *self = userdata;
	struct request *request = begin(self, TEXT("%u Hz was not added", values[0]));

	if (request)
		paneld_refresh_call_add_rate(self->context->link.refresh, values[0],
					     REQUEST(request));
}

static void change_range(const uint32_t values[static HZ_FIELDS_MAX], void *userdata)
{
	struct override *self = userdata;
	struct request *request = begin(self, "The sync range was not changed");

	if (request)
		paneld_refresh_call_set_sync_range(self->context->link.refresh, values[0],
						   values[1], REQUEST(request));
}

static void reset(const uint32_t values[static HZ_FIELDS_MAX], void *userdata)
{
	struct override *self = userdata;
	struct request *request = begin(self, "The EDID was not reset");

	if (request)
		paneld_refresh_call_reset_override(self->context->link.refresh, REQUEST(request));
}

static void ask(struct override *self, struct hz_question *question)
{
	question->userdata = self;
	if (self->dialog)
		gtk_window_close(self->dialog);
	g_set_weak_pointer(&self->dialog, hz_dialog_open(self->context->window, question));
}

static void ask_for_rate(struct override *self)
{
	const struct link *link = &self->context->link;
	struct hz_question question = {
		.heading = "Add a Rate",
		.verb = "Add",
		.fields = { "Rate" },
		.confirmed = add_rate,
	};

	if (link->state != LINK_READY)
		return;
	question.limits = range_of(paneld_refresh_get_addable_range(link->refresh));
	if (question.limits.min == question.limits.max)
		question.values[0] = question.limits.min;
	question.body = TEXT("%s can be added. " CONSEQUENCES, RANGE_TITLE(question.limits));
	ask(self, &question);
}

static void ask_for_range(struct override *self)
{
	const struct link *link = &self->context->link;
	struct hz_question question = {
		.heading = "Change the Sync Range",
		.verb = "Change",
		.fields = { "Lowest rate", "Highest rate" },
		.confirmed = change_range,
	};
	struct hz_range now;

	if (link->state != LINK_READY)
		return;
	now = range_of(paneld_refresh_get_pending_range(link->refresh));
	if (now.max == 0)
		now = range_of(paneld_refresh_get_driver_range(link->refresh));
	question.values[0] = now.min;
	question.values[1] = now.max;
	question.limits = range_of(paneld_refresh_get_allowed_range(link->refresh));
	question.body = TEXT("The panel allows %s, and will run at the highest rate that you "
			     "give. " CONSEQUENCES,
			     RANGE_TITLE(question.limits));
	ask(self, &question);
}

static void ask_to_reset(struct override *self)
{
	struct hz_question question = {
		.heading = "Reset the EDID?",
		.body = "The added rates are removed, and the panel's own sync range returns. It "
			"needs an administrator's password, and usually a reboot.",
		.verb = "Reset",
		.confirmed = reset,
	};

	ask(self, &question);
}

static void show_state(struct override *self, PaneldRefresh *refresh)
{
	const char *detail = paneld_refresh_get_override_detail(refresh);
	const char *rates = RATES_TITLE(paneld_refresh_get_pending_rates(refresh));
	const char *range = RANGE_TITLE(range_of(paneld_refresh_get_pending_range(refresh)));
	bool pending = streq(paneld_refresh_get_override(refresh), "pending");
	g_autoptr(GString) text = g_string_new("");

	add_line(text, *rates ? TEXT("Added rates: %s", rates) : "");
	add_line(text, *range ? TEXT("Sync range: %s", range) : "");
	add_line(text, SENTENCE(detail));
	row_set_detail(pending ? self->pending : self->missed, text->str);
	gtk_widget_set_visible(self->pending, pending);
	gtk_widget_set_visible(self->missed, !pending && *detail);
	if (g_strcmp0(self->state_done, paneld_refresh_get_override(refresh)) != 0)
		gtk_widget_set_visible(self->done, false);
}

static void show_buttons(struct override *self, PaneldRefresh *refresh)
{
	const char *obstacle = paneld_refresh_get_add_obstacle(refresh);
	const char *addable = RANGE_TITLE(range_of(paneld_refresh_get_addable_range(refresh)));
	const char *allowed = RANGE_TITLE(range_of(paneld_refresh_get_allowed_range(refresh)));
	bool edited = !streq(paneld_refresh_get_override(refresh), "none");

	button_row_set(self->add, !self->busy && *addable,
		       *addable ? addable : TEXT("Unavailable. %s", SENTENCE(obstacle)));
	button_row_set(self->range, !self->busy && *allowed,
		       *allowed ? TEXT("Within %s", allowed)
				: "Unavailable. No sync range is known for this panel.");
	button_row_set(self->reset, !self->busy && edited,
		       edited ? "Removes the added rates and the changed range"
			      : "Nothing has been changed");
}

static void update(void *userdata)
{
	struct override *self = userdata;
	const struct link *link = &self->context->link;

	if (self->generation != link->generation) {
		if (self->dialog)
			gtk_window_close(self->dialog);
		gtk_widget_set_visible(self->done, false);
		if (!self->busy)
			self->generation = link->generation;
	}
	if (link->state != LINK_READY)
		return;
	show_state(self, link->refresh);
	show_buttons(self, link->refresh);
	gtk_widget_set_visible(self->working, self->busy);
	row_set_detail(self->working, link->step ? TEXT("%s…", link->step)
						 : "Waiting for paneld, or for your password…");
}

static GtkWidget *add_notice(GtkWidget *group, const char *title, const char *icon,
			     const char *css_class)
{
	GtkWidget *row = group_add(group, row_new(title, NULL));

	row_add_icon(row, icon, css_class, "Notice");
	gtk_widget_set_visible(row, false);
	return row;
}

void override_rows_add(struct context *context, GtkWidget *group)
{
	struct override *self = g_new0(struct override, 1);

	self->context = context;
	self->pending =
		add_notice(group, "Waiting for a reboot", "system-shutdown-symbolic", "accent");
	self->missed = add_notice(group, "The driver does not have the EDID that it should",
				  "dialog-warning-symbolic", "warning");
	/* A note can hold a command to copy. */
	self->notes = wrapping_label_new("", "caption");
	gtk_label_set_selectable(GTK_LABEL(self->notes), true);
	self->done = group_add(group, tall_row_new("Done", self->notes));
	self->working = group_add(group, row_new("Working", NULL));
	adw_action_row_add_prefix(ADW_ACTION_ROW(self->working),
				  g_object_new(GTK_TYPE_SPINNER, "spinning", true, NULL));

	self->add = group_add(group, button_row_new("Add a rate", "Add…", "Add a rate",
						    G_CALLBACK(ask_for_rate), self));
	self->range =
		group_add(group, button_row_new("Sync range", "Change…", "Change the sync range",
						G_CALLBACK(ask_for_range), self));
	self->reset = group_add(group, button_row_new("The panel's own EDID", "Reset…", "Reset",
						      G_CALLBACK(ask_to_reset), self));
	link_watch(&context->link, update, self);
}
