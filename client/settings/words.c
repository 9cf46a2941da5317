/* SPDX-License-Identifier: MIT */
#include "client/settings/words.h"

const struct situation situations[N_SITUATIONS] = {
	{ "ac", "Plugged in", "While the charger is connected" },
	{ "battery", "On battery", "While no charger is connected" },
	{ "power-saver", "Power saver", "While that power profile is active" },
	{ "performance", "Performance", "While that power profile is active" },
	{ "game", "Game", "While a game uses GameMode" },
	{ "low-battery", "Low battery", "While the battery is nearly empty" },
};

static const struct setting_words {
	const char *name, *title, *unit, *min, *max;
} settings[] = {
	{ "brightness", "Brightness", "%", "Lowest", "Highest" },
	{ "refresh", "Refresh rate", "Hz", "Slowest", "Fastest" },
	{ "vrr", .title = "Adaptive sync" },
	{ "ambient", .title = "Follow ambient light" },
	{ "overdrive", .title = "Overdrive" },
	{ "self-test", .title = "Self-test" },
	{ "pwm", .title = "PWM frequency" },
	{ "abot", .title = "ABOT" },
	{ "apolc", .title = "APOLC" },
};

const char *situation_title(const char *name)
{
	for (size_t i = 0; i < N_SITUATIONS; i++)
		if (streq(situations[i].name, name))
			return situations[i].title;
	return name;
}

static const struct setting_words *find_setting(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (streq(settings[i].name, name))
			return &settings[i];
	return NULL;
}

const char *setting_title(const char *name)
{
	const struct setting_words *words = find_setting(name);

	return words ? words->title : name;
}

char *value_title(const char *setting, const char *value, char buffer[static MESSAGE_MAX])
{
	const struct setting_words *words = find_setting(setting);
	char *unit;
	double number = g_ascii_strtod(value, &unit);

	if (!words || !words->unit) {
		text_format(buffer, MESSAGE_MAX, "%s", streq(value, "auto") ? "automatic" : value);
		buffer[0] = g_ascii_toupper(buffer[0]);
		return buffer;
	}
	if (streq(value, "min") || streq(value, "max"))
		return text_format(buffer, MESSAGE_MAX, "%s",
				   streq(value, "min") ? words->min : words->max);
	return text_format(buffer, MESSAGE_MAX, "%s %s", NUMBER(number),
			   *unit ? unit : words->unit);
}

char *sentence(const char *message, char buffer[static 2 * MESSAGE_MAX])
{
	size_t word = strspn(message, "abcdefghijklmnopqrstuvwxyz");
	bool is_name = text_after(message, "panel") && word > strlen("panel");
	/* A full stop would be copied along with a command or a path at the end. */
	bool is_whole = !*message || g_str_has_suffix(message, ".") || strstr(message, "run: ") ||
			strstr(message, "with: ");

	text_format(buffer, (size_t)2 * MESSAGE_MAX, "%s%s", message, is_whole ? "" : ".");
	/* A name such as paneld, i915 or intel_backlight keeps its case. */
	if (!is_name && strchr(" ,", message[word]))
		buffer[0] = g_ascii_toupper(buffer[0]);
	return buffer;
}

char *rates_title(GVariant *rates, char buffer[static MESSAGE_MAX])
{
	size_t count;
	const double *hz = g_variant_get_fixed_array(rates, &count, sizeof(*hz));

	buffer[0] = '\0';
	for (size_t i = 0; i < count; i++)
		text_append(buffer, MESSAGE_MAX, ", ", RATE(hz[i]));
	return count > 0 ? text_append(buffer, MESSAGE_MAX, " ", "Hz") : buffer;
}

bool rates_contain(GVariant *rates, double hz)
{
	size_t count;
	const double *each = g_variant_get_fixed_array(rates, &count, sizeof(*each));

	for (size_t i = 0; i < count; i++)
		if (rate_equal(each[i], hz))
			return true;
	return false;
}

struct hz_range range_of(GVariant *pair)
{
	struct hz_range range;

	g_variant_get(pair, "(uu)", &range.min, &range.max);
	return range;
}

char *range_title(struct hz_range range, char buffer[static MESSAGE_MAX])
{
	buffer[0] = '\0';
	if (range.min < range.max)
		text_format(buffer, MESSAGE_MAX, "%u–%u Hz", range.min, range.max);
	else if (range.max > 0)
		text_format(buffer, MESSAGE_MAX, "%u Hz", range.max);
	return buffer;
}

void add_line(GString *text, const char *line)
{
	if (*line)
		g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
}
