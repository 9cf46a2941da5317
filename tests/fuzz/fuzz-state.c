/* SPDX-License-Identifier: MIT */

/* The input is state.ini. What is read of it is saved again, and must survive that. */
#include <math.h>

#include "daemon/state.h"
#include "lib/common/ini-file.h"
#include "lib/common/text.h"
#include "tests/fuzz/fuzz.h"

#define PATH "state.ini"
#define SAVED_PRECISION 1e-6

static void require_sound(const struct settings *settings)
{
	REQUIRE(settings->brightness >= 0 && settings->brightness <= 100);
	REQUIRE(settings->pwm_hz <= PWM_HZ_MAX);
	REQUIRE(settings->rate >= 0 && settings->rate <= RATE_HZ_MAX);
	REQUIRE(isfinite(settings->ambient_shift));
	REQUIRE(settings->n_features <= SETTINGS_FEATURES_MAX);
	for (size_t i = 0; i < settings->n_features; i++)
		REQUIRE(feature_name_is_valid(settings->features[i].name));
}

static void require_same(const struct settings *a, const struct settings *b)
{
	REQUIRE(a->has_brightness == b->has_brightness);
	REQUIRE(fabs(a->brightness - b->brightness) <= SAVED_PRECISION);
	REQUIRE(fabs(a->rate - b->rate) <= SAVED_PRECISION);
	REQUIRE(fabs(a->battery_brightness - b->battery_brightness) <= SAVED_PRECISION);
	REQUIRE(fabs(a->ambient_shift - b->ambient_shift) <= SAVED_PRECISION);
	REQUIRE(a->pwm_hz == b->pwm_hz && a->vrr == b->vrr && a->ambient == b->ambient);
	REQUIRE(a->n_features == b->n_features);
	for (size_t i = 0; i < a->n_features; i++)
		REQUIRE(settings_feature(b, a->features[i].name) == a->features[i].choice);
}

static void require_survives_saving(const struct state *state)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(state_clear) struct state again = { 0 };
	AUTO_FREE char *text = NULL;

	REQUIRE(state_format(state, &text) == 0 && strlen(text) <= INI_FILE_MAX);
	REQUIRE(state_read(PATH, text, strlen(text), &again, &problems) == 0);
	REQUIRE(again.count <= state->count);
	for (size_t i = 0; i < state->count; i++) {
		static const struct settings nothing_chosen;
		const struct settings *settings = state_find(&again, state->panels[i].id);

		require_same(&state->panels[i].settings, settings ? settings : &nothing_chosen);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(state_clear) struct state state = { 0 };
	int r = state_read(PATH, data, size, &state, &problems);

	require_reported(r, &problems, PATH);
	REQUIRE(state.count <= (r < 0 ? 0 : STATE_PANELS_MAX));
	for (size_t i = 0; i < state.count; i++) {
		REQUIRE(state.panels[i].id[0] && is_printable(state.panels[i].id));
		REQUIRE(state_find(&state, state.panels[i].id) == &state.panels[i].settings);
		require_sound(&state.panels[i].settings);
	}
	require_survives_saving(&state);
	return 0;
}
