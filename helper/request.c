/* SPDX-License-Identifier: MIT */
#include "helper/request.h"

#include "helper/kernel.h"
#include "lib/common/text.h"
#include "lib/common/value.h"

#define WORDS_MAX 5

static const struct {
	const char *word;
	size_t n_rates;
	const char *usage;
} kinds[] = {
	[REQUEST_RANGE] = { OVERRIDE_REQUEST_RANGE, 2, " MIN MAX" },
	[REQUEST_ADD] = { OVERRIDE_REQUEST_ADD, 1, " HZ" },
	[REQUEST_RESET] = { OVERRIDE_REQUEST_RESET, 0, "" },
};

static int parse_words(char *const *words, size_t count, struct override_request *ret,
		       struct error *error)
{
	size_t kind = 0;
	int r = 0;

	while (kind < ARRAY_SIZE(kinds) && !streq(words[0], kinds[kind].word))
		kind++;
	if (kind == ARRAY_SIZE(kinds))
		return error_set(error, -EINVAL, "'%.32s' is not a request: range, add or reset",
				 words[0]);
	if (count < 3 || count - 3 != kinds[kind].n_rates)
		return error_set(error, -EINVAL, "the request is: %s ID CARD-CONNECTOR%s",
				 kinds[kind].word, kinds[kind].usage);
	if (!override_name_is_valid(words[1]))
		return error_set(error, -EINVAL, "'%.64s' is not a panel's ID", words[1]);
	if (!kernel_connector_name(words[2]))
		return error_set(error, -EINVAL, "'%.64s' is not a connector such as card0-eDP-1",
				 words[2]);

	*ret = (struct override_request){ .kind = kind };
	TEXT_SET(ret->id, "%s", words[1]);
	TEXT_SET(ret->connector, "%s", words[2]);
	for (size_t i = 3; r >= 0 && i < count; i++)
		r = value_parse_whole(words[i], "Hz", 0, UINT32_MAX, &ret->hz[i - 3], error);
	return r;
}

int request_read(FILE *input, struct override_request *ret, struct error *error)
{
	char line[OVERRIDE_LINE_MAX], *words[WORDS_MAX + 1], *rest = NULL;
	size_t count = 0;

	/* Without its newline, "add ... 12" may be what is left of 120. */
	if (!fgets(line, sizeof(line), input) || !strchr(line, '\n'))
		return error_set(error, -EINVAL,
				 "the request must be one whole line of at most %d bytes",
				 OVERRIDE_LINE_MAX - 1);
	while (count < ARRAY_SIZE(words) &&
	       (words[count] = strtok_r(count == 0 ? line : NULL, " \t\r\n", &rest)))
		count++;
	if (count == 0)
		return error_set(error, -EINVAL, "the request is empty");
	return parse_words(words, count, ret, error);
}
