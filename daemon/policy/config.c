/* SPDX-License-Identifier: MIT */
#include "daemon/policy/config.h"

#include <strings.h>

#include "lib/common/file.h"
#include "lib/common/ini-file.h"
#include "lib/common/text.h"
#include "lib/common/value.h"
#include "lib/model/brightness-value.h"

#define PWM_CHANNEL_MAX 1023

static const struct level_config default_level = { .max = 100, .fade_ms = 200 };

struct reader {
	struct config *config;
	const struct profile_set *profiles;
	const struct ini_entry *entry;
	void *field; /* in config, for the readers that serve several keys */
	unsigned limits_line, pwm_line;
	bool has_channel;
};

static int read_name(struct reader *reader, const char *text, struct error *error)
{
	size_t length = strlen(text);
	const char *last;

	/* People paste /sys/class/backlight/intel_backlight, with or without a last slash. */
	while (length > 0 && text[length - 1] == '/')
		length--;
	last = text[0] == '/' ? memrchr(text, '/', length) : NULL;
	last = last ? last + 1 : text;
	length -= (size_t)(last - text);

	if (length == 0 || length >= WIRING_NAME_MAX || memchr(last, '/', length))
		return error_set(error, -EINVAL, "'%.64s' is not a device's name", text);
	text_format(reader->field, WIRING_NAME_MAX, "%.*s", (int)length, last);
	return 0;
}

static int read_name_or_auto(struct reader *reader, const char *text, struct error *error)
{
	if (*text && strcasecmp(text, "auto") != 0)
		return read_name(reader, text, error);
	*(char *)reader->field = '\0';
	return 0;
}

static int read_switch(struct reader *reader, const char *text, struct error *error)
{
	return value_parse_bool(text, reader->field, error);
}

static int read_min(struct reader *reader, const char *text, struct error *error)
{
	int r = value_parse_number(text, "%", 0, 100, &reader->config->level.min, error);

	reader->config->level.has_min |= r >= 0;
	reader->limits_line = reader->entry->line;
	return r;
}

static int read_max(struct reader *reader, const char *text, struct error *error)
{
	reader->limits_line = reader->entry->line;
	return value_parse_number(text, "%", 1, 100, &reader->config->level.max, error);
}

static int read_fade(struct reader *reader, const char *text, struct error *error)
{
	return value_parse_whole(text, "ms", 0, FADE_MS_MAX, &reader->config->level.fade_ms, error);
}

static int read_channel(struct reader *reader, const char *text, struct error *error)
{
	int r = value_parse_whole(text, "", 0, PWM_CHANNEL_MAX, &reader->config->wiring.pwm_channel,
				  error);

	reader->has_channel |= r >= 0;
	return r;
}

static int read_frequency(struct reader *reader, const char *text, struct error *error)
{
	reader->config->pwm_hz_line = reader->entry->line;
	return value_parse_whole(text, "Hz", 1, PWM_HZ_MAX, &reader->config->wiring.pwm_hz, error);
}

static int read_pin(struct reader *reader, const char *text, struct error *error)
{
	struct config *config = reader->config;
	const char *name = reader->entry->key;
	size_t index = config->wiring.n_pins;

	if (!streq(name, WIRING_ENABLE_PIN) && !feature_name_is_valid(name))
		return error_set(error, -EINVAL, "not a feature's name: " FEATURE_NAME_RULE);
	if (!*text || strlen(text) >= WIRING_NAME_MAX)
		return error_set(error, -EINVAL,
				 "'%.64s' is neither a GPIO line's name nor CHIP:OFFSET", text);
	for (size_t i = 0; i < config->wiring.n_pins; i++) {
		if (streq(config->wiring.pins[i].name, name))
			index = i;
		else if (streq(config->wiring.pins[i].line, text))
			return error_set(error, -EINVAL, "line %s is already given to %s", text,
					 config->wiring.pins[i].name);
	}
	if (index == WIRING_PINS_MAX)
		return error_set(error, -EINVAL, "more than the limit of %d pins", WIRING_PINS_MAX);

	TEXT_SET(config->wiring.pins[index].name, "%s", name);
	TEXT_SET(config->wiring.pins[index].line, "%s", text);
	config->wiring.n_pins = MAX(config->wiring.n_pins, index + 1);
	return 0;
}

static int read_keys(struct reader *reader, const char *text, struct error *error)
{
	static const char *const words[] = {
		[KEYS_NEVER] = "never",
		[KEYS_CONSOLE] = "console",
		[KEYS_ALWAYS] = "always",
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strcasecmp(text, words[i]) == 0) {
			reader->config->keys = (enum key_handling)i;
			return 0;
		}
	return error_set(error, -EINVAL, "'%.64s' is not never, console or always", text);
}

static int read_low_battery(struct reader *reader, const char *text, struct error *error)
{
	return value_parse_whole(text, "%", 1, 100, &reader->config->low_battery, error);
}

static int read_rule(struct reader *reader, const char *text, struct error *error)
{
	const struct ini_entry *entry = reader->entry;
	int situation = situation_find(text_after(entry->section, "on-"), error);
	char setting[SETTING_NAME_MAX], where[INI_LINE_MAX];
	int r = situation;

	if (r >= 0)
		r = rule_find_setting(entry->key, TEXT_SET(where, "[%s]", entry->section), false,
				      reader->profiles, setting, error);
	return r < 0 ? r : rule_put(&reader->config->rules[situation], setting, text, error);
}

/* A section with the key NAME has many keys, which its reader checks. */
static const struct {
	struct ini_key name;
	int (*read)(struct reader *reader, const char *text, struct error *error);
	size_t offset;
} keys[] = {
	{ { "panel", "connector" }, read_name_or_auto, offsetof(struct config, connector) },
	{ { "backlight", "device" }, read_name_or_auto, offsetof(struct config, wiring.device) },
	{ { "backlight", "min" }, .read = read_min },
	{ { "backlight", "max" }, .read = read_max },
	{ { "backlight", "fade" }, .read = read_fade },
	{ { "pwm", "chip" }, read_name, offsetof(struct config, wiring.pwm_chip) },
	{ { "pwm", "channel" }, .read = read_channel },
	{ { "pwm", "frequency" }, .read = read_frequency },
	{ { "pins", "NAME" }, .read = read_pin },
	{ { "state", "restore" }, read_switch, offsetof(struct config, restore) },
	{ { "refresh", "console" }, read_switch, offsetof(struct config, console_refresh) },
	{ { "keys", "handle" }, .read = read_keys },
	{ { "on-battery", "NAME" }, .read = read_rule },
	{ { "on-ac", "NAME" }, .read = read_rule },
	{ { "on-power-saver", "NAME" }, .read = read_rule },
	{ { "on-performance", "NAME" }, .read = read_rule },
	{ { "on-game", "NAME" }, .read = read_rule },
	{ { "on-low-battery", "NAME" }, .read = read_rule },
	{ { "power", "low-battery" }, .read = read_low_battery },
};

static int on_entry(const struct ini_entry *entry, void *userdata, struct error *error)
{
	struct reader *reader = userdata;
	int r = INI_FIND_KEY(keys, entry->section, "NAME", NULL);

	if (r < 0)
		r = INI_FIND_KEY(keys, entry->section, entry->key, error);
	if (r < 0)
		return r;
	reader->entry = entry;
	reader->field = (char *)reader->config + keys[r].offset;
	if (streq(entry->section, "pwm"))
		reader->pwm_line = entry->line;
	return keys[r].read(reader, entry->value, error);
}

/* Drops what contradicts itself. */
static int check_whole(const struct reader *reader, const char *path, struct strlist *problems)
{
	struct config *config = reader->config;
	int r = 0;

	if (config->level.min > config->level.max) {
		strlist_add(problems, "%s:%u: min (%s) is above max (%s)", path,
			    reader->limits_line, NUMBER(config->level.min),
			    NUMBER(config->level.max));
		config->level.has_min = false;
		config->level.min = default_level.min;
		config->level.max = default_level.max;
		r = -EINVAL;
	}
	/* A guessed channel could be a fan or a regulator. */
	if (reader->pwm_line > 0 && (!config->wiring.pwm_chip[0] || !reader->has_channel)) {
		strlist_add(problems, "%s:%u: [pwm] needs both chip and channel", path,
			    reader->pwm_line);
		config->wiring.pwm_chip[0] = '\0';
		config->wiring.pwm_hz = 0;
		r = -EINVAL;
	}
	return r;
}

static void set_defaults(struct config *config)
{
	*config = (struct config){ .level = default_level, .restore = true, .low_battery = 20 };
}

int config_read(const char *path, const void *data, size_t size, const struct profile_set *profiles,
		struct config *ret, struct strlist *problems)
{
	struct reader reader = { .config = ret, .profiles = profiles };
	int r;

	set_defaults(ret);
	r = ini_read(path, data, size, on_entry, &reader, problems);
	return check_whole(&reader, path, problems) < 0 ? -EINVAL : r;
}

int config_load(const char *path, const struct profile_set *profiles, struct config *ret,
		struct strlist *problems)
{
	AUTO_FREE char *data = NULL;
	struct error error;
	size_t size;
	int r = file_read(path, INI_FILE_MAX, &data, &size, &error);

	if (r >= 0)
		return config_read(path, data, size, profiles, ret, problems);
	set_defaults(ret);
	if (r == -ENOENT)
		return 0;
	strlist_add(problems, "%s", error.message);
	return -EINVAL;
}
