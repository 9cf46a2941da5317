/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/value.h"
#include "lib/model/edid/edid.h"

#define RATE_HZ_MAX 1000
#define RATES_MAX 32
#define RATE_TOLERANCE_HZ 1.0
#define TRIAL_SECONDS 15 /* to confirm a rate that no datasheet vouches for */

/* Refresh rates in Hz, ascending, to a thousandth. Plain data; zero is the empty list. */
struct rate_list {
	double hz[RATES_MAX];
	size_t count;
};

/* Compositors and the kernel round one mode's rate differently. */
bool rate_equal(double a, double b);

/* A rate as people say it, without the unit: "165" for 165.02 Hz, but "59.94". */
char *rate_format(double hz, char buffer[static VALUE_TEXT_MAX]);
#define RATE(hz) rate_format(hz, (char[VALUE_TEXT_MAX]){ 0 })

void rate_list_add(struct rate_list *list, double hz);

/* The rates that Linux lists at the panel's own resolution. edid may be NULL. */
void rate_list_from_edid(const struct edid *edid, struct rate_list *ret);

/* Returns the nearest rate within RATE_TOLERANCE_HZ, or 0. */
double rate_list_find(const struct rate_list *list, double hz);

/* Whether the list has this very rate, and not just one near it. */
bool rate_list_has(const struct rate_list *list, double hz);

/* Gives the rates of list that others does not have. */
void rate_list_subtract(const struct rate_list *list, const struct rate_list *others,
			struct rate_list *ret);

/* Gives the rates that Linux lists with the EDID after, and not with before. */
void rate_list_gained(const struct edid *before, const struct edid *after, struct rate_list *ret);

/* Writes "60, 165". Returns buffer. */
char *rate_list_format(const struct rate_list *list, char *buffer, size_t size);

/* Writes the rates of the modes at the panel's own resolution: "60 Hz, 165 Hz". Returns buffer. */
char *rate_list_describe_edid(const struct edid *edid, char buffer[static MESSAGE_MAX]);
#define EDID_RATES(edid) rate_list_describe_edid(edid, (char[MESSAGE_MAX]){ 0 })
