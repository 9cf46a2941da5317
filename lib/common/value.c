/* SPDX-License-Identifier: MIT */
#include "lib/common/value.h"

#include <strings.h>

#include "lib/common/text.h"

#define DIGITS "0123456789"
#define DIGITS_MAX 20

int value_parse_bool(const char *text, bool *ret, struct error *error)
{
	static const char *const words[][2] = {
		{ "off", "on" },	   { "no", "yes" },	    { "false", "true" },
		{ "disabled", "enabled" }, { "disable", "enable" }, { "0", "1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		for (size_t value = 0; value < 2; value++)
			if (strcasecmp(text, words[i][value]) == 0) {
				*ret = value;
				return 0;
			}
	return error_set(error, -EINVAL, "'%.64s' is neither on nor off", text);
}

static const char *skip_blanks(const char *text)
{
	return text + strspn(text, " \t");
}

/* Reads a number and its unit, and returns what follows; NULL if there is no number. */
static const char *scan_number(const char *text, const char *unit, double *ret, struct error *error)
{
	const char *at = skip_blanks(text);
	double digits = 0, divisor = 1, sign = *at == '-' ? -1 : 1;
	size_t whole, decimals = 0;

	at += *at == '-' || *at == '+';
	whole = strspn(at, DIGITS);
	if (at[whole] == '.' || at[whole] == ',')
		decimals = strspn(at + whole + 1, DIGITS);
	if (whole + decimals == 0 || whole > DIGITS_MAX || decimals > DIGITS_MAX)
		return NULL;
	if (at[whole] == ',' && decimals == 3 && whole > 0 && at[0] != '0') {
		error_set(error, -EINVAL,
			  "the comma in '%.64s' could mark decimals or thousands; use a point for "
			  "decimals and nothing for thousands",
			  text);
		return NULL;
	}

	for (size_t i = 0; i < whole; i++)
		digits = digits * 10 + (*at++ - '0');
	at += decimals > 0;
	for (size_t i = 0; i < decimals; i++) {
		digits = digits * 10 + (*at++ - '0');
		divisor *= 10;
	}
	*ret = digits > 0 ? sign * digits / divisor : 0;

	at = skip_blanks(at);
	if (strncasecmp(at, unit, strlen(unit)) == 0)
		at += strlen(unit);
	return skip_blanks(at);
}

static int refuse(const char *text, const char *problem, const char *unit, double min, double max,
		  int code, struct error *error)
{
	return error_set(error, code, "'%.64s' %s; allowed: %s to %s%s%s", text, problem,
			 NUMBER(min), NUMBER(max), *unit ? " " : "", unit);
}

int value_parse_number(const char *text, const char *unit, double min, double max, double *ret,
		       struct error *error)
{
	struct error comma = { "" };
	double value;
	const char *rest = scan_number(text, unit, &value, &comma);

	if (comma.message[0])
		return error_set(error, -EINVAL, "%s", comma.message);
	if (!rest || *rest)
		return refuse(text, "is not a number", unit, min, max, -EINVAL, error);
	if (value < min || value > max)
		return refuse(text, "is out of range", unit, min, max, -ERANGE, error);
	*ret = value;
	return 0;
}

int value_parse_whole(const char *text, const char *unit, uint32_t min, uint32_t max, uint32_t *ret,
		      struct error *error)
{
	double value = 0;
	int r = value_parse_number(text, unit, min, max, &value, error);

	if (r < 0)
		return r;
	if (value != (uint32_t)value)
		return refuse(text, "is not a whole number", unit, min, max, -EINVAL, error);
	*ret = (uint32_t)value;
	return 0;
}

int value_parse_range(const char *text, const char *unit, double min, double max, double ret[2],
		      struct error *error)
{
	struct error comma = { "" };
	double low, high;
	const char *rest = scan_number(text, unit, &low, &comma);

	rest = rest && *rest == '-' ? scan_number(rest + 1, unit, &high, &comma) : NULL;
	if (comma.message[0])
		return error_set(error, -EINVAL, "%s", comma.message);
	if (!rest || *rest)
		return error_set(error, -EINVAL, "'%.64s' is not a range; write MIN-MAX", text);
	if (low > high)
		return error_set(error, -ERANGE, "'%.64s' runs backwards; write MIN-MAX", text);
	if (low < min || high > max)
		return refuse(text, "is out of range", unit, min, max, -ERANGE, error);
	ret[0] = low;
	ret[1] = high;
	return 0;
}

char *value_format_to(unsigned decimals, double value, char buffer[static VALUE_TEXT_MAX])
{
	char *end;

	if (!(value > -1e15 && value < 1e15))
		return text_format(buffer, VALUE_TEXT_MAX, "%g", value);

	text_format(buffer, VALUE_TEXT_MAX, "%.*f", (int)decimals, value);
	for (end = buffer + strlen(buffer) - 1; *end == '0'; end--)
		*end = '\0';
	if (*end == '.')
		*end = '\0';
	return buffer;
}
