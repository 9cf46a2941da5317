/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/kwin-slider.h"

#include "lib/common/log.h"
#include "lib/common/text.h"
#include "lib/model/connector-name.h"

#define CAPABILITY_BRIGHTNESS 0x80
#define POWERDEVIL "org.kde.ScreenBrightness"

/*
 * KWin gives the backlight to its first built-in output. Where it has never had one, the slider
 * darkens the picture instead, and must not follow the backlight too.
 */
static struct output *find_panel(const struct kwin_slider *slider)
{
	struct output *output;

	if (!slider->management)
		return NULL;
	wl_list_for_each (output, &slider->wayland->desktop->outputs, link) {
		const struct output_brightness *brightness = &output->brightness;

		if (!connector_name_is_internal(output->name))
			continue;
		if (!output->enabled || !brightness->adjustable)
			return NULL;
		/* PowerDevil may hand KWin the backlight before it takes its name. */
		if (slider->has_powerdevil || (brightness->never_in_software && !brightness->hdr))
			return output;
		return NULL;
	}
	return NULL;
}

static void publish(struct kwin_slider *slider, bool by_user)
{
	const struct output *panel = find_panel(slider);
	struct slider state = { 0 };

	if (panel) {
		const struct output_brightness *brightness = &panel->brightness;
		uint32_t dimmed = brightness->position * (SLIDER_MAX - brightness->dimmed_by);

		TEXT_SET(state.connector, "%s", panel->name);
		state.position = brightness->position;
		state.backlight =
			brightness->hdr ? SLIDER_MAX : (dimmed + SLIDER_MAX / 2) / SLIDER_MAX;
	}
	desktop_slider_changed(slider->wayland->desktop, &state, by_user);
}

void kwin_slider_publish(struct kwin_slider *slider)
{
	/* The daemon would take a position that is about to change for a stale one. */
	if (slider->management && !slider->configuration)
		publish(slider, false);
}

static void on_position(struct kwin_slider *slider, struct output *output, uint32_t position)
{
	bool changed = TAKE(output->brightness.position, position) != position;
	bool first = !TAKE(output->brightness.has_position, true);

	if (first || !changed || output != find_panel(slider) ||
	    !streq(output->name, slider->wayland->desktop->slider.connector))
		return;
	if (position == slider->sent) {
		slider->sent = -1;
		return;
	}
	/* This cannot wait: the next step of a fade may already be on its way to KWin. */
	slider->next = -1;
	publish(slider, true);
}

void kwin_slider_on_device(struct kwin_slider *slider, struct output *output, const char *event,
			   const union wl_argument *args)
{
	struct output_brightness *brightness = &output->brightness;

	if (streq(event, "capabilities")) {
		brightness->adjustable = args[0].u & CAPABILITY_BRIGHTNESS;
		brightness->never_in_software |= !brightness->adjustable;
	} else if (streq(event, "high_dynamic_range")) {
		brightness->hdr = args[0].u != 0;
	} else if (streq(event, "dimming")) {
		brightness->dimmed_by = SLIDER_MAX - MIN(args[0].u, SLIDER_MAX);
	} else if (streq(event, "brightness")) {
		on_position(slider, output, MIN(args[0].u, SLIDER_MAX));
	}
}

static void on_applied(void *data, struct kde_output_configuration_v2 *configuration)
{
	struct kwin_slider *slider = data;

	kde_output_configuration_v2_destroy(TAKE_PTR(slider->configuration));
	slider->wayland->unsettled = true;
	if (slider->next >= 0)
		kwin_slider_move(slider, (uint32_t)TAKE(slider->next, -1));
}

static void on_failed(void *data, struct kde_output_configuration_v2 *configuration)
{
	struct kwin_slider *slider = data;

	log_info("KWin refused to move its brightness slider");
	slider->sent = -1;
	on_applied(slider, configuration);
}

static void on_failure_reason(void *data, struct kde_output_configuration_v2 *configuration,
			      const char *reason)
{
	log_debug("KWin says: %s", reason);
}

void kwin_slider_move(struct kwin_slider *slider, uint32_t position)
{
	static const struct kde_output_configuration_v2_listener listener = {
		.applied = on_applied,
		.failed = on_failed,
		.failure_reason = on_failure_reason,
	};
	const struct output *panel = find_panel(slider);

	if (slider->configuration) {
		slider->next = position;
		return;
	}
	if (!panel || panel->brightness.position == position)
		return;
	slider->configuration = kde_output_management_v2_create_configuration(slider->management);
	if (!slider->configuration)
		return;
	slider->sent = position;
	kde_output_configuration_v2_add_listener(slider->configuration, &listener, slider);
	kde_output_configuration_v2_set_brightness(slider->configuration, panel->handle, position);
	kde_output_configuration_v2_apply(slider->configuration);
}

static void on_powerdevil(const char *owner, void *userdata)
{
	struct kwin_slider *slider = userdata;

	slider->has_powerdevil = *owner;
	slider->wayland->unsettled = true;
}

void kwin_slider_open(struct kwin_slider *slider, struct wayland *wayland,
		      struct kde_output_management_v2 *management)
{
	int r;

	*slider = (struct kwin_slider){
		.wayland = wayland,
		.management = management,
		.sent = -1,
		.next = -1,
	};
	r = bus_open_session(&slider->bus);
	if (r >= 0)
		r = name_watch_start(&slider->powerdevil_watch, slider->bus, POWERDEVIL,
				     on_powerdevil, slider);
	if (r >= 0)
		r = name_watch_ask(&slider->powerdevil_watch, POWERDEVIL);
	if (r < 0)
		log_message(LOG_DEBUG, r, "cannot look for PowerDevil on the session bus");
}

void kwin_slider_close(struct kwin_slider *slider)
{
	if (slider->configuration)
		kde_output_configuration_v2_destroy(slider->configuration);
	name_watch_stop(&slider->powerdevil_watch);
	sd_bus_close_unref(slider->bus);
}
