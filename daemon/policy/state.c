/* SPDX-License-Identifier: MIT */
#include "daemon/policy/state.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "lib/common/ini-file.h"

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

bool state_is_empty(const struct state *state)
{
	size_t count = state->count + state->unknown.count;

	for (int i = 0; i < SITUATIONS; i++)
		count += state->rules[i].count;
	return count == 0;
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
	strlist_clear(&state->unknown);
	*state = (struct state){ 0 };
}

/* The INI reader turns a section's name into lower case, and '_' into '-'. This undoes that. */
static bool read_id(const char *section, char ret[static PANEL_ID_MAX])
{
	const char *text = text_after(section, "panel ");
	size_t length = text ? strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-") : 0;

	if (length == 0 || length >= PANEL_ID_MAX || text[length])
		return false;
	for (size_t i = 0; i <= length; i++)
		ret[i] = (char)(text[i] == '-' ? '_' : toupper((unsigned char)text[i]));
	return true;
}

static int keep_unknown(struct state *state, const struct ini_entry *entry, struct error *error)
{
	char id[PANEL_ID_MAX];
	int r;

	if (state->unknown.count == STATE_UNKNOWN_MAX)
		return error_set(error, -EINVAL, "more than %d unknown keys", STATE_UNKNOWN_MAX);
	if (read_id(entry->section, id))
		r = strlist_add(&state->unknown, "[panel %s]%s", id, entry->text);
	else
		r = strlist_add(&state->unknown, "[%s]%s", entry->section, entry->text);
	return r < 0 ? error_set_errno(error, r, "cannot keep it") : 0;
}

/* Returns whether the entry was one of a rule that this release understands. */
static bool read_rule(struct state *state, const struct ini_entry *entry)
{
	const char *name = text_after(entry->section, "rule ");
	const struct setting_row *row = setting_find(entry->key);
	int situation = name ? situation_find(name, NULL) : -EINVAL;

	return situation >= 0 && row && row->in_rules && !row->never_kept &&
	       rule_put(&state->rules[situation], entry->key, entry->value, NULL) >= 0;
}

static int on_entry(const struct ini_entry *entry, void *userdata, struct error *error)
{
	struct reader *reader = userdata;
	const struct settings *earlier;
	struct settings settings = { 0 };
	char id[PANEL_ID_MAX];
	double value;
	int r;

	if (streq(entry->section, "state") && streq(entry->key, "version"))
		return value_parse_whole(entry->value, "", 1, UINT32_MAX, &reader->version, error);
	if (reader->version > STATE_VERSION || read_rule(reader->state, entry))
		return 0;
	if (!read_id(entry->section, id) || !setting_find(entry->key))
		return keep_unknown(reader->state, entry, error);

	r = setting_parse(entry->key, entry->value, &value, error);
	if (r < 0)
		return r;
	earlier = state_find(reader->state, id);
	if (earlier)
		settings = *earlier;
	if (settings_put(&settings, entry->key, value) < 0)
		return keep_unknown(reader->state, entry, error);
	r = state_put(reader->state, id, &settings);
	return r < 0 ? error_set_errno(error, r, "cannot keep it") : 0;
}

int state_read(const char *path, const void *data, size_t size, struct state *ret,
	       struct strlist *problems)
{
	struct reader reader = { .state = ret };
	int r;

	*ret = (struct state){ 0 };
	r = ini_read(path, data, size, on_entry, &reader, problems);
	if (reader.version > STATE_VERSION) {
		strlist_add(problems, "%s: version %u is from a later release of paneld", path,
			    reader.version);
		state_clear(ret);
	} else if (r >= 0 && reader.version == 0) {
		strlist_add(problems, "%s: [state] has no version", path);
	}
	return r < 0 || reader.version == STATE_VERSION ? r : -EINVAL;
}

/* Writes the unknown lines of one section, and marks them as written. */
static void write_unknown(FILE *file, const struct state *state, const char *heading, bool *written)
{
	for (size_t i = 0; i < state->unknown.count; i++) {
		const char *line = text_after(state->unknown.items[i], heading);

		if (line && !TAKE(written[i], true))
			fprintf(file, "%s\n", line);
	}
}

static void write_section(FILE *file, const struct state *state, const char *heading,
			  const struct settings *settings, bool *written)
{
	fprintf(file, "\n%s\n", heading);
	FOR_EACH_SETTING (item, settings)
		fprintf(file, "%s = %s\n", item->name, RULE_VALUE(item));
	write_unknown(file, state, heading, written);
}

static void write_sections(FILE *file, const struct state *state)
{
	bool written[STATE_UNKNOWN_MAX] = { 0 };
	char heading[INI_LINE_MAX];

	fprintf(file, "[state]\nversion = %d\n", STATE_VERSION);
	write_unknown(file, state, "[state]", written);
	for (size_t i = 0; i < state->count; i++)
		write_section(file, state, TEXT_SET(heading, "[panel %s]", state->panels[i].id),
			      &state->panels[i].settings, written);
	for (int i = 0; i < SITUATIONS; i++)
		if (state->rules[i].count > 0)
			write_section(file, state,
				      TEXT_SET(heading, "[rule %s]", situation_name(i)),
				      &state->rules[i], written);
	for (size_t i = 0; i < state->unknown.count; i++) {
		const char *entry = state->unknown.items[i];

		if (written[i])
			continue;
		fprintf(file, "\n%s\n",
			TEXT_SET(heading, "%.*s]", (int)strcspn(entry, "]"), entry));
		write_unknown(file, state, heading, written);
	}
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
	write_sections(file, state);

	failed = ferror(file);
	if (fclose(file) != 0 || failed || !text)
		return -ENOMEM;
	*ret = TAKE_PTR(text);
	return 0;
}
