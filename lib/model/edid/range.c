/* SPDX-License-Identifier: MIT */

/* An EDID can state its refresh range in five places, and each driver reads its own choice. */

#include <math.h>

#include "lib/model/edid/layout.h"

#define FEATURE_CONTINUOUS_FREQUENCY 0x01
#define NVIDIA_FLOOR_MIN 10U

static struct hz_range if_possible(struct hz_range range)
{
	return range.min > 0 && range.min <= range.max ? range : (struct hz_range){ 0 };
}

/* This is the rule of drm_get_monitor_range() as of Linux 6.12. */
static struct hz_range range_in_descriptor(const struct edid *edid)
{
	const uint8_t *base = edid->bytes;

	if (edid->limits_offset == 0 || base[BASE_REVISION] < 4 ||
	    !(base[BASE_FEATURES] & FEATURE_CONTINUOUS_FREQUENCY) ||
	    base[edid->limits_offset + LIMITS_KIND] != LIMITS_KIND_BARE)
		return (struct hz_range){ 0 };
	return if_possible(edid->limits);
}

static uint32_t fastest_rate(const struct edid *edid)
{
	double hz = 0;

	for (size_t i = 0; i < edid->n_modes; i++)
		if (edid->modes[i].width == edid->width && edid->modes[i].height == edid->height)
			hz = fmax(hz, edid_mode_hz(&edid->modes[i]));
	return (uint32_t)fmin(round(hz), UINT32_MAX);
}

static struct hz_range range_for_mode(const struct edid *edid, double hz)
{
	double rate = hz > 0 ? round(hz) : fastest_rate(edid);

	if (edid->nvidia_floor > 0)
		return if_possible((struct hz_range){ MAX(edid->nvidia_floor, NVIDIA_FLOOR_MIN),
						      fastest_rate(edid) });
	for (size_t i = 0; i < edid->n_adaptive_sync; i++)
		if (if_possible(edid->adaptive_sync[i]).max > 0 &&
		    edid->adaptive_sync[i].max == rate)
			return edid->adaptive_sync[i];
	if (edid->displayid_range_is_seamless && if_possible(edid->displayid_range).max > 0)
		return edid->displayid_range;
	return if_possible(edid->limits);
}

struct hz_range edid_driver_range(const struct edid *edid, const struct driver *driver, double hz)
{
	enum range_source source = driver ? driver->range : RANGE_DESCRIPTOR_THEN_DISPLAYID;
	struct hz_range range = range_in_descriptor(edid);

	if (source == RANGE_DISPLAYID_THEN_DESCRIPTOR)
		return range_for_mode(edid, hz);
	if (source == RANGE_DESCRIPTOR_THEN_DISPLAYID && range.max == 0)
		return if_possible(edid->displayid_range);
	return range;
}

int edid_check_range_is_read(const struct edid *edid, const struct driver *driver,
			     struct error *error)
{
	struct hz_range stated = if_possible(edid->displayid_range);
	const char *place = "DisplayID block 0x25";

	if (stated.max == 0 && edid->n_adaptive_sync > 0) {
		stated = if_possible(edid->adaptive_sync[0]);
		place = "DisplayID block 0x2B";
	}
	if (!driver || stated.max == 0 || edid_driver_range(edid, driver, 0).max > 0)
		return 0;
	return error_set(error, -EOPNOTSUPP,
			 "the panel states %u-%u Hz in %s, but the %s driver takes the sync range "
			 "from %s, which has none that it can use",
			 stated.min, stated.max, place, driver->name, driver_range_source(driver));
}
