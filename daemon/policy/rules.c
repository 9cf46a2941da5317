/* SPDX-License-Identifier: MIT */
#include "daemon/policy/rules.h"

#include <math.h>
#include <strings.h>

#include "lib/model/brightness-value.h"

static const struct {
	const char *name;
	bool saves_power;
} situations[SITUATIONS] = {
	[SITUATION_AC] = { "ac", false },
	[SITUATION_BATTERY] = { "battery", true },
	[SITUATION_POWER_SAVER] = { "power-saver", true },
	[SITUATION_PERFORMANCE] = { "performance", false },
	[SITUATION_GAME] = { "game", false },
	[SITUATION_LOW_BATTERY] = { "low-battery", true },
};

const char *situation_name(enum situation situation)
{
	return situations[situation].name;
}

bool situation_saves_power(enum situation situation)
{
	return situations[situation].saves_power;
}

int situation_find(const char *name, struct error *error)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };
	char known[MESSAGE_MAX / 2];

	for (int i = 0; i < SITUATIONS; i++) {
		if (streq(situations[i].name, name))
			return i;
		strlist_add(&names, "%s", situations[i].name);
	}
	return error_set(error, -EINVAL, "unknown situation '%.64s'; known: %s", name,
			 strlist_join(&names, known, sizeof(known)));
}

const char *rule_key(const char *setting)
{
	const char *feature = text_after(setting, SETTING_FEATURE_PREFIX);

	return feature ? feature : setting;
}

int rule_find_setting(const char *key, const char *where, bool is_hold,
		      const struct profile_set *profiles, char ret[static SETTING_NAME_MAX],
		      struct error *error)
{
	CLEANUP(strlist_clear) struct strlist names = { 0 };
	CLEANUP(strlist_clear) struct strlist keys = { 0 };
	char known[MESSAGE_MAX / 2];

	setting_list(profiles, &names);
	for (size_t i = 0; i < names.count; i++) {
		const struct setting_row *row = setting_find(names.items[i]);

		if (!row->in_rules || (row->never_kept && !is_hold))
			continue;
		text_format(ret, SETTING_NAME_MAX, "%s", names.items[i]);
		if (streq(rule_key(ret), key))
			return 0;
		strlist_add(&keys, "%s", rule_key(ret));
	}
	return error_set(error, -EINVAL, "unknown key in %s; known: %s", where,
			 strlist_join(&keys, known, sizeof(known)));
}

static int parse_item(struct setting *item, const char *text, struct error *error)
{
	bool is_min = strcasecmp(text, "min") == 0, is_max = strcasecmp(text, "max") == 0;
	struct brightness_value value;

	if ((is_min || is_max) && setting_find(item->name)->unit) {
		item->value = is_min ? -INFINITY : INFINITY;
		return 0;
	}
	item->in_nits = streq(item->name, SETTING_BRIGHTNESS) &&
			brightness_value_parse(text, &value, NULL) >= 0 &&
			value.kind == BRIGHTNESS_NITS;
	if (!item->in_nits)
		return setting_parse(item->name, text, &item->value, error);
	item->value = value.amount;
	return 0;
}

int rule_put(struct settings *rule, const char *setting, const char *text, struct error *error)
{
	struct setting item = { 0 };
	int r;

	TEXT_SET(item.name, "%s", setting);
	r = parse_item(&item, text, error);
	if (r >= 0 && settings_put_item(rule, &item) < 0)
		return error_set(error, -EINVAL, "more than %d settings", SETTINGS_MAX);
	return r;
}

const char *rule_print(const struct setting *item, char buffer[static VALUE_TEXT_MAX])
{
	char number[VALUE_TEXT_MAX];

	if (isinf(item->value))
		return item->value < 0 ? "min" : "max";
	return text_format(buffer, VALUE_TEXT_MAX, "%s%s",
			   setting_print(item->name, item->value, number),
			   item->in_nits ? "nits" : "");
}
