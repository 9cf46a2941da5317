/* SPDX-License-Identifier: MIT */
/* The commands brightness, backlight, pwm and ambient. */
#include "client/panelctl/commands.h"
#include "client/panelctl/screen.h"
#include "client/panelctl/state-json.h"
#include "lib/model/brightness-value.h"

enum setting {
	BRIGHTNESS,
	BACKLIGHT,
	PWM,
	AMBIENT,
};

static int check_available(const struct state *state, enum setting setting, struct error *error)
{
	if (setting != AMBIENT && !state_has_backlight(state))
		return error_set(error, FAILURE_NO_DEVICE, "no panel backlight: %s",
				 state->device_reason);
	if (setting == PWM && state->pwm_frequency == 0)
		return error_set(error, FAILURE_NOT_SUPPORTED,
				 "the kernel's driver owns the PWM of %s and does not tell its "
				 "frequency",
				 state->device);
	return 0;
}

static int show(struct client *client, const struct request *request, enum setting setting)
{
	CLEANUP(state_clear) struct state state = { 0 };
	int r = client_read_panel(client, BUS_BACKLIGHT, &state);

	if (r >= 0)
		r = check_available(&state, setting, &client->error);
	if (r < 0)
		return r;

	if (request->json)
		state_json_print(state_json_backlight, &state);
	else if (setting == BRIGHTNESS)
		puts(NUMBER(state.brightness));
	else if (setting == PWM)
		printf("%u\n", state.pwm_frequency);
	else
		puts(on_off(setting == AMBIENT ? state.ambient : state.enabled));
	return 0;
}

static int set_brightness(struct client *client, const struct request *request)
{
	static const char *const methods[] = {
		[BRIGHTNESS_ABSOLUTE] = "SetBrightness",
		[BRIGHTNESS_RELATIVE] = "AdjustBrightness",
		[BRIGHTNESS_STEPS] = "StepBrightness",
		[BRIGHTNESS_NITS] = "SetLuminance",
	};
	struct error *error = &client->error;
	struct brightness_value value;
	uint32_t fade;
	int r = brightness_value_parse(request->values[0], &value, error);

	if (r < 0)
		return r;

	fade = value.kind == BRIGHTNESS_STEPS ? FADE_DEFAULT : 0;
	r = request->fade ? value_parse_whole(request->fade, "ms", 0, FADE_MS_MAX, &fade, error)
			  : 0;
	if (r < 0)
		return error_set(error, r, "--fade: %s", error->message);

	if (value.kind == BRIGHTNESS_STEPS)
		return client_call(client, CALL_QUICK, NULL, BUS_BACKLIGHT, methods[value.kind],
				   "iu", (int32_t)value.amount, fade);
	return client_call(client, CALL_QUICK, NULL, BUS_BACKLIGHT, methods[value.kind], "du",
			   value.amount, fade);
}

static int set_pwm(struct client *client, const char *text)
{
	uint32_t hz;
	int r = value_parse_whole(text, "Hz", 0, PWM_HZ_MAX, &hz, NULL);

	if (r < 0)
		return error_set(
			&client->error, r,
			"'%.64s' is not a PWM frequency; give whole Hz, such as 1000, within "
			"the range that 'panelctl status' shows",
			text);
	return client_call(client, CALL_AUTHORIZED, NULL, BUS_BACKLIGHT, "SetPwmFrequency", "u",
			   hz);
}

static int set_switch(struct client *client, enum call_kind kind, const char *method,
		      const char *text)
{
	bool on;
	int r = value_parse_bool(text, &on, &client->error);

	return r < 0 ? r : client_call(client, kind, NULL, BUS_BACKLIGHT, method, "b", on);
}

int command_brightness(struct client *client, const struct request *request)
{
	int r = request->values[0] ? set_brightness(client, request) : 0;

	return r < 0 || !request_prints(request) ? r : show(client, request, BRIGHTNESS);
}

int command_backlight(struct client *client, const struct request *request)
{
	const char *value = request->values[0];
	int r = value ? set_switch(client, CALL_QUICK, "SetEnabled", value) : 0;

	return r < 0 || !request_prints(request) ? r : show(client, request, BACKLIGHT);
}

int command_pwm(struct client *client, const struct request *request)
{
	int r = request->values[0] ? set_pwm(client, request->values[0]) : 0;

	return r < 0 || !request_prints(request) ? r : show(client, request, PWM);
}

int command_ambient(struct client *client, const struct request *request)
{
	const char *value = request->values[0];
	int r = value ? set_switch(client, CALL_AUTHORIZED, "SetAmbient", value) : 0;

	return r < 0 || !request_prints(request) ? r : show(client, request, AMBIENT);
}
