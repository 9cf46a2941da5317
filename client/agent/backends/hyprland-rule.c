/* SPDX-License-Identifier: MIT */
#include "client/agent/backends/hyprland-rule.h"

#include "client/agent/backends/json.h"
#include "lib/common/text.h"

#define WORD_CHARACTERS "-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

/* The numbers that "monitors" shows and a rule can set. */
static const struct {
	const char *member, *key;
	double unset;
	bool needs_lua;
} numbers[] = {
	{ "transform", "transform", 0, false },
	{ "sdrBrightness", "sdrbrightness", 1, false },
	{ "sdrSaturation", "sdrsaturation", 1, false },
	{ "sdrMinLuminance", "sdr_min_luminance", 0.2, true },
	{ "sdrMaxLuminance", "sdr_max_luminance", 80, true },
};

PRINTF(2, 3) static void append(char *command, const char *format, ...)
{
	size_t length = strlen(command);
	va_list args;

	va_start(args, format);
	text_vformat(command + length, IPC_COMMAND_MAX - length, format, args);
	va_end(args);
}

static void add_number(const struct hyprland_rule *rule, char *command, const char *key,
		       double value)
{
	append(command, rule->is_lua ? ", %s = %.8g" : ",%s,%.8g", key, value);
}

/* Neither syntax may find anything but a word in the compositor's text. */
static bool add_word(const struct hyprland_rule *rule, char *command, const char *key,
		     const char *value)
{
	char word[OUTPUT_NAME_MAX];

	json_string(value, word, sizeof(word));
	if (!*word || word[strspn(word, WORD_CHARACTERS)] != '\0')
		return false;
	append(command, rule->is_lua ? ", %s = \"%s\"" : ",%s,%s", key, word);
	return true;
}

/* mirrorOf is an ID in a string. A name is better, because it outlasts unplugging. */
static void add_mirror(const struct hyprland_rule *rule, char *command, const char *monitors,
		       const char *mirror_of)
{
	char text[16];
	double id = json_number(json_string(mirror_of, text, sizeof(text)), -1);

	for (const char *each = json_first(monitors); id >= 0 && each; each = json_next(each))
		if (json_number(json_member(each, "id"), -1) == id &&
		    !add_word(rule, command, "mirror", json_member(each, "name")))
			add_word(rule, command, "mirror", mirror_of);
}

static void add_what_is_seen(const struct hyprland_rule *rule, char *command, const char *monitors,
			     const char *monitor)
{
	const char *preset = json_member(monitor, "colorManagementPreset");
	char format[32];

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		double value =
			json_number(json_member(monitor, numbers[i].member), numbers[i].unset);

		if (value != numbers[i].unset && (rule->is_lua || !numbers[i].needs_lua))
			add_number(rule, command, numbers[i].key, value);
	}
	json_string(json_member(monitor, "currentFormat"), format, sizeof(format));
	if (strstr(format, "2101010"))
		add_number(rule, command, "bitdepth", 10);
	if (!json_equals(preset, "srgb"))
		add_word(rule, command, "cm", preset);
	add_mirror(rule, command, monitors, json_member(monitor, "mirrorOf"));
}

void hyprland_rule_write(const struct hyprland_rule *rule, const char *monitors,
			 char command[static IPC_COMMAND_MAX])
{
	const struct ipc_change *change = rule->change;
	const char *monitor = json_find(monitors, "name", change->name);
	double scale = json_number(json_member(monitor, "scale"), 0);
	char mode[64], position[32] = "auto";

	TEXT_SET(mode, "%dx%d@" IPC_RATE_FORMAT "%u", change->width, change->height,
		 IPC_RATE(change->millihertz), rule->mark);
	if (rule->has_position)
		TEXT_SET(position, "%dx%d", rule->x, rule->y);

	*command = '\0';
	if (rule->is_lua) {
		append(command, "/eval hl.monitor({output = \"%s\", mode = \"%s\"", change->name,
		       mode);
		append(command, ", scale = \"%.8g\"", scale);
	} else {
		/* The flag r makes it draw. On a still screen, the rule would wait for ever. */
		append(command, "r/keyword monitor %s,%s,%s,%.8g", change->name, mode, position,
		       scale);
	}
	add_what_is_seen(rule, command, monitors, monitor);
	if (rule->vrr != HYPRLAND_VRR_UNSET)
		add_number(rule, command, "vrr", rule->vrr);
	if (!rule->is_lua)
		return;

	if (rule->has_position)
		append(command, ", position = \"%s\"", position);
	if (rule->has_reserved)
		append(command, ", reserved = {left = %d, top = %d, right = %d, bottom = %d}",
		       rule->reserved[0], rule->reserved[1], rule->reserved[2], rule->reserved[3]);
	append(command, "})");
}
