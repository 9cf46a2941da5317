/* SPDX-License-Identifier: MIT */
#include "daemon/policy/passing.h"

#include <math.h>

static void remember(struct passing *passing, const struct layers *layers,
		     const struct outside_write *write)
{
	if (passing->count == PASSING_DEPTH)
		memmove(passing->bursts, passing->bursts + 1,
			--passing->count * sizeof(*passing->bursts));
	passing->bursts[passing->count++] = (struct before_burst){
		.raw = write->from_raw,
		.shown = write->from_level,
		.level = settings_get(&layers->choices, SETTING_BRIGHTNESS),
		.saved_level = settings_get(&layers->saved, SETTING_BRIGHTNESS),
		.shift = settings_get(&layers->choices, SETTING_AMBIENT_SHIFT),
		.saved_shift = settings_get(&layers->saved, SETTING_AMBIENT_SHIFT),
		.marks = layers->marks,
	};
}

static void copy_marks(struct marks *to, const struct marks *from, bool of_level)
{
	for (size_t i = 0; i < from->count && to->count < LAYERS_MARKS_MAX; i++)
		if (streq(from->items[i].setting.name, SETTING_BRIGHTNESS) == of_level)
			to->items[to->count++] = from->items[i];
}

static void go_back(struct layers *layers, const struct before_burst *before)
{
	struct marks marks = { 0 };

	copy_marks(&marks, &layers->marks, false);
	copy_marks(&marks, &before->marks, true);
	layers->marks = marks;
	(void)settings_put(&layers->choices, SETTING_BRIGHTNESS, before->level);
	(void)settings_put(&layers->saved, SETTING_BRIGHTNESS, before->saved_level);
	(void)settings_put(&layers->choices, SETTING_AMBIENT_SHIFT, before->shift);
	(void)settings_put(&layers->saved, SETTING_AMBIENT_SHIFT, before->saved_shift);
	/* An overlay may have begun since, which needs a level to return to. */
	layers_keep_way_back(layers, SETTING_BRIGHTNESS, before->shown);
}

bool passing_take_write(struct passing *passing, struct layers *layers,
			const struct outside_write *write)
{
	bool is_dark = isnan(write->to_level);

	for (size_t i = 0; i < passing->count && !is_dark; i++) {
		if (passing->bursts[i].raw != write->to_raw)
			continue;
		go_back(layers, &passing->bursts[i]);
		layers_leave_level(layers, passing->bursts[i].shown);
		passing->count = i;
		passing->burst_is_open = false;
		return false;
	}
	if (TAKE(passing->burst_is_open, true) && write->follows_closely)
		go_back(layers, &passing->bursts[passing->count - 1]);
	else
		remember(passing, layers, write);
	if (!is_dark)
		layers_choose(layers, SETTING_BRIGHTNESS, write->to_level);
	return !is_dark;
}
