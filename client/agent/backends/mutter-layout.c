/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/mutter-layout.h"

#include <errno.h>
#include <math.h>

#include "client/agent/connectors.h"
#include "lib/common/bus.h"
#include "lib/common/text.h"

#define SPEC_FIELDS "ssss"
#define MODE_FIELDS "siiddada{sv}"
#define MONITOR_FIELDS "(" SPEC_FIELDS ")a(" MODE_FIELDS ")a{sv}"
#define LOGICAL_FIELDS "iiduba(" SPEC_FIELDS ")a{sv}"
#define MONITOR_CONFIG_FIELDS "ssa{sv}"
#define LOGICAL_CONFIG_FIELDS "iiduba(" MONITOR_CONFIG_FIELDS ")"

/* The persistent method would ask the user to confirm, and revert if nobody does. */
#define METHOD_TEMPORARY 1U
#define ABSENT UINT32_MAX
#define HERTZ_MAX 100000.0

struct monitor {
	const char *connector, *vendor, *product, *serial;
	int built_in, underscanning, for_lease;
	uint32_t color_mode, rgb_range; /* or ABSENT */
};

static int read_mode(sd_bus_message *state, struct output *output)
{
	struct mode *mode = mode_new(output);
	const char *id, *rate_mode = "fixed";
	int is_current = false, r;
	const struct bus_entry properties[] = {
		{ "is-current", "b", &is_current },
		{ "refresh-rate-mode", "s", &rate_mode },
		{ 0 },
	};
	double hertz;

	if (!mode)
		return -ENOMEM;
	r = sd_bus_message_read(state, "siid", &id, &mode->width, &mode->height, &hertz);
	if (r >= 0)
		r = sd_bus_message_skip(state, "dad");
	if (r >= 0)
		r = bus_read_dictionary(state, properties);
	if (r < 0)
		return r;

	mode->handle = (void *)id;
	mode->millihertz = hertz > 0 && hertz < HERTZ_MAX ? lround(hertz * 1000) : 0;
	mode->variable = streq(rate_mode, "variable");
	if (is_current) {
		output->current = mode;
		output->enabled = true;
		output->sync = mode->variable ? SYNC_AUTO : SYNC_OFF;
	}
	return sd_bus_message_exit_container(state);
}

static int read_monitor(sd_bus_message *state, struct output *output, struct monitor *monitor)
{
	const struct bus_entry properties[] = {
		{ "is-builtin", "b", &monitor->built_in },
		{ "is-underscanning", "b", &monitor->underscanning },
		{ "is-for-lease", "b", &monitor->for_lease },
		{ "color-mode", "u", &monitor->color_mode },
		{ "rgb-range", "u", &monitor->rgb_range },
		{ 0 },
	};
	int r;

	*monitor = (struct monitor){ .color_mode = ABSENT, .rgb_range = ABSENT };
	r = sd_bus_message_read(state, "(" SPEC_FIELDS ")", &monitor->connector, &monitor->vendor,
				&monitor->product, &monitor->serial);
	if (r < 0)
		return r;
	TEXT_SET(output->name, "%s", monitor->connector);

	r = sd_bus_message_enter_container(state, 'a', "(" MODE_FIELDS ")");
	while (r >= 0 && (r = sd_bus_message_enter_container(state, 'r', MODE_FIELDS)) > 0)
		r = read_mode(state, output);
	if (r >= 0)
		r = sd_bus_message_exit_container(state);
	if (r >= 0)
		r = bus_read_dictionary(state, properties);
	/* On X11 the name is the driver's, and NVIDIA's calls a panel "DP-4" or the like. */
	if (monitor->built_in && !output_is_built_in(output))
		connectors_find_panel(NULL, output->name);
	return r < 0 ? r : sd_bus_message_exit_container(state);
}

static int read_monitors(sd_bus_message *state, struct wl_list *outputs)
{
	int r = sd_bus_message_enter_container(state, 'a', "(" MONITOR_FIELDS ")");

	while (r >= 0 && (r = sd_bus_message_enter_container(state, 'r', MONITOR_FIELDS)) > 0) {
		struct output *output = output_new(outputs);

		if (!output)
			return -ENOMEM;
		output->handle = malloc(sizeof(struct monitor));
		if (!output->handle)
			return -ENOMEM;
		r = read_monitor(state, output, output->handle);
	}
	return r < 0 ? r : sd_bus_message_exit_container(state);
}

int mutter_layout_read(struct mutter_layout *layout, struct wl_list *outputs, sd_bus_message *state)
{
	int can_set_layout_mode = false, has_one_scale = false, r;
	const char *renderer = "";
	const struct bus_entry properties[] = {
		{ "layout-mode", "u", &layout->layout_mode },
		{ "supports-changing-layout-mode", "b", &can_set_layout_mode },
		{ "global-scale-required", "b", &has_one_scale },
		{ "renderer", "s", &renderer },
		{ 0 },
	};

	if (!sd_bus_message_has_signature(state,
					  "ua(" MONITOR_FIELDS ")a(" LOGICAL_FIELDS ")a{sv}"))
		return -EBADMSG;

	layout->state = sd_bus_message_ref(state);
	r = sd_bus_message_read(state, "u", &layout->serial);
	if (r >= 0)
		r = read_monitors(state, outputs);
	if (r >= 0)
		r = sd_bus_message_skip(state, "a(" LOGICAL_FIELDS ")");
	if (r >= 0)
		r = bus_read_dictionary(state, properties);
	layout->can_set_layout_mode = can_set_layout_mode && layout->layout_mode != 0;
	/* Only X11 needs one scale for all monitors. Muffin can do without, but names X11. */
	layout->is_x11 = has_one_scale || streq(renderer, "xrandr");
	return r;
}

void mutter_layout_clear(struct mutter_layout *layout, struct wl_list *outputs)
{
	outputs_clear(outputs);
	sd_bus_message_unref(layout->state);
	*layout = (struct mutter_layout){ 0 };
}

static int write_monitor(sd_bus_message *call, const struct mode *mode)
{
	const struct monitor *monitor = mode->output->handle;
	int r;

	r = sd_bus_message_open_container(call, 'r', MONITOR_CONFIG_FIELDS);
	if (r >= 0)
		r = sd_bus_message_append(call, "ss", monitor->connector, (char *)mode->handle);
	if (r >= 0)
		r = sd_bus_message_open_container(call, 'a', "{sv}");
	if (r >= 0 && monitor->underscanning)
		r = sd_bus_message_append(call, "{sv}", "underscanning", "b", true);
	if (r >= 0 && monitor->color_mode != ABSENT)
		r = sd_bus_message_append(call, "{sv}", "color-mode", "u", monitor->color_mode);
	if (r >= 0 && monitor->rgb_range != ABSENT)
		r = sd_bus_message_append(call, "{sv}", "rgb-range", "u", monitor->rgb_range);
	if (r >= 0)
		r = sd_bus_message_close_container(call);
	return r < 0 ? r : sd_bus_message_close_container(call);
}

static const struct output *find_monitor(const struct wl_list *outputs, const char *connector)
{
	const struct output *output;

	wl_list_for_each (output, outputs, link)
		if (streq(((const struct monitor *)output->handle)->connector, connector))
			return output;
	return NULL;
}

/* The monitors that show one logical monitor: several, if they mirror each other. */
static int copy_members(sd_bus_message *state, const struct wl_list *outputs,
			const struct mode *replacement, sd_bus_message *call)
{
	const char *connector;
	int r;

	r = sd_bus_message_enter_container(state, 'a', "(" SPEC_FIELDS ")");
	if (r >= 0)
		r = sd_bus_message_open_container(call, 'a', "(" MONITOR_CONFIG_FIELDS ")");
	while (r >= 0 && (r = sd_bus_message_read(state, "(" SPEC_FIELDS ")", &connector, NULL,
						  NULL, NULL)) > 0) {
		const struct output *output = find_monitor(outputs, connector);

		if (!output || !output->current)
			return -EBADMSG;
		r = write_monitor(call,
				  output == replacement->output ? replacement : output->current);
	}
	if (r >= 0)
		r = sd_bus_message_close_container(call);
	return r < 0 ? r : sd_bus_message_exit_container(state);
}

static int copy_logical_monitor(sd_bus_message *state, const struct wl_list *outputs,
				const struct mode *replacement, sd_bus_message *call)
{
	uint32_t transform;
	int primary, r;
	double scale;
	int32_t x, y;

	r = sd_bus_message_read(state, "iidub", &x, &y, &scale, &transform, &primary);
	if (r >= 0)
		r = sd_bus_message_open_container(call, 'r', LOGICAL_CONFIG_FIELDS);
	if (r >= 0)
		r = sd_bus_message_append(call, "iidub", x, y, scale, transform, primary);
	if (r >= 0)
		r = copy_members(state, outputs, replacement, call);
	if (r >= 0)
		r = sd_bus_message_close_container(call);
	if (r >= 0)
		r = sd_bus_message_skip(state, "a{sv}");
	return r < 0 ? r : sd_bus_message_exit_container(state);
}

/* Monitors that are lent to another program, such as a VR headset. */
static int write_leases(const struct wl_list *outputs, sd_bus_message *call)
{
	const struct output *output;
	int r;

	r = sd_bus_message_open_container(call, 'e', "sv");
	if (r >= 0)
		r = sd_bus_message_append(call, "s", "monitors-for-lease");
	if (r >= 0)
		r = sd_bus_message_open_container(call, 'v', "a(" SPEC_FIELDS ")");
	if (r >= 0)
		r = sd_bus_message_open_container(call, 'a', "(" SPEC_FIELDS ")");
	wl_list_for_each (output, outputs, link) {
		const struct monitor *monitor = output->handle;

		if (r >= 0 && monitor->for_lease)
			r = sd_bus_message_append(call, "(" SPEC_FIELDS ")", monitor->connector,
						  monitor->vendor, monitor->product,
						  monitor->serial);
	}
	for (int opened = 3; r >= 0 && opened > 0; opened--)
		r = sd_bus_message_close_container(call);
	return r;
}

static int write_properties(const struct mutter_layout *layout, const struct wl_list *outputs,
			    sd_bus_message *call)
{
	int r = sd_bus_message_open_container(call, 'a', "{sv}");

	if (r >= 0 && layout->can_set_layout_mode)
		r = sd_bus_message_append(call, "{sv}", "layout-mode", "u", layout->layout_mode);
	if (r >= 0)
		r = write_leases(outputs, call);
	return r < 0 ? r : sd_bus_message_close_container(call);
}

int mutter_layout_write(const struct mutter_layout *layout, const struct wl_list *outputs,
			const struct mode *replacement, sd_bus_message *call)
{
	sd_bus_message *state = layout->state;
	int r;

	r = sd_bus_message_rewind(state, true);
	if (r >= 0)
		r = sd_bus_message_skip(state, "ua(" MONITOR_FIELDS ")");
	if (r >= 0)
		r = sd_bus_message_enter_container(state, 'a', "(" LOGICAL_FIELDS ")");
	if (r >= 0)
		r = sd_bus_message_append(call, "uu", layout->serial, METHOD_TEMPORARY);
	if (r >= 0)
		r = sd_bus_message_open_container(call, 'a', "(" LOGICAL_CONFIG_FIELDS ")");
	while (r >= 0 && (r = sd_bus_message_enter_container(state, 'r', LOGICAL_FIELDS)) > 0)
		r = copy_logical_monitor(state, outputs, replacement, call);
	if (r >= 0)
		r = sd_bus_message_close_container(call);
	return r < 0 ? r : write_properties(layout, outputs, call);
}

int mutter_read_backlight(sd_bus_message *reply, const char *connector, uint32_t *ret_serial,
			  int32_t *ret_max)
{
	const char *name = "";
	const struct bus_entry properties[] = {
		{ "connector", "s", &name },
		{ "max", "i", ret_max },
		{ 0 },
	};
	int r = sd_bus_message_enter_container(reply, 'v', "(uaa{sv})");

	if (r >= 0)
		r = sd_bus_message_enter_container(reply, 'r', "uaa{sv}");
	if (r >= 0)
		r = sd_bus_message_read(reply, "u", ret_serial);
	if (r >= 0)
		r = sd_bus_message_enter_container(reply, 'a', "a{sv}");
	while (r >= 0 && (r = sd_bus_message_at_end(reply, false)) == 0) {
		*ret_max = 0;
		r = bus_read_dictionary(reply, properties);
		if (r >= 0 && streq(name, connector) && *ret_max > 0)
			return 0;
	}
	return r < 0 ? r : -ENODEV;
}
