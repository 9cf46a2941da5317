/* SPDX-License-Identifier: MIT */
#include "client/settings/control.h"

#include "client/settings/widgets.h"
#include "client/settings/words.h"

/* After this long without an answer, the row says that its value is not yet true. */
#define SLOW_MS 1000

static void show(void *userdata)
{
	struct control *control = userdata;
	const struct link *link = &control->context->link;

	if (link->state < control->type->needs)
		return;
	control->showing = true;
	control->type->show(control, link);
	control->showing = false;
}

static gboolean on_slow(void *userdata)
{
	struct control *control = userdata;

	control->slow_timer = 0;
	control->slow = true;
	show(control);
	return G_SOURCE_REMOVE;
}

/* A change that was meant for one panel, or one run of the daemon, must not reach the next. */
static bool is_sending(const struct control *control)
{
	return control->sending && control->generation == control->context->link.generation;
}

static void on_done(const char *notes, void *userdata);

static void send_value(struct control *control)
{
	struct context *context = control->context;

	control->sending = true;
	control->slow_timer = g_timeout_add(SLOW_MS, on_slow, control);
	control->type->send(
		control, &context->link,
		request_new(context, TEXT("%s was not changed", control->name), on_done, control));
}

static void on_done(const char *notes, void *userdata)
{
	struct control *control = userdata;
	bool again = control->changed_again && is_sending(control);

	g_clear_handle_id(&control->slow_timer, g_source_remove);
	control->sending = control->changed_again = control->slow = false;
	request_show_notes(notes, control->context);
	if (again)
		send_value(control);
}

static void on_changed(struct control *control)
{
	const struct link *link = &control->context->link;

	if (control->showing || link->state < control->type->needs)
		return;
	control->generation = link->generation;
	if (control->sending)
		control->changed_again = true;
	else
		send_value(control);
	show(control);
}

/* GTK gives a slider this class for as long as it is held. */
static bool follows_daemon(const struct control *control)
{
	return !is_sending(control) && !gtk_widget_has_css_class(control->widget, "dragging");
}

static GtkAdjustment *adjustment_of(const struct control *control)
{
	if (GTK_IS_RANGE(control->widget))
		return gtk_range_get_adjustment(GTK_RANGE(control->widget));
	return gtk_spin_button_get_adjustment(GTK_SPIN_BUTTON(control->widget));
}

/* Returns the signal that tells of a new value. */
static const char *make_widget(struct control *control)
{
	switch (control->type->widget) {
	case CONTROL_SWITCH:
		control->widget = gtk_switch_new();
		return "notify::active";
	case CONTROL_SLIDER:
		control->widget = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 100, 1);
		gtk_range_set_round_digits(GTK_RANGE(control->widget), 0);
		g_signal_connect_swapped(control->widget, "notify::css-classes",
					 G_CALLBACK(link_changed), &control->context->link);
		return "value-changed";
	case CONTROL_NUMBER:
		control->widget = gtk_spin_button_new_with_range(0, 100, 100);
		gtk_editable_set_width_chars(GTK_EDITABLE(control->widget), 6);
		gtk_spin_button_set_update_policy(GTK_SPIN_BUTTON(control->widget),
						  GTK_UPDATE_IF_VALID);
		return "value-changed";
	default:
		control->widget = drop_down_new(control->name);
		return "notify::selected";
	}
}

struct control *control_new(struct context *context, GtkWidget *parent,
			    const struct control_type *type, const char *setting,
			    const char *situation)
{
	struct control *control = g_new(struct control, 1);
	const char *title = setting_title(setting), *changed;

	*control = (struct control){
		.setting = g_strdup(setting),
		.situation = situation,
		.type = type,
		.context = context,
		.name = situation ? g_strdup_printf("%s: %s", situation_title(situation), title)
				  : g_strdup(title),
	};
	changed = make_widget(control);
	control->row = type->widget == CONTROL_SLIDER ? tall_row_new(title, control->widget)
						      : row_new(title, control->widget);
	widget_set_label(control->widget, control->name);
	group_add(parent, control->row);

	show(control);
	g_signal_connect_swapped(control->widget, changed, G_CALLBACK(on_changed), control);
	link_watch(&context->link, show, control);
	return control;
}

void control_show_switch(struct control *control, bool on)
{
	if (follows_daemon(control))
		gtk_switch_set_active(GTK_SWITCH(control->widget), on);
}

void control_show_number(struct control *control, double value, double min, double max)
{
	GtkAdjustment *adjustment = adjustment_of(control);

	if (!follows_daemon(control))
		return;
	/* Setting even the same figures would wipe out what the user is typing. */
	if (gtk_adjustment_get_value(adjustment) != value ||
	    gtk_adjustment_get_lower(adjustment) != min ||
	    gtk_adjustment_get_upper(adjustment) != max)
		gtk_adjustment_configure(adjustment, value, min, max,
					 gtk_adjustment_get_step_increment(adjustment),
					 gtk_adjustment_get_page_increment(adjustment), 0);
}

void control_show_choice(struct control *control, const struct choices *choices,
			 const char *current)
{
	if (follows_daemon(control))
		drop_down_set(control->widget, choices, current);
}

static void add_reason(GString *text, const struct control *control)
{
	const char *kind, *name;
	gboolean by_hand;

	if (control->situation ||
	    !g_variant_lookup(paneld_panel_get_reasons(control->context->link.panel),
			      control->setting, "(&s&sb)", &kind, &name, &by_hand))
		return;
	if (streq(kind, "dim"))
		add_line(text, "Dimmed while idle");
	else if (streq(kind, "hold"))
		add_line(text, TEXT(by_hand ? "Chosen by hand, over the hold of %s" : "Held by %s",
				    *name ? name : "a program without a name"));
	else
		add_line(text, TEXT("%s the rule “%s”", by_hand ? "Chosen by hand, over" : "Set by",
				    situation_title(name)));
}

void control_describe(struct control *control, const char *detail, const char *obstacle)
{
	g_autoptr(GString) text = g_string_new("");

	if (*obstacle) {
		g_string_printf(text, "Unavailable. %s", SENTENCE(obstacle));
	} else if (control->slow) {
		add_line(text, "Waiting for paneld, or for your password…");
	} else {
		add_line(text, detail);
		add_reason(text, control);
	}
	/* The row stays enabled, so that the keyboard and a screen reader reach the reason. */
	gtk_widget_set_sensitive(control->widget, !*obstacle);
	widget_set_description(control->widget, text->str);
	row_set_detail(control->row, text->str);
}

bool control_get_switch(const struct control *control)
{
	return gtk_switch_get_active(GTK_SWITCH(control->widget));
}

double control_get_number(const struct control *control)
{
	return gtk_adjustment_get_value(adjustment_of(control));
}

const char *control_get_choice(const struct control *control)
{
	return drop_down_get(control->widget);
}
