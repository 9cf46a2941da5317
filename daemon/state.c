/* SPDX-License-Identifier: MIT */
#include "daemon/state.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <strings.h>

#include "lib/common/ini-file.h"
#include "lib/common/text.h"
#include "lib/common/value.h"

#define FEATURE_PREFIX "feature."

struct reader {
	struct state *state;
	uint32_t version;
};

const struct settings *state_find(const struct state *state, const char *id)
{
	for (size_t i = 0; i < state->count; i++)
		if (strcasecmp(state->panels[i].id, id) == 0)
			return &state->panels[i].settings;
	return NULL;
}

int state_put(struct state *state, const char *id, const struct settings *settings)
{
	struct state_panel panel = { .settings = *settings }, *panels;
	size_t old = 0;

	TEXT_SET(panel.id, "%s", id);
	while (old < state->count && strcasecmp(state->panels[old].id, id) != 0)
		old++;
	if (old == STATE_PANELS_MAX)
		old = 0;

	if (old == state->count) {
		panels = reallocarray(state->panels, state->count + 1, sizeof(*panels));
		if (!panels)
			return -ENOMEM;
		state->panels = panels;
		state->count++;
	}
	memmove(&state->panels[old], &state->panels[old + 1],
		(state->count - old - 1) * sizeof(panel));
	state->panels[state->count - 1] = panel;
	return 0;
}

void state_clear(struct state *state)
{
	free(state->panels);
	*state = (struct state){ 0 };
}

static int read_setting(struct settings *settings, const char *key, const char *text,
			struct error *error)
{
	const char *feature = text_after(key, FEATURE_PREFIX);
	enum choice choice;
	int r;

	if (streq(key, "battery-brightness"))
		return value_parse_number(text, "%", 0, 100, &settings->battery_brightness, error);
	if (streq(key, "pwm-frequency"))
		return value_parse_whole(text, "Hz", 1, PWM_HZ_MAX, &settings->pwm_hz, error);
	if (streq(key, "ambient"))
		return choice_parse(text, &settings->ambient, error);
	if (streq(key, "ambient-shift"))
		return value_parse_number(text, "", -100, 100, &settings->ambient_shift, error);
	if (!feature || !feature_name_is_valid(feature))
		return settings_parse(settings, key, text, error);

	r = choice_parse(text, &choice, error);
	if (r >= 0 && settings_set_feature(settings, feature, choice) < 0)
		return error_set(error, -EINVAL, "more than %d features", SETTINGS_FEATURES_MAX);
	return r;
}

/* Undoes what the INI reader does to a section's name. */
static bool read_id(const char *text, char ret[static PANEL_ID_MAX])
{
	size_t length = strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-");

	if (length == 0 || length >= PANEL_ID_MAX || text[length])
		return false;
	for (size_t i = 0; i <= length; i++)
		ret[i] = (char)(text[i] == '-' ? '_' : toupper((unsigned char)text[i]));
	return true;
}

static int on_entry(const struct ini_entry *entry, void *userdata, struct error *error)
{
	const char *name = text_after(entry->section, "panel ");
	struct reader *reader = userdata;
	const struct settings *earlier;
	struct settings settings = { 0 };
	char id[PANEL_ID_MAX];
	int r;

	if (streq(entry->section, "state") && streq(entry->key, "version"))
		return value_parse_whole(entry->value, "", 1, UINT32_MAX, &reader->version, error);
	if (reader->version > STATE_VERSION)
		return 0;
	if (!name || !read_id(name, id))
		return error_set(error, -EINVAL, "unknown in [%s]", entry->section);

	earlier = state_find(reader->state, id);
	if (earlier)
		settings = *earlier;
	r = read_setting(&settings, entry->key, entry->value, error);
	if (r >= 0 && state_put(reader->state, id, &settings) < 0)
		return error_set_errno(error, -ENOMEM, "cannot keep it");
	return r;
}

int state_read(const char *path, const void *data, size_t size, struct state *ret,
	       struct strlist *problems)
{
	struct reader reader = { .state = ret };
	int r;

	*ret = (struct state){ 0 };
	r = ini_read(path, data, size, on_entry, &reader, problems);
	if (r >= 0 && reader.version == 0)
		strlist_add(problems, "%s: [state] has no version", path);
	if (r >= 0 && reader.version > STATE_VERSION)
		strlist_add(problems, "%s: version %u is from a later release of paneld", path,
			    reader.version);
	if (r >= 0 && reader.version == STATE_VERSION)
		return 0;
	state_clear(ret);
	return r < 0 ? r : -EINVAL;
}

/* Six decimals tell apart the raw values of the finest backlights. */
static void write_number(FILE *file, const char *key, double value)
{
	char text[VALUE_TEXT_MAX];
	size_t length = strlen(TEXT_SET(text, "%.6f", value));

	while (text[length - 1] == '0')
		length--;
	fprintf(file, "%s = %.*s\n", key, (int)length - (text[length - 1] == '.'), text);
}

static void write_choice(FILE *file, const char *prefix, const char *key, enum choice choice)
{
	if (choice != CHOICE_NONE)
		fprintf(file, "%s%s = %s\n", prefix, key, choice == CHOICE_ON ? "on" : "off");
}

static void write_panel(FILE *file, const struct state_panel *panel)
{
	const struct settings *settings = &panel->settings;

	fprintf(file, "\n[panel %s]\n", panel->id);
	if (settings->has_brightness)
		write_number(file, "brightness", settings->brightness);
	if (settings->battery_brightness > 0)
		write_number(file, "battery-brightness", settings->battery_brightness);
	if (settings->pwm_hz > 0)
		write_number(file, "pwm-frequency", settings->pwm_hz);
	if (settings->rate > 0)
		write_number(file, "refresh", settings->rate);
	write_choice(file, "", "vrr", settings->vrr);
	write_choice(file, "", "ambient", settings->ambient);
	if (settings->ambient_shift != 0)
		write_number(file, "ambient-shift", settings->ambient_shift);
	for (size_t i = 0; i < settings->n_features; i++)
		write_choice(file, FEATURE_PREFIX, settings->features[i].name,
			     settings->features[i].choice);
}

int state_format(const struct state *state, char **ret)
{
	AUTO_FREE char *text = NULL;
	size_t size;
	FILE *file = open_memstream(&text, &size);
	bool failed;

	if (!file)
		return -ENOMEM;
	fprintf(file, "# Written by paneld. Settings belong in paneld.conf.\n");
	fprintf(file, "[state]\nversion = %d\n", STATE_VERSION);
	for (size_t i = 0; i < state->count; i++)
		write_panel(file, &state->panels[i]);

	failed = ferror(file);
	if (fclose(file) != 0 || failed || !text)
		return -ENOMEM;
	*ret = TAKE_PTR(text);
	return 0;
}
