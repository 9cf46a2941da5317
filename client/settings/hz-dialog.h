/* SPDX-License-Identifier: MIT */
#pragma once

#include <adwaita.h>

#include "client/settings/words.h"

/* A dialog that asks for no rate, one, or two in rising order, each in whole Hz. */

#define HZ_FIELDS_MAX 2

struct hz_question {
	const char *heading, *body, *verb;
	const char *fields[HZ_FIELDS_MAX]; /* their titles, or NULL */
	uint32_t values[HZ_FIELDS_MAX];	   /* to begin with; 0 leaves a field empty */
	struct hz_range limits;

	/* Not called if the user cancels. */
	void (*confirmed)(const uint32_t values[static HZ_FIELDS_MAX], void *userdata);
	void *userdata;
};

/* The question need not outlast this call. Returns the dialog, which destroys itself. */
GtkWindow *hz_dialog_open(GtkWindow *parent, const struct hz_question *question);
