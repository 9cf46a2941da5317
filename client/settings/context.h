/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/settings/link.h"
#include "client/settings/message-bar.h"

/*
 * What every page is given. The window lasts as long as the process, and so do its pages and
 * controls: a row that does not apply is hidden. A late answer never finds its control gone.
 */
struct context {
	struct link link;
	struct message_bar messages;
	GtkWindow *window;
};
