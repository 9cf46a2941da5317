/* SPDX-License-Identifier: MIT */

/* The input is paneld.conf. The daemon runs on what is read of it, even if it has faults. */
#include "lib/common/text.h"
#include "lib/model/brightness-value.h"
#include "tests/fuzz/fuzz.h"
#include "tests/unit/describe.h"

#define PATH "paneld.conf"

static void require_sound_rule(const struct settings *rule)
{
	REQUIRE(rule->brightness >= 0 && rule->brightness <= 100);
	REQUIRE(rule->rate == 0 || (rule->rate >= 1 && rule->rate <= RATE_HZ_MAX));
	/* No rule may start the self-test. */
	REQUIRE(rule->n_features == (settings_feature(rule, FEATURE_OVERDRIVE) != CHOICE_NONE));
}

static void require_sound_pins(const struct config *config)
{
	REQUIRE(config->n_pins <= CONFIG_PINS_MAX);
	for (size_t i = 0; i < config->n_pins; i++) {
		const struct config_pin *pin = &config->pins[i];

		REQUIRE(feature_name_is_valid(pin->name) || streq(pin->name, CONFIG_ENABLE_PIN));
		REQUIRE(pin->line[0] && config_pin_line(config, pin->name) == pin->line);
		for (size_t j = 0; j < i; j++)
			REQUIRE(!streq(pin->line, config->pins[j].line));
	}
}

static void require_sound(const struct config *config)
{
	REQUIRE(is_printable(describe_config(config).text));
	REQUIRE(config->min >= 0 && config->min <= config->max);
	REQUIRE(config->max >= 1 && config->max <= 100);
	REQUIRE(config->has_min || config->min == 0);
	REQUIRE(config->fade_ms <= FADE_MS_MAX);
	REQUIRE(!strchr(config->device, '/') && !strchr(config->pwm_chip, '/'));
	REQUIRE(config->pwm_hz <= PWM_HZ_MAX && (config->pwm_hz == 0 || config->pwm_chip[0]));
	require_sound_pins(config);
	require_sound_rule(&config->on_battery);
	require_sound_rule(&config->on_ac);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	CLEANUP(strlist_clear) struct strlist problems = { 0 };
	CLEANUP(strlist_clear) struct strlist twin_problems = { 0 };
	AUTO_FREE uint8_t *saved = NULL;
	struct config config, twin;
	int r = config_read(PATH, data, size, &config, &problems);

	require_reported(r, &problems, PATH);
	require_sound(&config);

	saved = as_notepad_saves(data, size, &size);
	if (!saved)
		return 0;
	REQUIRE(config_read(PATH, saved, size, &twin, &twin_problems) == r);
	REQUIRE(strlist_equal(&problems, &twin_problems));
	REQUIRE(streq(describe_config(&config).text, describe_config(&twin).text));
	return 0;
}
