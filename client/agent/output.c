/* SPDX-License-Identifier: MIT */
#include "client/agent/output.h"

#include "lib/common/hash.h"
#include "lib/common/macros.h"
#include "lib/common/text.h"
#include "lib/model/rates.h"

struct output *output_new(struct wl_list *outputs)
{
	struct output *output = calloc(1, sizeof(*output));

	if (!output)
		return NULL;
	wl_list_init(&output->modes);
	wl_list_insert(outputs->prev, &output->link);
	return output;
}

void output_free(struct output *output)
{
	struct mode *mode, *next;

	wl_list_for_each_safe (mode, next, &output->modes, link)
		mode_free(mode);
	wl_list_remove(&output->link);
	free(output);
}

struct mode *mode_new(struct output *output)
{
	struct mode *mode = calloc(1, sizeof(*mode));

	if (!mode)
		return NULL;
	mode->output = output;
	wl_list_insert(output->modes.prev, &mode->link);
	return mode;
}

void mode_free(struct mode *mode)
{
	if (mode->output->current == mode)
		mode->output->current = NULL;
	wl_list_remove(&mode->link);
	free(mode);
}

void outputs_clear(struct wl_list *outputs)
{
	struct output *output, *next;

	wl_list_for_each_safe (output, next, outputs, link) {
		free(output->handle);
		output_free(output);
	}
}

uint64_t outputs_arrangement(const struct wl_list *outputs)
{
	const struct output *output;
	uint64_t sum = 0;

	wl_list_for_each (output, outputs, link) {
		const struct mode *mode = output_mode(output);
		uint64_t hash = hash_text(HASH_START, output->name);

		if (mode)
			sum += hash_number(hash_number(hash, mode->width), mode->height);
	}
	return sum;
}

struct output *output_find(const struct wl_list *outputs, const char *name)
{
	struct output *output;

	wl_list_for_each (output, outputs, link)
		if (streq(output->name, name))
			return output;
	return NULL;
}

bool output_is_built_in(const struct output *output)
{
	return connector_is_built_in(output->name);
}

const struct mode *output_mode(const struct output *output)
{
	return output->enabled ? output->current : NULL;
}

static bool has_present_resolution(const struct mode *mode)
{
	const struct mode *present = output_mode(mode->output);

	return present && mode->width == present->width && mode->height == present->height;
}

uint32_t output_next_rate(const struct output *output, uint32_t above)
{
	const struct mode *mode;
	uint32_t next = 0;

	wl_list_for_each (mode, &output->modes, link)
		if (has_present_resolution(mode) && mode->millihertz > above &&
		    (next == 0 || mode->millihertz < next))
			next = mode->millihertz;
	return next;
}

const struct mode *output_nearest_mode(const struct output *output, uint32_t millihertz,
				       bool variable)
{
	long long least = (long long)(RATE_TOLERANCE_HZ * 1000) + 1;
	const struct mode *mode, *best = NULL;

	wl_list_for_each (mode, &output->modes, link) {
		long long distance = llabs((long long)mode->millihertz - millihertz);

		if (!has_present_resolution(mode))
			continue;
		if (distance < least || (best && distance == least && best->variable != variable)) {
			best = mode;
			least = distance;
		}
	}
	return best;
}
