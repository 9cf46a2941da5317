/* SPDX-License-Identifier: MIT */
#include "client/agent/report.h"

#include "lib/common/bus-names.h"
#include "lib/common/hash.h"

static uint32_t rate_of(const struct output *output)
{
	return output_mode(output) ? output_mode(output)->millihertz : 0;
}

static const char *obstacle_of(const struct output *output)
{
	return output->sync_obstacle ? output->sync_obstacle : "";
}

/* KWin has a policy even for an output that cannot follow it. */
static bool sync_of(const struct output *output)
{
	return output->sync != SYNC_OFF && !output->sync_obstacle;
}

static bool is_automatic(const struct output *output)
{
	return output_is_built_in(output) && sync_of(output) && output->sync == SYNC_AUTO;
}

static int append_output(sd_bus_message *message, const struct output *output)
{
	int r;

	r = sd_bus_message_open_container(message, 'r', BUS_AGENT_OUTPUT_FIELDS);
	if (r >= 0)
		r = sd_bus_message_append(message, "su", output->name, rate_of(output));
	if (r >= 0)
		r = sd_bus_message_open_container(message, 'a', "u");
	for (uint32_t rate = 0; r >= 0 && (rate = output_next_rate(output, rate));)
		r = sd_bus_message_append(message, "u", rate);
	if (r >= 0)
		r = sd_bus_message_close_container(message);
	if (r >= 0)
		r = sd_bus_message_append(message, "bs", sync_of(output), obstacle_of(output));
	return r < 0 ? r : sd_bus_message_close_container(message);
}

int report_append(sd_bus_message *message, const struct wl_list *outputs)
{
	const struct output *output;
	int r;

	r = sd_bus_message_open_container(message, 'a', "(" BUS_AGENT_OUTPUT_FIELDS ")");
	wl_list_for_each (output, outputs, link)
		if (r >= 0 && output_is_built_in(output))
			r = append_output(message, output);
	return r < 0 ? r : sd_bus_message_close_container(message);
}

int report_append_automatic(sd_bus_message *message, const struct wl_list *outputs)
{
	const struct output *output;
	int r;

	r = sd_bus_message_open_container(message, 'a', "s");
	wl_list_for_each (output, outputs, link)
		if (r >= 0 && is_automatic(output))
			r = sd_bus_message_append(message, "s", output->name);
	return r < 0 ? r : sd_bus_message_close_container(message);
}

static uint64_t hash_output(const struct output *output)
{
	uint64_t hash = hash_text(HASH_START, output->name);

	hash = hash_number(hash, rate_of(output));
	for (uint32_t rate = 0; (rate = output_next_rate(output, rate));)
		hash = hash_number(hash, rate);
	hash = hash_number(hash, sync_of(output));
	return hash_text(hash, obstacle_of(output));
}

struct report_digest report_digest(const struct wl_list *outputs)
{
	struct report_digest digest = { 0 };
	const struct output *output;

	/* Sums, because the order of the outputs means nothing. */
	wl_list_for_each (output, outputs, link) {
		digest.monitors += hash_text(HASH_START, output->name);
		if (output_is_built_in(output))
			digest.content += hash_output(output);
		if (is_automatic(output))
			digest.automatic += hash_text(HASH_START, output->name);
	}
	return digest;
}
