/* SPDX-License-Identifier: MIT */
#include "daemon/bus/methods.h"

#include "daemon/bus/service.h"
#include "lib/common/text.h"

/* sd-bus has checked each signature, so reading the arguments fails only without memory. */

static int reload(struct call *call)
{
	return manager_reload(call->service->manager, &call->request.error);
}

static int register_agent(struct call *call)
{
	struct service *service = call->service;
	uid_t uid;
	int r = authority_sender_uid(&service->authority, call->message, &uid,
				     &call->request.error);

	return r < 0 ? r
		     : agents_register(service->manager, call->message, uid, &call->request.error);
}

static int update_agent(struct call *call)
{
	return agents_update(call->service->manager, call->message, &call->request.error);
}

static int change_brightness(struct call *call, enum brightness_kind kind)
{
	struct brightness_value value = { .kind = kind };
	uint32_t fade_ms;
	int r = sd_bus_message_read(call->message, "du", &value.amount, &fade_ms);

	return r < 0 ? r : brightness_request(call->panel, value, fade_ms, &call->request);
}

static int set_brightness(struct call *call)
{
	return change_brightness(call, BRIGHTNESS_ABSOLUTE);
}

static int adjust_brightness(struct call *call)
{
	return change_brightness(call, BRIGHTNESS_RELATIVE);
}

static int set_luminance(struct call *call)
{
	return change_brightness(call, BRIGHTNESS_NITS);
}

static int step_brightness(struct call *call)
{
	uint32_t fade_ms;
	int32_t steps;
	int r = sd_bus_message_read(call->message, "iu", &steps, &fade_ms);

	if (r < 0)
		return r;
	return brightness_request(call->panel, (struct brightness_value){ BRIGHTNESS_STEPS, steps },
				  fade_ms, &call->request);
}

static int switch_with(struct call *call, int (*request)(struct panel *, bool, struct request *))
{
	int on, r = sd_bus_message_read(call->message, "b", &on);

	return r < 0 ? r : request(call->panel, on, &call->request);
}

static int set_enabled(struct call *call)
{
	return switch_with(call, brightness_request_enabled);
}

static int set_ambient(struct call *call)
{
	return switch_with(call, ambient_request);
}

static int set_adaptive_sync(struct call *call)
{
	return switch_with(call, refresh_request_sync);
}

static int set_pwm_frequency(struct call *call)
{
	uint32_t hz;
	int r = sd_bus_message_read(call->message, "u", &hz);

	return r < 0 ? r : brightness_request_frequency(call->panel, hz, &call->request);
}

static bool is_toggle(const struct call *call)
{
	return streq(call->method->name, "ToggleFeature");
}

static int check_feature(struct call *call)
{
	struct feature *feature;
	const char *name;
	int on = true, r = sd_bus_message_read(call->message, "s", &name);

	if (r >= 0 && !is_toggle(call))
		r = sd_bus_message_read(call->message, "b", &on);
	if (r < 0 || !on || !streq(name, FEATURE_SELF_TEST))
		return r;
	call->action = ACTION_SELF_TEST;
	return features_find(call->panel, name, &feature, &call->request.error);
}

static int change_feature(struct call *call)
{
	struct error *error = &call->request.error;
	struct feature *feature;
	const char *name;
	int on, r = sd_bus_message_read(call->message, "s", &name);

	if (r >= 0)
		r = features_find(call->panel, name, &feature, error);
	if (r < 0)
		return r;
	if (!is_toggle(call)) {
		r = sd_bus_message_read(call->message, "b", &on);
		return r < 0 ? r : feature_set(feature, on, error);
	}
	r = feature_sync(feature, error);
	return r < 0 ? r : feature_set(feature, !feature->on, error);
}

static int query(struct call *call)
{
	manager_update_session(call->service->manager);
	return refresh_query(call->panel, &call->request.error);
}

static int set_rate(struct call *call)
{
	double hz;
	int r = sd_bus_message_read(call->message, "d", &hz);

	return r < 0 ? r : refresh_request_rate(call->panel, hz, &call->request);
}

static int read_order(struct call *call, struct override_order *ret)
{
	*ret = (struct override_order){ .kind = ORDER_RESET };
	if (streq(call->method->name, "SetSyncRange")) {
		ret->kind = ORDER_RANGE;
		return sd_bus_message_read(call->message, "uu", &ret->min, &ret->hz);
	}
	if (streq(call->method->name, "AddRate")) {
		ret->kind = ORDER_ADD;
		return sd_bus_message_read(call->message, "u", &ret->hz);
	}
	return 0;
}

static int check_override(struct call *call)
{
	struct override_order order;
	int r = read_order(call, &order);

	return r < 0 ? r : override_check(call->panel, order, &call->request.error);
}

static int change_override(struct call *call)
{
	struct override_order order;
	int r = read_order(call, &order);

	return r < 0 ? r : override_request(call->panel, order, &call->request);
}

static const struct method methods[] = {
	{ "SetBrightness", ACTION_SET_BRIGHTNESS, set_brightness, NULL },
	{ "AdjustBrightness", ACTION_SET_BRIGHTNESS, adjust_brightness, NULL },
	{ "StepBrightness", ACTION_SET_BRIGHTNESS, step_brightness, NULL },
	{ "SetLuminance", ACTION_SET_BRIGHTNESS, set_luminance, NULL },
	{ "SetEnabled", ACTION_SET_BRIGHTNESS, set_enabled, NULL },
	{ "SetPwmFrequency", ACTION_CHANGE_SETTINGS, set_pwm_frequency, NULL },
	{ "SetAmbient", ACTION_CHANGE_SETTINGS, set_ambient, NULL },
	{ "SetFeature", ACTION_CHANGE_SETTINGS, change_feature, check_feature },
	{ "ToggleFeature", ACTION_CHANGE_SETTINGS, change_feature, check_feature },
	{ "Query", NULL, query, NULL },
	{ "SetRate", ACTION_CHANGE_SETTINGS, set_rate, NULL },
	{ "SetAdaptiveSync", ACTION_CHANGE_SETTINGS, set_adaptive_sync, NULL },
	{ "SetSyncRange", ACTION_CHANGE_EDID, change_override, check_override },
	{ "AddRate", ACTION_CHANGE_EDID, change_override, check_override },
	{ "ResetOverride", ACTION_CHANGE_EDID, change_override, check_override },
	{ "Reload", ACTION_RELOAD, reload, NULL },
	{ "Register", NULL, register_agent, NULL },
	{ "Update", NULL, update_agent, NULL },
};

const struct method *method_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(methods); i++)
		if (streq(methods[i].name, name))
			return &methods[i];
	abort();
}
