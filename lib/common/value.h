/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/error.h"

/*
 * Values as people type them, the same in every locale. A number may have a decimal point or
 * comma, and may be followed by its unit ("" for none) in either case. Malformed text gives
 * -EINVAL and a number outside min..max gives -ERANGE. *ret changes only on success.
 */

/* on/off, yes/no, true/false, enabled/disabled, 1/0 */
int value_parse_bool(const char *text, bool *ret, struct error *error);
int value_parse_number(const char *text, const char *unit, double min, double max, double *ret,
		       struct error *error);
int value_parse_whole(const char *text, const char *unit, uint32_t min, uint32_t max, uint32_t *ret,
		      struct error *error);

/* LOW-HIGH, with LOW <= HIGH */
int value_parse_range(const char *text, const char *unit, double min, double max, double ret[2],
		      struct error *error);

static inline const char *on_off(bool value)
{
	return value ? "on" : "off";
}

/* A number with at most two decimals and no trailing zeros: "40", "37.5". */
#define VALUE_TEXT_MAX 32
char *value_format_to(unsigned decimals, double value, char buffer[static VALUE_TEXT_MAX]);
#define value_format(value, buffer) value_format_to(2, value, buffer)
#define NUMBER(value) value_format(value, (char[VALUE_TEXT_MAX]){ 0 })
