/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdio.h>

#include "lib/common/text.h"
#include "lib/model/rates.h"

/* Output for people. Colour, wrapping and the bar appear on a terminal only. */

enum style {
	STYLE_PLAIN,
	STYLE_LABEL,
	STYLE_DETAIL,
	STYLE_GOOD,
	STYLE_WARNING,
	STYLE_BAD,
};

void screen_styled(FILE *out, enum style style, const char *text);

/* A label, which may be "", and sanitized text in a column beside it. */
void screen_styled_row(enum style label_style, const char *label, enum style style,
		       const char *format, ...) PRINTF(4, 5);
#define screen_row(label, ...) screen_styled_row(STYLE_LABEL, label, STYLE_PLAIN, __VA_ARGS__)
#define screen_detail(...) screen_styled_row(STYLE_PLAIN, "", STYLE_DETAIL, __VA_ARGS__)

/* A "Warning" row for each item. */
void screen_warnings(const struct strlist *warnings);

void screen_bar(double percent);

/* The first gives "48-165", and the second "48-165 Hz" or "none". */
#define RANGE(range) TEXT("%u-%u", (range).min, (range).max)
#define RANGE_HZ(range) ((range).max > 0 ? TEXT("%s Hz", RANGE(range)) : "none")
