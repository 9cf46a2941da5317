/* SPDX-License-Identifier: MIT */
#include "daemon/brightness/outside.h"
#include "daemon/bus/interfaces.h"

static int change_brightness(struct call *call, enum brightness_kind kind)
{
	struct brightness_value value = { .kind = kind };
	uint32_t fade_ms;
	int r = sd_bus_message_read(call->message, "du", &value.amount, &fade_ms);

	return r < 0 ? r
		     : brightness_request(&call->panel->brightness, value, fade_ms, &call->request);
}

DEFINE_METHOD(set_brightness, .setting = SETTING_BRIGHTNESS)
{
	return change_brightness(call, BRIGHTNESS_ABSOLUTE);
}

DEFINE_METHOD(adjust_brightness, .setting = SETTING_BRIGHTNESS)
{
	return change_brightness(call, BRIGHTNESS_RELATIVE);
}

DEFINE_METHOD(set_luminance, .setting = SETTING_BRIGHTNESS)
{
	return change_brightness(call, BRIGHTNESS_NITS);
}

DEFINE_METHOD(step_brightness, .setting = SETTING_BRIGHTNESS)
{
	uint32_t fade_ms;
	int32_t steps;
	int r = sd_bus_message_read(call->message, "iu", &steps, &fade_ms);

	if (r < 0)
		return r;
	return brightness_request(&call->panel->brightness,
				  (struct brightness_value){ BRIGHTNESS_STEPS, steps }, fade_ms,
				  &call->request);
}

DEFINE_METHOD(set_enabled, .setting = SETTING_BRIGHTNESS)
{
	int on, r = sd_bus_message_read(call->message, "b", &on);

	return r < 0 ? r : brightness_request_enabled(&call->panel->brightness, on, &call->request);
}

DEFINE_METHOD(set_pwm_frequency, .setting = SETTING_PWM_FREQUENCY)
{
	uint32_t hz;
	int r = sd_bus_message_read(call->message, "u", &hz);

	return r < 0 ? r
		     : brightness_request_frequency(&call->panel->brightness, hz, &call->request);
}

DEFINE_METHOD(set_ambient, .setting = SETTING_AMBIENT)
{
	int on, r = sd_bus_message_read(call->message, "b", &on);

	return r < 0 ? r : brightness_request_ambient(&call->panel->brightness, on, &call->request);
}

DEFINE_METHOD(query_ambient)
{
	return ambient_query(&call->panel->brightness.ambient, &call->request);
}

static void look(struct panel *panel)
{
	(void)outside_look(&panel->brightness, NULL);
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_PANEL("Brightness", "d", NULL, brightness.dimmer.goal.level),
	OF_PANEL("MinBrightness", "d", NULL, brightness.dimmer.scale.min),
	OF_PANEL("MaxBrightness", "d", NULL, brightness.dimmer.scale.max),
	OF_PANEL("Enabled", "b", get_bool, brightness.dimmer.enabled),
	OF_PANEL("Waiting", "b", get_bool, brightness.dimmer.waiting),
	OF_PANEL("Backend", "s", NULL, brightness.binding.backend),
	OF_PANEL("Device", "s", get_text, brightness.binding.name),
	OF_PANEL("DeviceReason", "s", get_text, brightness.binding.reason),
	OF_PANEL("FullNits", "d", NULL, brightness.full_nits),
	OF_PANEL("FullWatts", "d", NULL, brightness.full_watts),
	OF_PANEL("PwmFrequency", "u", NULL, brightness.dimmer.reached.hz),
	OF_PANEL("PwmFrequencyRange", "(uu)", get_range, brightness.binding.pwm_range),
	OF_PANEL("Ambient", "b", get_bool, brightness.ambient.on),
	OF_PANEL("AmbientObstacle", "s", NULL, brightness.ambient.obstacle),
	METHOD("SetBrightness", set_brightness, "du", ARG(percent) ARG(fade_ms)),
	METHOD("AdjustBrightness", adjust_brightness, "du", ARG(points) ARG(fade_ms)),
	METHOD("StepBrightness", step_brightness, "iu", ARG(steps) ARG(fade_ms)),
	METHOD("SetLuminance", set_luminance, "du", ARG(nits) ARG(fade_ms)),
	METHOD("SetEnabled", set_enabled, "b", ARG(enabled)),
	METHOD("SetPwmFrequency", set_pwm_frequency, "u", ARG(hz)),
	METHOD("SetAmbient", set_ambient, "b", ARG(enabled)),
	METHOD("QueryAmbient", query_ambient, "", ""),
	SD_BUS_VTABLE_END,
};

const struct interface backlight_interface = { BUS_BACKLIGHT, vtable, look };
