/* SPDX-License-Identifier: MIT */
#include "lib/model/edid/native.h"

#include <math.h>

uint32_t timing_whole_hz(const struct edid_mode *mode)
{
	return (uint32_t)fmin(round(edid_mode_hz(mode)), UINT32_MAX);
}

static bool is_native(const struct edid *edid, const struct edid_mode *mode)
{
	return mode->width == edid->width && mode->height == edid->height && !mode->interlaced &&
	       (!mode->ignored || edid_mode_is_sound(mode));
}

const struct edid_mode *native_at(const struct edid *edid, uint32_t hz)
{
	const struct edid_mode *found = NULL;

	for (size_t i = 0; i < edid->n_modes; i++) {
		const struct edid_mode *mode = &edid->modes[i];

		if (is_native(edid, mode) && timing_whole_hz(mode) == hz &&
		    (!found || found->ignored))
			found = mode;
	}
	return found;
}

const struct edid_mode *native_below(const struct edid *edid, uint32_t hz)
{
	const struct edid_mode *found = NULL;

	for (size_t i = 0; i < edid->n_modes; i++) {
		const struct edid_mode *mode = &edid->modes[i];

		if (is_native(edid, mode) && timing_whole_hz(mode) < hz &&
		    (!found || edid_mode_hz(mode) > edid_mode_hz(found)))
			found = mode;
	}
	return found;
}

const struct edid_mode *native_above(const struct edid *edid, uint32_t hz)
{
	const struct edid_mode *found = NULL;

	for (size_t i = 0; i < edid->n_modes; i++) {
		const struct edid_mode *mode = &edid->modes[i];

		if (is_native(edid, mode) && timing_whole_hz(mode) > hz &&
		    (!found || edid_mode_hz(mode) < edid_mode_hz(found)))
			found = mode;
	}
	return found;
}

bool native_is_listed(const struct edid *edid, uint32_t hz)
{
	const struct edid_mode *mode = native_at(edid, hz);

	return mode && !mode->ignored;
}

const struct edid_mode *native_ignored(const struct edid *edid)
{
	const struct edid_mode *mode = native_below(edid, UINT32_MAX);

	while (mode && native_is_listed(edid, timing_whole_hz(mode)))
		mode = native_below(edid, timing_whole_hz(mode));
	return mode;
}
