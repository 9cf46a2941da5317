/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/settings/choices.h"
#include "client/settings/request.h"

/*
 * A row whose widget stands for one of the daemon's values. It follows that value, except while
 * the user's own change is on its way. One request is out at a time, and of the changes made
 * meanwhile only the last is sent. After the last answer the widget shows the daemon's value
 * again, which undoes a change that was refused.
 */
struct control;

struct control_type {
	enum {
		CONTROL_SWITCH,
		CONTROL_SLIDER,
		CONTROL_NUMBER,
		CONTROL_CHOICE,
	} widget;
	enum link_state needs; /* neither function is called below this state */

	/* Passes the daemon's value to control_show_*(), and calls control_describe(). */
	void (*show)(struct control *control, const struct link *link);
	/* Makes the call that asks for the widget's value. */
	void (*send)(struct control *control, const struct link *link, struct request *request);
};

struct control {
	GtkWidget *row, *widget;
	char *setting;	       /* as rules name it */
	const char *situation; /* of the rule that it edits, or NULL */

	/* The rest is private. */
	const struct control_type *type;
	struct context *context;
	char *name;
	bool showing, sending, changed_again, slow;
	unsigned generation, slow_timer;
};

/* Adds the control's row to a group or an expander row. */
struct control *control_new(struct context *context, GtkWidget *parent,
			    const struct control_type *type, const char *setting,
			    const char *situation);

void control_show_switch(struct control *control, bool on);
void control_show_number(struct control *control, double value, double min, double max);
void control_show_choice(struct control *control, const struct choices *choices,
			 const char *current);

/*
 * Writes detail below the title, and any rule or hold that decides the setting. An obstacle other
 * than "" stands there in their place, and disables the widget.
 */
void control_describe(struct control *control, const char *detail, const char *obstacle);

bool control_get_switch(const struct control *control);
double control_get_number(const struct control *control);
const char *control_get_choice(const struct control *control);
