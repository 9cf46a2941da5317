/* SPDX-License-Identifier: MIT */
#include "daemon/policy/settings.h"

#include <math.h>
#include <strings.h>

#include "lib/model/rates.h"

struct setting_type {
	int (*parse)(const struct setting_row *row, const char *text, double *ret,
		     struct error *error);
	const char *(*print)(double value, char buffer[static VALUE_TEXT_MAX]);
};

static int parse_number(const struct setting_row *row, const char *text, double *ret,
			struct error *error)
{
	return value_parse_number(text, row->unit, row->min, row->max, ret, error);
}

static int parse_level(const struct setting_row *row, const char *text, double *ret,
		       struct error *error)
{
	/* On the command line +5 is a step, so a file must not take it for the level 5. */
	if (text[0] == '+')
		return error_set(error, -EINVAL, "'%.64s' is a step; give a level, 0 to 100 %%",
				 text);
	return parse_number(row, text, ret, error);
}

static int parse_whole(const struct setting_row *row, const char *text, double *ret,
		       struct error *error)
{
	uint32_t value;
	int r = value_parse_whole(text, row->unit, (uint32_t)row->min, (uint32_t)row->max, &value,
				  error);

	if (r >= 0)
		*ret = value;
	return r;
}

static int parse_switch(const struct setting_row *row, const char *text, double *ret,
			struct error *error)
{
	bool on;
	int r = value_parse_bool(text, &on, error);

	if (r >= 0)
		*ret = on;
	return r;
}

static int parse_sync(const struct setting_row *row, const char *text, double *ret,
		      struct error *error)
{
	if (strcasecmp(text, sync_mode_name(SYNC_AUTO)) == 0)
		*ret = SYNC_AUTO;
	else if (parse_switch(row, text, ret, NULL) < 0)
		return error_set(error, -EINVAL, "'%.64s' is not on, off or auto", text);
	return 0;
}

/* Six decimals tell apart the raw values of the finest backlights. */
static const char *print_number(double value, char buffer[static VALUE_TEXT_MAX])
{
	return value_format_to(6, value, buffer);
}

static const char *print_word(double value, char buffer[static VALUE_TEXT_MAX])
{
	return sync_mode_name((enum sync_mode)value);
}

static bool is_whole_rate(const char *text)
{
	size_t digits = strspn(text, "0123456789");

	return digits >= 1 && digits <= 4 && !text[digits];
}

static const struct setting_type number_type = { parse_number, print_number },
				 level_type = { parse_level, print_number },
				 whole_type = { parse_whole, print_number },
				 switch_type = { parse_switch, print_word },
				 sync_type = { parse_sync, print_word };

static const struct setting_row table[] = {
	{ SETTING_BRIGHTNESS, &level_type, "%", 0, 100, .action = ACTION_SET_BRIGHTNESS,
	  .in_rules = true },
	{ SETTING_BATTERY_BRIGHTNESS, &level_type, "%", 0, 100, .action = NULL },
	{ SETTING_PWM_FREQUENCY, &whole_type, "Hz", 1, PWM_HZ_MAX,
	  .action = ACTION_CHANGE_SETTINGS },
	{ SETTING_RATE, &number_type, "Hz", 1, RATE_HZ_MAX, .action = ACTION_CHANGE_SETTINGS,
	  .in_rules = true, .tolerance = RATE_TOLERANCE_HZ },
	{ SETTING_TRIAL_RETURN, &number_type, "Hz", 1, RATE_HZ_MAX, .action = NULL },
	{ SETTING_CONFIRMED_PREFIX, &switch_type, .action = NULL, .has_member = is_whole_rate },
	{ SETTING_SYNC, &sync_type, .action = ACTION_CHANGE_SETTINGS, .in_rules = true },
	{ SETTING_AMBIENT, &switch_type, .action = ACTION_CHANGE_SETTINGS, .in_rules = true },
	{ SETTING_AMBIENT_SHIFT, &number_type, "", -100, 100, .action = NULL },
	{ SETTING_FEATURE_PREFIX FEATURE_OVERDRIVE, &switch_type, .action = ACTION_CHANGE_SETTINGS,
	  .in_rules = true },
	/* The self-test hides the picture. */
	{ SETTING_FEATURE_PREFIX FEATURE_SELF_TEST, &switch_type, .action = ACTION_SELF_TEST,
	  .in_rules = true, .never_kept = true },
	{ SETTING_FEATURE_PREFIX, &switch_type, .action = ACTION_CHANGE_SETTINGS, .in_rules = true,
	  .has_member = feature_name_is_valid },
};

const struct setting_row *setting_find(const char *name)
{
	for (const struct setting_row *row = table; row < table + ARRAY_SIZE(table); row++) {
		const char *rest = text_after(name, row->name);

		if (rest && (row->has_member ? row->has_member(rest) : !*rest))
			return row;
	}
	return NULL;
}

void setting_list(const struct profile_set *profiles, struct strlist *names)
{
	for (size_t i = 0; i < ARRAY_SIZE(table); i++)
		if (!table[i].has_member)
			strlist_add(names, "%s", table[i].name);
	for (size_t i = 0; profiles && i < profiles->count; i++)
		for (size_t j = 0; j < profiles->profiles[i].n_features; j++) {
			const char *name = SETTING_FEATURE(profiles->profiles[i].features[j].name);

			if (!strlist_contains(names, name))
				strlist_add(names, "%s", name);
		}
}

int setting_parse(const char *name, const char *text, double *ret, struct error *error)
{
	const struct setting_row *row = setting_find(name);

	return row->type->parse(row, text, ret, error);
}

const char *setting_print(const char *name, double value, char buffer[static VALUE_TEXT_MAX])
{
	return setting_find(name)->type->print(value, buffer);
}

const struct setting *settings_find(const struct settings *settings, const char *name)
{
	FOR_EACH_SETTING (item, settings)
		if (streq(item->name, name))
			return item;
	return NULL;
}

double settings_get(const struct settings *settings, const char *name)
{
	const struct setting *item = settings_find(settings, name);

	return item ? item->value : NAN;
}

int settings_put_item(struct settings *settings, const struct setting *item)
{
	const struct setting *old = settings_find(settings, item->name);
	size_t i = old ? (size_t)(old - settings->items) : settings->count;

	if (isnan(item->value)) {
		if (old)
			memmove(&settings->items[i], old + 1,
				(--settings->count - i) * sizeof(*old));
		return 0;
	}
	if (i == SETTINGS_MAX)
		return -E2BIG;
	settings->items[i] = *item;
	settings->count += !old;
	return 0;
}

int settings_put(struct settings *settings, const char *name, double value)
{
	struct setting item = { .value = value };

	TEXT_SET(item.name, "%s", name);
	return settings_put_item(settings, &item);
}

bool settings_equal(const struct settings *a, const struct settings *b)
{
	FOR_EACH_SETTING (item, a) {
		const struct setting *other = settings_find(b, item->name);

		if (!other || other->value != item->value || other->in_nits != item->in_nits)
			return false;
	}
	return a->count == b->count;
}
