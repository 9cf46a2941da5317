/* SPDX-License-Identifier: MIT */
#include "daemon/policy/seen.h"

#include <math.h>

/* Compositors and the kernel round one mode's rate differently. */
#define SAME_VALUE 0.005

/* Whether request i is for this setting and value. NAN matches every value. */
static bool asks_for(const struct layers *layers, size_t i, const char *name, double value)
{
	return streq(layers->asked[i].name, name) &&
	       !(fabs(layers->asked[i].value - value) >= SAME_VALUE);
}

static void forget_asked(struct layers *layers, size_t i)
{
	struct setting *asked = &layers->asked[i];

	memmove(asked, asked + 1, (--layers->n_asked - i) * sizeof(*asked));
}

void layers_ask(struct layers *layers, const char *name, double value)
{
	if (layers->n_asked == LAYERS_ASKED_MAX)
		forget_asked(layers, 0);
	TEXT_SET(layers->asked[layers->n_asked].name, "%s", name);
	layers->asked[layers->n_asked++].value = value;
}

void layers_answer(struct layers *layers, const char *name, double value)
{
	for (size_t i = layers->n_asked; i-- > 0;) {
		if (!asks_for(layers, i, name, value))
			continue;
		forget_asked(layers, i);
		if (!isnan(value))
			return;
	}
}

/*
 * Whether the device has changed to a value that we asked for. A compositor works in order, so it
 * has then dealt with that request, with those before it, and with its direct repeats.
 */
static bool take_late_result(struct layers *layers, const char *name, double value)
{
	double before = settings_get(&layers->seen, name);
	size_t end = 0;

	while (end < layers->n_asked && !asks_for(layers, end, name, value))
		end++;
	if (end == layers->n_asked || fabs(before - value) < SAME_VALUE)
		return false;
	while (end < layers->n_asked &&
	       (asks_for(layers, end, name, value) || !asks_for(layers, end, name, NAN)))
		end++;
	while (end-- > 0)
		if (asks_for(layers, end, name, NAN))
			forget_asked(layers, end);

	/* The request was reported as failed, so it is undone even if nothing else is wanted. */
	if (isnan(layers_wanted(layers, name)))
		(void)settings_put(&layers->choices, name, before);
	return true;
}

void layers_find(struct layers *layers, const char *name, double value)
{
	if (isnan(value))
		return;
	(void)take_late_result(layers, name, value);
	(void)settings_put(&layers->seen, name, value);
	layers_keep_way_back(layers, name, value);
}

bool layers_see(struct layers *layers, const char *name, double value)
{
	if (take_late_result(layers, name, value)) {
		(void)settings_put(&layers->seen, name, value);
		return false;
	}
	if (fabs(settings_get(&layers->seen, name) - value) >= SAME_VALUE)
		layers_choose(layers, name, value);
	else
		(void)settings_put(&layers->seen, name, value);
	return true;
}
