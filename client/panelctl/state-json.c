/* SPDX-License-Identifier: MIT */
#include "client/panelctl/state-json.h"

#include "lib/common/text.h"

static void real_or_null(struct json *json, const char *key, bool known, double value)
{
	if (known)
		json_real(json, key, value);
	else
		json_null(json, key);
}

static void bool_or_null(struct json *json, const char *key, bool known, bool value)
{
	if (known)
		json_bool(json, key, value);
	else
		json_null(json, key);
}

static void rates(struct json *json, const char *key, const struct rates *list)
{
	json_begin_array(json, key);
	for (size_t i = 0; i < list->count; i++)
		json_real(json, NULL, list->hz[i]);
	json_end_array(json);
}

void state_json_backlight(struct json *json, const struct state *state)
{
	bool present = state_has_backlight(state);

	real_or_null(json, "brightness", present, state->brightness);
	real_or_null(json, "min", present, state->min_brightness);
	real_or_null(json, "max", present, state->max_brightness);
	bool_or_null(json, "enabled", present, state->enabled);
	json_bool(json, "waiting", state->waiting);
	real_or_null(json, "nits", present && state->full_nits > 0,
		     state_scale(state, state->full_nits));
	real_or_null(json, "watts", present && state->full_watts > 0,
		     state_scale(state, state->full_watts));
	bool_or_null(json, "estimated", present, state_is_estimated(state));
	json_optional_string(json, "backend", state->backend);
	json_optional_string(json, "device", state->device);
	json_optional_string(json, "device_reason", state->device_reason);
	json_optional_integer(json, "pwm_frequency", state->pwm_frequency);
	json_optional_range(json, "pwm_range", state->pwm_range);
	json_bool(json, "ambient", state->ambient);
	json_optional_string(json, "ambient_obstacle", state->ambient_obstacle);
}

void state_json_feature(struct json *json, const struct feature *feature)
{
	bool_or_null(json, "enabled", feature->reachable, feature->enabled);
	json_optional_string(json, "source", feature->source);
	json_optional_string(json, "obstacle", feature->obstacle);
}

void state_json_features(struct json *json, const struct state *state)
{
	for (size_t i = 0; i < state->n_features; i++) {
		json_begin_object(json, state->features[i].name);
		state_json_feature(json, &state->features[i]);
		json_end_object(json);
	}
}

void state_json_refresh(struct json *json, const struct state *state)
{
	json_optional_real(json, "rate", state->rate);
	rates(json, "rates", &state->rates);
	json_optional_string(json, "rate_obstacle", state->rate_obstacle);
	bool_or_null(json, "vrr", !streq(state->adaptive_sync, "unknown"),
		     streq(state->adaptive_sync, "on"));
	bool_or_null(json, "vrr_capable", !streq(state->vrr_capable, "unknown"),
		     streq(state->vrr_capable, "yes"));
	json_optional_string(json, "vrr_obstacle", state->sync_obstacle);
	json_optional_range(json, "range", state->sync_range);
	json_optional_range(json, "allowed_range", state->allowed_range);
	json_optional_range(json, "driver_range", state->driver_range);
	json_optional_range(json, "pending_range", state->pending_range);
	rates(json, "pending_rates", &state->pending_rates);
	json_string(json, "override", state->override);
	json_optional_string(json, "override_detail", state->override_detail);
	json_optional_string(json, "controller", state->controller);
}

static void nest(struct json *json, const char *key,
		 void (*part)(struct json *, const struct state *), const struct state *state)
{
	json_begin_object(json, key);
	part(json, state);
	json_end_object(json);
}

void state_json_all(struct json *json, const struct state *state)
{
	json_string(json, "id", state->id);
	json_string(json, "card", state->card);
	json_string(json, "connector", state->connector);
	json_optional_string(json, "vendor", state->vendor);
	if (state->vendor[0])
		json_integer(json, "product", state->product);
	else
		json_null(json, "product");
	json_strings(json, "names", &state->names);
	json_optional_integer(json, "width", state->width);
	json_optional_integer(json, "height", state->height);
	json_string(json, "profile", state->profile);
	json_string(json, "profile_reason", state->profile_reason);
	nest(json, "backlight", state_json_backlight, state);
	nest(json, "features", state_json_features, state);
	nest(json, "refresh", state_json_refresh, state);
	if (state->power_savings >= 0)
		json_integer(json, "power_savings", state->power_savings);
	else
		json_null(json, "power_savings");
	json_strings(json, "warnings", &state->warnings);
	json_strings(json, "problems", &state->problems);
}

void state_json_print(void (*part)(struct json *, const struct state *), const struct state *state)
{
	nest(&(struct json){ .out = stdout }, NULL, part, state);
}
