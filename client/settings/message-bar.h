/* SPDX-License-Identifier: MIT */
#pragma once

#include <adwaita.h>

/* Tells of the last refusal or warning. A toast would cut the daemon's long reasons short. */
struct message_bar {
	GtkWidget *widget, *label;
	unsigned count; /* of all the messages so far */
};

enum message_kind {
	MESSAGE_NEWS,
	MESSAGE_REFUSAL,
};

void message_bar_init(struct message_bar *bar);
void message_bar_show(struct message_bar *bar, enum message_kind kind, const char *text);
void message_bar_hide(struct message_bar *bar);
