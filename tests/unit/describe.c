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

static void add_choice(struct description *description, const char *name, enum choice choice)
{
	if (choice != CHOICE_NONE)
		add(description, "%s=%s", name, choice == CHOICE_ON ? "on" : "off");
}

struct description describe_settings(const struct settings *settings)
{
	struct description out = { "" };

	if (settings->has_brightness)
		add(&out, "brightness=%.9g", settings->brightness);
	if (settings->pwm_hz != 0)
		add(&out, "pwm=%u", settings->pwm_hz);
	if (settings->rate != 0)
		add(&out, "refresh=%.9g", settings->rate);
	add_choice(&out, "vrr", settings->vrr);
	add_choice(&out, "ambient", settings->ambient);
	if (settings->battery_brightness != 0)
		add(&out, "on-battery=%.9g", settings->battery_brightness);
	if (settings->ambient_shift != 0)
		add(&out, "shift=%.9g", settings->ambient_shift);
	for (size_t i = 0; i < settings->n_features; i++)
		add_choice(&out, settings->features[i].name, settings->features[i].choice);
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

	if (config->device[0])
		add(&out, "device=%s", config->device);
	if (config->has_min)
		add(&out, "min=%.9g", config->min);
	add(&out, "max=%.9g fade=%u", config->max, config->fade_ms);
	if (config->pwm_chip[0])
		add(&out, "pwm=%s:%u", config->pwm_chip, config->pwm_channel);
	if (config->pwm_hz != 0)
		add(&out, "frequency=%u", config->pwm_hz);
	for (size_t i = 0; i < config->n_pins; i++)
		add(&out, "%s@%s", config->pins[i].name, config->pins[i].line);
	add_choice(&out, "restore", choice_of(config->restore));
	add_choice(&out, "console", choice_of(config->console_refresh));
	add(&out, "keys=%s", keys[config->keys]);
	add(&out, "battery(%s)", describe_settings(&config->on_battery).text);
	add(&out, "ac(%s)", describe_settings(&config->on_ac).text);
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
