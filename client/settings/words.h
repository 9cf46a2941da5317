/* SPDX-License-Identifier: MIT */
#pragma once

#include <glib.h>

/* lib's macros of these names do the same as GLib's. */
#undef MIN
#undef MAX
#undef CLAMP

#include "lib/common/text.h"
#include "lib/model/rates.h"

/* The window's words for the daemon's names. An unknown name stands for itself. */

struct situation {
	const char *name, *title, *when;
};

/* From the weakest to the strongest. */
#define N_SITUATIONS 6
extern const struct situation situations[N_SITUATIONS];

const char *situation_title(const char *name);
const char *setting_title(const char *name);

/* A value as a rule has it, in words: "40 %", "Slowest". Returns buffer. */
char *value_title(const char *setting, const char *value, char buffer[static MESSAGE_MAX]);
#define VALUE_TITLE(setting, value) value_title(setting, value, (char[MESSAGE_MAX]){ 0 })

/* Makes a sentence of one of the daemon's messages, and "" of "". Returns buffer. */
char *sentence(const char *message, char buffer[static 2 * MESSAGE_MAX]);
#define SENTENCE(message) sentence(message, (char[2 * MESSAGE_MAX]){ 0 })

/* "60, 165 Hz" for the bus's array of rates, or "" for none. Returns buffer. */
char *rates_title(GVariant *rates, char buffer[static MESSAGE_MAX]);
#define RATES_TITLE(rates) rates_title(rates, (char[MESSAGE_MAX]){ 0 })

bool rates_contain(GVariant *rates, double hz);

struct hz_range range_of(GVariant *pair);

/* "48–165 Hz", "60 Hz" if the ends are equal, or "" for none. Returns buffer. */
char *range_title(struct hz_range range, char buffer[static MESSAGE_MAX]);
#define RANGE_TITLE(range) range_title(range, (char[MESSAGE_MAX]){ 0 })

/* Adds a line to text, unless the line is empty. */
void add_line(GString *text, const char *line);
