/* SPDX-License-Identifier: MIT */
#include "daemon/settings.h"

#include <errno.h>

#include "lib/common/text.h"
#include "lib/common/value.h"

int choice_parse(const char *text, enum choice *ret, struct error *error)
{
	bool on;
	int r = value_parse_bool(text, &on, error);

	if (r >= 0)
		*ret = choice_of(on);
	return r;
}

void settings_set_brightness(struct settings *settings, double level)
{
	settings->has_brightness = true;
	settings->brightness = level;
}

static size_t find_feature(const struct settings *settings, const char *name)
{
	size_t i = 0;

	while (i < settings->n_features && !streq(settings->features[i].name, name))
		i++;
	return i;
}

enum choice settings_feature(const struct settings *settings, const char *name)
{
	size_t i = find_feature(settings, name);

	return i < settings->n_features ? settings->features[i].choice : CHOICE_NONE;
}

int settings_set_feature(struct settings *settings, const char *name, enum choice choice)
{
	size_t i = find_feature(settings, name);

	if (i == SETTINGS_FEATURES_MAX)
		return -E2BIG;
	if (i == settings->n_features) {
		TEXT_SET(settings->features[i].name, "%s", name);
		settings->n_features++;
	}
	settings->features[i].choice = choice;
	return 0;
}

int settings_parse(struct settings *settings, const char *key, const char *text,
		   struct error *error)
{
	double level;
	int r;

	if (streq(key, "refresh"))
		return value_parse_number(text, "Hz", 1, RATE_HZ_MAX, &settings->rate, error);
	if (streq(key, "vrr"))
		return choice_parse(text, &settings->vrr, error);
	if (!streq(key, "brightness"))
		return error_set(error, -EINVAL, "unknown key");

	/* In a file, +5 would pass for 5. */
	if (text[0] == '+')
		return error_set(error, -EINVAL, "'%.64s' is a step; give a level, 0 to 100 %%",
				 text);
	r = value_parse_number(text, "%", 0, 100, &level, error);
	if (r >= 0)
		settings_set_brightness(settings, level);
	return r;
}
