/* SPDX-License-Identifier: MIT */

/* The input is state.ini. What is read of it is saved again, and must survive that. */
#include <math.h>

#include "daemon/policy/state.h"
#include "lib/common/ini-file.h"
#include "lib/common/text.h"
#include "tests/fuzz/fuzz.h"

#define PATH "state.ini"
#define SAVED_PRECISION 1e-6

static void require_sound(const struct settings *settings)
{
	REQUIRE(settings->count <= SETTINGS_MAX);
	for (const struct setting *each = settings->items; each < settings->items + settings->count;
	     each++) {
		const struct setting_row *row = setting_find(each->name);

		REQUIRE(row && each->value >= row->min &&
			each->value <= (row->max > 0 ? row->max : SYNC_AUTO));
	}
}

static void require_same(const struct settings *a, const struct settings *b)
{
	REQUIRE(a->count == b->count);
	for (size_t i = 0; i < a->count; i++)
		REQUIRE(fabs(a->items[i].value - settings_get(b, a->items[i].name)) <=
			SAVED_PRECISION);
}

static void require_survives_saving(const struct state *state)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(state_clear) struct state again = { 0 };
	AUTO_FREE char *text = NULL;

	REQUIRE(state_format(state, &text) == 0 && strlen(text) <= INI_FILE_MAX);
	REQUIRE(state_read(PATH, text, strlen(text), &again, &problems) == 0);
	REQUIRE(again.count <= state->count && again.unknown.count == state->unknown.count);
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
	REQUIRE(state.count <= STATE_PANELS_MAX);
	for (size_t i = 0; i < state.count; i++) {
		REQUIRE(state.panels[i].id[0] && is_printable(state.panels[i].id));
		REQUIRE(state_find(&state, state.panels[i].id) == &state.panels[i].settings);
		require_sound(&state.panels[i].settings);
	}
	require_survives_saving(&state);
	return 0;
}
