/* SPDX-License-Identifier: MIT */
#include "tests/unit/describe.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Not sanitized, so that the fuzzers see what the readers kept. */
PRINTF(2, 3) static void add(struct description *description, const char *format, ...)
{
	size_t used = strlen(description->text);
	va_list args;

	if (used > 0 && used < sizeof(description->text) - 1)
		description->text[used++] = ' ';
	va_start(args, format);
	vsnprintf(description->text + used, sizeof(description->text) - used, format, args);
	va_end(args);
}

static int compare_settings(const void *a, const void *b)
{
	return strcmp(((const struct setting *)a)->name, ((const struct setting *)b)->name);
}

struct description describe_settings(const struct settings *settings)
{
	struct description out = { "" };
	struct settings sorted = *settings;

	qsort(sorted.items, sorted.count, sizeof(sorted.items[0]), compare_settings);
	for (const struct setting *each = sorted.items; each < sorted.items + sorted.count; each++)
		add(&out, "%s=%s", each->name, RULE_VALUE(each));
	return out;
}

struct description describe_config(const struct config *config)
{
	static const char *const keys[] = {
		[KEYS_NEVER] = "never",
		[KEYS_CONSOLE] = "console",
		[KEYS_ALWAYS] = "always",
	};
	struct description out = { "" };

	if (config->wiring.device[0])
		add(&out, "device=%s", config->wiring.device);
	if (config->level.has_min)
		add(&out, "min=%.9g", config->level.min);
	add(&out, "max=%.9g fade=%u", config->level.max, config->level.fade_ms);
	if (config->wiring.pwm_chip[0])
		add(&out, "pwm=%s:%u", config->wiring.pwm_chip, config->wiring.pwm_channel);
	if (config->wiring.pwm_hz != 0)
		add(&out, "frequency=%u", config->wiring.pwm_hz);
	for (size_t i = 0; i < config->wiring.n_pins; i++)
		add(&out, "%s@%s", config->wiring.pins[i].name, config->wiring.pins[i].line);
	add(&out, "restore=%s", config->restore ? "on" : "off");
	add(&out, "console=%s", config->console_refresh ? "on" : "off");
	add(&out, "keys=%s", keys[config->keys]);
	add(&out, "battery(%s)", describe_settings(&config->rules[SITUATION_BATTERY]).text);
	add(&out, "ac(%s)", describe_settings(&config->rules[SITUATION_AC]).text);
	for (int i = SITUATION_BATTERY + 1; i < SITUATIONS; i++)
		if (config->rules[i].count > 0)
			add(&out, "%s(%s)", situation_name(i),
			    describe_settings(&config->rules[i]).text);
	return out;
}

struct description describe_profile(const struct profile *profile)
{
	const struct profile_timing *timing = &profile->timing;
	struct description out = { "" };

	add(&out, "%s", profile->name);
	for (size_t i = 0; i < profile->n_matches; i++)
		add(&out, "%s:%04X", profile->matches[i].vendor, profile->matches[i].product);
	add(&out, "duty=%.9g-%.9g", profile->min_duty, profile->max_duty);
	add(&out, "pwm=%u-%u", profile->pwm_range.min, profile->pwm_range.max);
	add(&out, "nits=%.9g watts=%.9g", profile->nits, profile->watts);
	add(&out, "sync=%u-%u", profile->sync_range.min, profile->sync_range.max);
	if (timing->basis == TIMING_EDID)
		add(&out, "timing=edid");
	if (timing->basis == TIMING_TABLE)
		add(&out, "khz=%u-%u lines=%u-%u line-length=%u-%u", timing->min_clock_khz,
		    timing->max_clock_khz, timing->min_vtotal, timing->max_vtotal,
		    timing->min_htotal, timing->max_htotal);
	for (size_t i = 0; i < profile->n_features; i++)
		add(&out, "%s@%u:%s", profile->features[i].name, profile->features[i].pin,
		    profile->features[i].active_low ? "low" : "high");
	for (unsigned pin = 0; pin <= PROFILE_PINS_MAX; pin++)
		if (profile->undrivable_pins >> pin & 1)
			add(&out, "never@%u", pin);
	return out;
}
