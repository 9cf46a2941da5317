/* SPDX-License-Identifier: MIT */
#include "lib/model/rates.h"

#include <math.h>

#include "lib/common/text.h"

#define NOMINAL_RATE_TOLERANCE 0.045

bool rate_equal(double a, double b)
{
	return fabs(a - b) < 0.005;
}

char *rate_format(double hz, char buffer[static VALUE_TEXT_MAX])
{
	return value_format(fabs(hz - round(hz)) < NOMINAL_RATE_TOLERANCE ? round(hz) : hz, buffer);
}

void rate_list_add(struct rate_list *list, double hz)
{
	size_t at = 0;

	hz = round(hz * 1000) / 1000;
	if (!(hz > 0) || list->count == RATES_MAX || rate_list_has(list, hz))
		return;
	while (at < list->count && list->hz[at] < hz)
		at++;
	memmove(&list->hz[at + 1], &list->hz[at], (list->count++ - at) * sizeof(hz));
	list->hz[at] = hz;
}

void rate_list_from_edid(const struct edid *edid, struct rate_list *ret)
{
	*ret = (struct rate_list){ 0 };
	for (size_t i = 0; edid && i < edid->n_modes; i++)
		if (edid->modes[i].width == edid->width && edid->modes[i].height == edid->height &&
		    !edid->modes[i].ignored)
			rate_list_add(ret, edid_mode_hz(&edid->modes[i]));
}

double rate_list_find(const struct rate_list *list, double hz)
{
	double found = 0, distance = RATE_TOLERANCE_HZ;

	for (size_t i = 0; i < list->count; i++)
		if (fabs(list->hz[i] - hz) < distance) {
			found = list->hz[i];
			distance = fabs(found - hz);
		}
	return found;
}

bool rate_list_has(const struct rate_list *list, double hz)
{
	return hz > 0 && rate_equal(rate_list_find(list, hz), hz);
}

void rate_list_subtract(const struct rate_list *list, const struct rate_list *others,
			struct rate_list *ret)
{
	ret->count = 0;
	for (size_t i = 0; i < list->count; i++)
		if (!rate_list_has(others, list->hz[i]))
			ret->hz[ret->count++] = list->hz[i];
}

void rate_list_gained(const struct edid *before, const struct edid *after, struct rate_list *ret)
{
	struct rate_list had, has;

	rate_list_from_edid(before, &had);
	rate_list_from_edid(after, &has);
	rate_list_subtract(&has, &had, ret);
}

char *rate_list_format(const struct rate_list *list, char *buffer, size_t size)
{
	buffer[0] = '\0';
	for (size_t i = 0; i < list->count; i++)
		text_append(buffer, size, ", ", RATE(list->hz[i]));
	return buffer;
}

char *rate_list_describe_edid(const struct edid *edid, char buffer[static MESSAGE_MAX])
{
	struct rate_list list;

	rate_list_from_edid(edid, &list);
	buffer[0] = '\0';
	for (size_t i = 0; i < list.count; i++)
		text_append(buffer, MESSAGE_MAX, ", ", TEXT("%s Hz", RATE(list.hz[i])));
	return buffer;
}
