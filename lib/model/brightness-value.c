/* SPDX-License-Identifier: MIT */
#include "lib/model/brightness-value.h"

#include <strings.h>

#include "lib/common/text.h"
#include "lib/common/value.h"

static int refuse(const char *text, struct error *error)
{
	return error_set(error, -EINVAL,
			 "'%.64s' is not a brightness; use 0 to 100 (40, 37.5%%), a step (+5, -5, "
			 "5%%+, 5%%-, up, down) or a luminance (200nits)",
			 text);
}

int brightness_value_parse(const char *text, struct brightness_value *ret, struct error *error)
{
	struct brightness_value value = { .kind = BRIGHTNESS_ABSOLUTE };
	char copy[64], sign = '\0', *number = text_trim(TEXT_SET(copy, "%s", text));
	size_t length = strlen(number);
	int r;

	if (length == 0 || strlen(text) >= sizeof(copy))
		return refuse(text, error);
	if (strcasecmp(number, "up") == 0 || strcasecmp(number, "down") == 0) {
		*ret = (struct brightness_value){ BRIGHTNESS_STEPS, length == 2 ? 1 : -1 };
		return 0;
	}

	if (strchr("+-", number[0]))
		sign = *number++;
	else if (strchr("+-", number[length - 1]))
		sign = TAKE(number[length - 1], '\0');
	if (strpbrk(number, "+-"))
		return refuse(text, error);

	if (!sign && strcasestr(number, "nit")) {
		value.kind = BRIGHTNESS_NITS;
		r = value_parse_number(number, strcasestr(number, "nits") ? "nits" : "nit", 0,
				       NITS_MAX, &value.amount, error);
	} else {
		value.kind = sign ? BRIGHTNESS_RELATIVE : BRIGHTNESS_ABSOLUTE;
		r = value_parse_number(number, "%", 0, 100, &value.amount, error);
	}
	/* With a comma, the number reader's own message says more. */
	if (r < 0)
		return r == -EINVAL && !strchr(number, ',') ? refuse(text, error) : r;

	if (sign == '-')
		value.amount = -value.amount;
	*ret = value;
	return 0;
}
