/* SPDX-License-Identifier: MIT */

/* Each line of the input is a brightness value, as panelctl takes it. */
#include <ctype.h>
#include <errno.h>
#include <math.h>

#include "lib/common/text.h"
#include "lib/common/value.h"
#include "lib/model/brightness-value.h"
#include "tests/fuzz/fuzz.h"

static void require_within_limits(struct brightness_value value)
{
	switch (value.kind) {
	case BRIGHTNESS_ABSOLUTE:
		REQUIRE(value.amount >= 0 && value.amount <= 100);
		return;
	case BRIGHTNESS_RELATIVE:
		REQUIRE(fabs(value.amount) <= 100);
		return;
	case BRIGHTNESS_STEPS:
		REQUIRE(fabs(value.amount) == 1);
		return;
	case BRIGHTNESS_NITS:
		REQUIRE(value.amount >= 0 && value.amount <= NITS_MAX);
		return;
	}
	REQUIRE(false);
}

/* strtod() is the oracle for the amount; a sign anywhere makes a step. */
static void require_means_what_it_says(const char *text, struct brightness_value value)
{
	const char *start = strpbrk(text, "0123456789.,");
	char number[64];

	REQUIRE((value.kind == BRIGHTNESS_STEPS) == !start);
	REQUIRE((value.kind == BRIGHTNESS_RELATIVE) == !!strpbrk(text, "+-"));
	REQUIRE((value.kind == BRIGHTNESS_NITS) == !!strcasestr(text, "nit"));
	if (!start) {
		REQUIRE((value.amount > 0) == !!strcasestr(text, "up"));
		return;
	}
	TEXT_SET(number, "%s", start);
	if (strchr(number, ','))
		*strchr(number, ',') = '.';
	REQUIRE(fabs(value.amount - strtod(number, NULL) * (strchr(text, '-') ? -1 : 1)) < 1e-9);
}

static void require_reads_as(const char *text, struct brightness_value value, double tolerance)
{
	struct brightness_value again;

	REQUIRE(brightness_value_parse(text, &again, NULL) == 0);
	REQUIRE(again.kind == value.kind && fabs(again.amount - value.amount) <= tolerance);
}

static void check_value(char *text)
{
	struct brightness_value value = { .kind = BRIGHTNESS_NITS, .amount = -1 };
	struct error error = { "" };
	int r = brightness_value_parse(text, &value, &error);

	if (r < 0) {
		REQUIRE(r == -EINVAL || r == -ERANGE);
		REQUIRE(error.message[0] && is_printable(error.message));
		REQUIRE(value.kind == BRIGHTNESS_NITS && value.amount == -1);
		return;
	}
	require_within_limits(value);
	require_means_what_it_says(text, value);

	/* What panelctl prints, it takes back. */
	if (value.kind == BRIGHTNESS_ABSOLUTE)
		require_reads_as(NUMBER(value.amount), value, 0.00501);

	for (char *at = text; *at; at++)
		*at = (char)toupper((unsigned char)*at);
	require_reads_as(text, value, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AUTO_FREE char *text = strndup((const char *)data, size);

	for (char *rest = text; rest;) {
		/* A block of its own, so that ASan sees a read beside it. */
		AUTO_FREE char *line = strdup(strsep(&rest, "\n"));

		REQUIRE(line);
		check_value(line);
	}
	return 0;
}
