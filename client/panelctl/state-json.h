/* SPDX-License-Identifier: MIT */
#pragma once

#include "client/panelctl/json.h"
#include "client/panelctl/state.h"

/* Each adds the keys that panelctl(1) lists to an open object. */
void state_json_all(struct json *json, const struct state *state);
void state_json_backlight(struct json *json, const struct state *state);
void state_json_features(struct json *json, const struct state *state);
void state_json_refresh(struct json *json, const struct state *state);
void state_json_feature(struct json *json, const struct feature *feature);

/* Prints one of the first four as a document of its own. */
void state_json_print(void (*part)(struct json *, const struct state *), const struct state *state);
