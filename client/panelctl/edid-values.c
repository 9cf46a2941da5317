/* SPDX-License-Identifier: MIT */
#include "client/panelctl/edid-values.h"

#include "lib/model/rates.h"

int parse_added_rate(const char *text, uint32_t *ret, struct error *error)
{
	if (value_parse_whole(text, "Hz", 1, RATE_HZ_MAX, ret, NULL) < 0)
		return error_set(error, -EINVAL,
				 "'%.64s' is not a rate to add; give whole Hz, such as 120", text);
	return 0;
}

int parse_sync_range(const char *text, struct hz_range *ret, struct error *error)
{
	double range[2];
	int r = value_parse_range(text, "Hz", 1, RATE_HZ_MAX, range, error);

	if (r < 0)
		return r;
	*ret = (struct hz_range){ (uint32_t)range[0], (uint32_t)range[1] };
	if (range[0] != ret->min || range[1] != ret->max)
		return error_set(error, -EINVAL,
				 "'%.64s' has a fraction; an EDID holds whole Hz, such as 48-165",
				 text);
	return 0;
}
