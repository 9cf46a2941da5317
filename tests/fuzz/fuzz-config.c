/* SPDX-License-Identifier: MIT */

/* The input is paneld.conf. The daemon runs on what is read of it, even if it has faults. */
#include <math.h>

#include "lib/common/text.h"
#include "lib/model/brightness-value.h"
#include "tests/fuzz/fuzz.h"
#include "tests/unit/describe.h"

#define PATH "paneld.conf"

static void require_sound_rule(const struct settings *rule)
{
	for (const struct setting *each = rule->items; each < rule->items + rule->count; each++) {
		const struct setting_row *row = setting_find(each->name);

		/* Above all, no rule may start the self-test. */
		REQUIRE(row && row->in_rules && !row->never_kept);
		if (isinf(each->value) || each->in_nits)
			REQUIRE(row->unit);
		else
			REQUIRE(each->value >= row->min &&
				each->value <= (row->max > 0 ? row->max : SYNC_AUTO));
	}
}

static void require_sound_pins(const struct config *config)
{
	REQUIRE(config->wiring.n_pins <= WIRING_PINS_MAX);
	for (size_t i = 0; i < config->wiring.n_pins; i++) {
		const struct wiring_pin *pin = &config->wiring.pins[i];

		REQUIRE(feature_name_is_valid(pin->name) || streq(pin->name, WIRING_ENABLE_PIN));
		REQUIRE(pin->line[0] && wiring_line(&config->wiring, pin->name) == pin->line);
		for (size_t j = 0; j < i; j++)
			REQUIRE(!streq(pin->line, config->wiring.pins[j].line));
	}
}

static void require_sound(const struct config *config)
{
	REQUIRE(is_printable(describe_config(config).text));
	REQUIRE(config->level.min >= 0 && config->level.min <= config->level.max);
	REQUIRE(config->level.max >= 1 && config->level.max <= 100);
	REQUIRE(config->level.has_min || config->level.min == 0);
	REQUIRE(config->level.fade_ms <= FADE_MS_MAX);
	REQUIRE(!strchr(config->wiring.device, '/') && !strchr(config->wiring.pwm_chip, '/'));
	REQUIRE(config->wiring.pwm_hz <= PWM_HZ_MAX &&
		(config->wiring.pwm_hz == 0 || config->wiring.pwm_chip[0]));
	require_sound_pins(config);
	REQUIRE(config->low_battery >= 1 && config->low_battery <= 100);
	for (int i = 0; i < SITUATIONS; i++)
		require_sound_rule(&config->rules[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(strlist_clear) struct strlist twin_problems = { 0 };
	AUTO_FREE uint8_t *saved = NULL;
	struct config config, twin;
	int r = config_read(PATH, data, size, NULL, &config, &problems);

	require_reported(r, &problems, PATH);
	require_sound(&config);

	saved = as_notepad_saves(data, size, &size);
	if (!saved)
		return 0;
	REQUIRE(config_read(PATH, saved, size, NULL, &twin, &twin_problems) == r);
	REQUIRE(strlist_equal(&problems, &twin_problems));
	REQUIRE(streq(describe_config(&config).text, describe_config(&twin).text));
	return 0;
}
