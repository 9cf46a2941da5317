/* SPDX-License-Identifier: MIT */
#include <ctype.h>
#include <math.h>
#include <strings.h>

#include "lib/common/ini-file.h"
#include "lib/common/text.h"
#include "lib/model/brightness-value.h"
#include "lib/model/profile.h"
#include "lib/model/rates.h"

#define DUTY_MIN 0.01
#define WATTS_MAX 1000
#define CLOCK_MHZ_MAX 100000
#define TOTAL_MAX 65535

struct reader {
	struct profile *profile;
	struct profile_feature *feature; /* the one whose section is being read */
	unsigned pin_line[PROFILE_FEATURES_MAX];
	bool has_polarity[PROFILE_FEATURES_MAX];
	unsigned last_line;
	bool code_page;
};

static int read_whole_range(const char *text, const char *unit, uint32_t max, uint32_t *low,
			    uint32_t *high, struct error *error)
{
	double range[2];
	int r = value_parse_range(text, unit, 1, max, range, error);

	if (r < 0)
		return r;
	if (range[0] != (uint32_t)range[0] || range[1] != (uint32_t)range[1])
		return error_set(error, -EINVAL, "'%.64s' is not a range of whole numbers", text);
	*low = (uint32_t)range[0];
	*high = (uint32_t)range[1];
	return 0;
}

static int read_name(struct reader *reader, const char *text, struct error *error)
{
	if (!*text || strlen(text) >= PROFILE_NAME_MAX)
		return error_set(error, -EINVAL, "a name has 1 to %d bytes", PROFILE_NAME_MAX - 1);
	for (const char *at = text; reader->code_page && *at; at++)
		if (!isascii(*at))
			return error_set(error, -EINVAL,
					 "the file does not say which code page these letters are "
					 "in; save it as UTF-8");
	if (strcasecmp(text, PROFILE_GENERIC) == 0)
		return error_set(error, -EINVAL, "'%s' is the built-in profile's name", text);
	TEXT_SET(reader->profile->name, "%s", text);
	return 0;
}

/* "CSW 0x1632"; or "CSW1632", as panelctl prints a panel's ID. */
static bool scan_match(const char *text, struct profile_match *ret)
{
	size_t digits;

	for (size_t i = 0; i < 3; i++) {
		if (!isalpha((unsigned char)*text))
			return false;
		ret->vendor[i] = (char)toupper((unsigned char)*text++);
	}
	ret->vendor[3] = '\0';
	/* After a space, 5682 may be the decimal code that edid-decode prints. */
	if (strncasecmp(text + strspn(text, " "), "0x", 2) == 0)
		text += strspn(text, " ") + 2;
	digits = strspn(text, "0123456789abcdefABCDEF");
	ret->product = (uint16_t)strtoul(text, NULL, 16);
	return digits >= 1 && digits <= 4 && !text[digits];
}

static int read_matches(struct reader *reader, const char *text, struct error *error)
{
	struct profile *profile = reader->profile;
	char copy[INI_LINE_MAX + 1], *rest = TEXT_SET(copy, "%s", text), *item;

	while ((item = strsep(&rest, ","))) {
		item = text_trim(item);
		if (!*item)
			continue;
		if (profile->n_matches == PROFILE_MATCHES_MAX)
			return error_set(error, -EINVAL, "a profile lists at most %d panels",
					 PROFILE_MATCHES_MAX);
		if (!scan_match(item, &profile->matches[profile->n_matches]))
			return error_set(error, -EINVAL,
					 "'%.64s' is not a vendor and a hexadecimal code, such as "
					 "CSW 0x1632",
					 item);
		profile->n_matches++;
	}
	return 0;
}

static int read_duty(struct reader *reader, const char *text, struct error *error)
{
	double range[2];
	int r = value_parse_range(text, "%", DUTY_MIN, 100, range, error);

	if (r < 0)
		return r;
	reader->profile->min_duty = range[0];
	reader->profile->max_duty = range[1];
	return 0;
}

static int read_frequency(struct reader *reader, const char *text, struct error *error)
{
	struct hz_range *range = &reader->profile->pwm_range;

	return read_whole_range(text, "Hz", PWM_HZ_MAX, &range->min, &range->max, error);
}

static int read_nits(struct reader *reader, const char *text, struct error *error)
{
	const char *unit = "nits";

	if (strchr(text, '/'))
		unit = strstr(text, "²") ? "cd/m²" : "cd/m2";
	return value_parse_number(text, unit, 0, NITS_MAX, &reader->profile->nits, error);
}

static int read_watts(struct reader *reader, const char *text, struct error *error)
{
	return value_parse_number(text, "W", 0, WATTS_MAX, &reader->profile->watts, error);
}

static int read_sync_range(struct reader *reader, const char *text, struct error *error)
{
	struct hz_range *range = &reader->profile->sync_range;

	return read_whole_range(text, "Hz", RATE_HZ_MAX, &range->min, &range->max, error);
}

static int read_limits(struct reader *reader, const char *text, struct error *error)
{
	if (strcasecmp(text, "edid") != 0)
		return error_set(error, -EINVAL,
				 "'%.64s' is not 'edid'; or give clock, lines and line-length",
				 text);
	reader->profile->timing = (struct profile_timing){ .basis = TIMING_EDID };
	return 0;
}

static struct profile_timing *timing_table(struct reader *reader)
{
	reader->profile->timing.basis = TIMING_TABLE;
	return &reader->profile->timing;
}

static int read_clock(struct reader *reader, const char *text, struct error *error)
{
	struct profile_timing *timing = timing_table(reader);
	double range[2];
	int r = value_parse_range(text, "MHz", 1, CLOCK_MHZ_MAX, range, error);

	if (r < 0)
		return r;
	timing->min_clock_khz = (uint32_t)lround(range[0] * 1000);
	timing->max_clock_khz = (uint32_t)lround(range[1] * 1000);
	return 0;
}

static int read_lines(struct reader *reader, const char *text, struct error *error)
{
	struct profile_timing *timing = timing_table(reader);

	return read_whole_range(text, "lines", TOTAL_MAX, &timing->min_vtotal, &timing->max_vtotal,
				error);
}

static int read_line_length(struct reader *reader, const char *text, struct error *error)
{
	struct profile_timing *timing = timing_table(reader);

	return read_whole_range(text, "clocks", TOTAL_MAX, &timing->min_htotal, &timing->max_htotal,
				error);
}

static int read_undrivable(struct reader *reader, const char *text, struct error *error)
{
	char copy[INI_LINE_MAX + 1], *rest = TEXT_SET(copy, "%s", text), *item;

	while ((item = strsep(&rest, ", "))) {
		uint32_t pin;
		int r;

		if (!*item)
			continue;
		r = value_parse_whole(item, "", 1, PROFILE_PINS_MAX, &pin, error);
		if (r < 0)
			return r;
		reader->profile->undrivable_pins |= UINT64_C(1) << pin;
	}
	return 0;
}

static int read_pin(struct reader *reader, const char *text, struct error *error)
{
	reader->pin_line[reader->feature - reader->profile->features] = reader->last_line;
	return value_parse_whole(text, "", 1, PROFILE_PINS_MAX, &reader->feature->pin, error);
}

static int read_active(struct reader *reader, const char *text, struct error *error)
{
	if (strcasecmp(text, "low") != 0 && strcasecmp(text, "high") != 0)
		return error_set(error, -EINVAL, "'%.64s' is neither high nor low", text);
	reader->feature->active_low = strcasecmp(text, "low") == 0;
	reader->has_polarity[reader->feature - reader->profile->features] = true;
	return 0;
}

static const struct {
	struct ini_key name;
	int (*read)(struct reader *reader, const char *text, struct error *error);
} keys[] = {
	{ { "panel", "name" }, read_name },
	{ { "panel", "edid" }, read_matches },
	{ { "backlight", "duty" }, read_duty },
	{ { "backlight", "frequency" }, read_frequency },
	{ { "backlight", "nits" }, read_nits },
	{ { "backlight", "watts" }, read_watts },
	{ { "refresh", "sync-range" }, read_sync_range },
	{ { "timing", "limits" }, read_limits },
	{ { "timing", "clock" }, read_clock },
	{ { "timing", "lines" }, read_lines },
	{ { "timing", "line-length" }, read_line_length },
	{ { "feature NAME", "pin" }, read_pin },
	{ { "feature NAME", "active" }, read_active },
	{ { "pins", "ground" }, read_undrivable },
	{ { "pins", "reserved" }, read_undrivable },
};

static int enter_feature(struct reader *reader, const char *name, struct error *error)
{
	struct profile *profile = reader->profile;
	const struct profile_feature *known = profile_find_feature(profile, name);
	size_t index = known ? (size_t)(known - profile->features) : profile->n_features;

	if (!feature_name_is_valid(name))
		return error_set(error, -EINVAL, "'%s' cannot name a feature: " FEATURE_NAME_RULE,
				 name);
	if (index == PROFILE_FEATURES_MAX)
		return error_set(error, -EINVAL, "a profile has at most %d features",
				 PROFILE_FEATURES_MAX);

	reader->feature = &profile->features[index];
	if (!known) {
		TEXT_SET(reader->feature->name, "%s", name);
		reader->pin_line[profile->n_features++] = reader->last_line;
	}
	return 0;
}

static int on_entry(const struct ini_entry *entry, void *userdata, struct error *error)
{
	const char *feature = text_after(entry->section, "feature ");
	struct reader *reader = userdata;
	int r;

	reader->last_line = entry->line;
	reader->code_page = entry->code_page;
	r = feature ? enter_feature(reader, feature + strspn(feature, " "), error) : 0;
	if (r < 0)
		return r;
	r = INI_FIND_KEY(keys, feature ? "feature NAME" : entry->section, entry->key, error);
	return r < 0 ? r : keys[r].read(reader, entry->value, error);
}

static const char *find_feature_fault(const struct reader *reader, size_t index)
{
	const struct profile *profile = reader->profile;
	uint32_t pin = profile->features[index].pin;

	if (pin == 0)
		return "has no pin";
	if (!reader->has_polarity[index])
		return "does not say active = high or low";
	if (profile->undrivable_pins & (UINT64_C(1) << pin))
		return "is on a pin that [pins] lists as ground or reserved";
	for (size_t i = 0; i < index; i++)
		if (profile->features[i].pin == pin)
			return "is on the pin of another feature";
	return NULL;
}

static const char *find_fault(const struct profile *profile)
{
	const struct profile_timing *timing = &profile->timing;

	if (!profile->name[0] && profile->n_matches == 0)
		return "no [panel] section, and no earlier file of this name to amend";
	if (!profile->name[0])
		return "[panel] has no name";
	if (profile->n_matches == 0)
		return "[panel] has no edid, so no panel could match";
	if (timing->basis == TIMING_TABLE &&
	    (!timing->max_clock_khz || !timing->max_vtotal || !timing->max_htotal))
		return "[timing] needs all of clock, lines and line-length";
	return NULL;
}

static int check_whole(const struct reader *reader, const char *path, struct strlist *problems)
{
	const char *fault = find_fault(reader->profile);
	int r = fault ? -EINVAL : 0;

	if (fault)
		strlist_add(problems, "%s:%u: %s", path, reader->last_line, fault);
	for (size_t i = 0; i < reader->profile->n_features; i++) {
		fault = find_feature_fault(reader, i);
		if (!fault)
			continue;
		strlist_add(problems, "%s:%u: [feature %s] %s", path,
			    reader->pin_line[i] ? reader->pin_line[i] : reader->last_line,
			    reader->profile->features[i].name, fault);
		r = -EINVAL;
	}
	return r;
}

static int find_panel_section(const struct ini_entry *entry, void *userdata, struct error *error)
{
	bool *found = userdata;

	*found = *found || streq(entry->section, "panel");
	return 0;
}

static bool amends(const char *path, const void *data, size_t size)
{
	CLEANUP(strlist_clear) struct strlist reported_later = { 0 };
	bool found = false;

	(void)ini_read(path, data, size, find_panel_section, &found, &reported_later);
	return !found;
}

int profile_read(const char *path, const void *data, size_t size, const struct profile *base,
		 struct profile *ret, struct strlist *problems)
{
	struct profile profile;
	struct reader reader = { .profile = &profile, .last_line = 1 };
	int r;

	profile_init(&profile);
	if (base && amends(path, data, size))
		profile = *base;
	for (size_t i = 0; i < profile.n_features; i++)
		reader.has_polarity[i] = true;

	r = ini_read(path, data, size, on_entry, &reader, problems);
	if (r >= 0)
		r = check_whole(&reader, path, problems);
	if (r >= 0)
		*ret = profile;
	return r;
}
