/* SPDX-License-Identifier: MIT */
#include "client/panelctl/commands.h"
#include "client/panelctl/edid-file.h"
#include "client/panelctl/screen.h"
#include "lib/common/text.h"
#include "lib/files/profile-files.h"

struct decoded {
	struct edid *edid;
	const struct driver *driver; /* NULL for a file */
	char profile[SHORT_TEXT_MAX], profile_reason[MESSAGE_MAX];
	struct hz_range addable;
	struct error add_obstacle;	/* why no rate can be added */
	const struct strlist *problems; /* in one of the two below */
	struct profile_set profiles;
	struct strlist notes; /* about an edit */
	struct snapshot panel;
};

static void decoded_clear(struct decoded *decoded)
{
	edid_freep(&decoded->edid);
	profile_set_clear(&decoded->profiles);
	strlist_clear(&decoded->notes);
	snapshot_clear(&decoded->panel);
}

/* With --output it is the written EDID that is decoded. */
static int decode_file(const struct arguments *arguments, struct decoded *decoded,
		       struct error *error)
{
	struct profile profile;
	int r = edid_file_read(arguments->values[0], &decoded->edid, error);

	if (r < 0)
		return r;
	r = profile_files_load(&decoded->profiles);
	if (r < 0)
		return failure_from_errno(error, r, "cannot read the profiles");

	profile_choose(&decoded->profiles, decoded->edid, NULL, &profile, decoded->profile_reason);
	TEXT_SET(decoded->profile, "%s", profile.name);
	decoded->problems = &decoded->profiles.problems;
	if (arguments->output)
		r = edid_file_edit(arguments, &profile, &decoded->edid, &decoded->notes, error);
	decoded->addable = edid_addable(decoded->edid, &profile, &decoded->add_obstacle);
	return r;
}

static int decode_panel(struct client *client, struct decoded *decoded)
{
	struct snapshot *panel = &decoded->panel;
	struct error *error = &client->error;
	const struct property *edid;
	int r = client_read_manager(client, panel);

	if (r >= 0)
		r = client_read_panel(client, BUS_PANEL, panel);
	if (r >= 0)
		r = client_read_panel(client, BUS_REFRESH, panel);
	if (r < 0)
		return r;
	edid = property_of(panel, "Edid");
	if (edid->n_bytes == 0)
		return error_set(error, FAILURE_NOT_SUPPORTED, "the panel on %s has no usable EDID",
				 text_of(panel, "Connector"));
	if (edid_parse(edid->bytes, edid->n_bytes, &decoded->edid, error) < 0)
		return error_set(error, FAILURE_OTHER, "the panel on %s: %s",
				 text_of(panel, "Connector"), error->message);

	TEXT_SET(decoded->profile, "%s", text_of(panel, "Profile"));
	TEXT_SET(decoded->profile_reason, "%s", text_of(panel, "ProfileReason"));
	decoded->driver = driver_find(text_of(panel, "Driver"));
	decoded->addable = range_of(panel, "AddableRange");
	TEXT_SET(decoded->add_obstacle.message, "%s", text_of(panel, "AddObstacle"));
	decoded->problems = texts_of(panel, "Problems");
	return 0;
}

static void json_modes(struct json *json, const struct edid *edid, bool only_ignored)
{
	json_begin_array(json, only_ignored ? "ignored_modes" : "modes");
	for (const struct edid_mode *at = edid->modes; at < edid->modes + edid->n_modes; at++) {
		if (only_ignored && !at->ignored)
			continue;
		json_begin_object(json, NULL);
		json_integer(json, "width", at->width);
		json_integer(json, "height", at->height);
		json_real(json, "hz", edid_mode_hz(at));
		if (only_ignored)
			json_string(json, "reason", at->ignored);
		json_end(json);
	}
	json_end(json);
}

static void json_ranges(struct json *json, const struct edid *edid)
{
	json_begin_object(json, "ranges");
	json_optional_range(json, "limits", edid->limits);
	if (edid->n_adaptive_sync > 0) {
		json_begin_array(json, "adaptive_sync");
		for (size_t i = 0; i < edid->n_adaptive_sync; i++)
			json_optional_range(json, NULL, edid->adaptive_sync[i]);
		json_end(json);
	} else {
		json_null(json, "adaptive_sync");
	}
	json_optional_range(json, "displayid", edid->displayid_range);
	json_optional_range(json, "amd", edid->amd_range);
	json_end(json);
}

/* The rows that load no override are those of drivers for a backlight alone. */
static void json_driver_ranges(struct json *json, const struct edid *edid)
{
	const struct driver *driver;

	for (size_t i = 0; (driver = driver_at(i)); i++)
		if (driver->loads_override)
			json_optional_range(json, driver->name, edid_driver_range(edid, driver, 0));
}

static void print_json(const struct decoded *decoded)
{
	const struct edid *edid = decoded->edid;
	struct json json = { .out = stdout };

	json_begin_object(&json, NULL);
	json_string(&json, "vendor", edid->vendor);
	json_integer(&json, "product", edid->product);
	json_strings(&json, "names", &edid->names);
	json_string(&json, "profile", decoded->profile);
	json_string(&json, "profile_reason", decoded->profile_reason);
	json_optional_integer(&json, "width", edid->width);
	json_optional_integer(&json, "height", edid->height);
	json_optional_integer(&json, "bits_per_color", edid->bits_per_color);
	json_optional_real(&json, "max_luminance", edid->max_luminance);
	json_modes(&json, edid, false);
	json_modes(&json, edid, true);
	json_ranges(&json, edid);
	json_optional_range(&json, "driver_range", edid_driver_range(edid, decoded->driver, 0));
	JSON_OBJECT(&json, "driver_ranges", json_driver_ranges(&json, edid));
	json_optional_range(&json, "addable", decoded->addable);
	json_optional_string(&json, "add_obstacle", decoded->add_obstacle.message);
	if (decoded->notes.count > 0)
		json_strings(&json, "notes", &decoded->notes);
	json_strings(&json, "warnings", &edid->warnings);
	json_strings(&json, "problems", decoded->problems);
	json_end(&json);
}

static void print_range(struct hz_range range, const char *source)
{
	if (range.max > 0)
		screen_detail("%s in %s", RANGE_HZ(range), source);
}

/* Another driver gets a row only if it reads another range. */
static void print_driver_ranges(const struct decoded *decoded)
{
	struct hz_range own = edid_driver_range(decoded->edid, decoded->driver, 0);
	const struct driver *driver;

	screen_row("Sync range", "%s, as %s reads it", RANGE_HZ(own),
		   decoded->driver ? TEXT("the %s driver", decoded->driver->name) : "Linux");
	for (size_t i = 0; (driver = driver_at(i)); i++) {
		struct hz_range range = edid_driver_range(decoded->edid, driver, 0);

		if (driver->loads_override && (range.min != own.min || range.max != own.max))
			screen_row("", "%s, as the %s driver reads it", RANGE_HZ(range),
				   driver->name);
	}
}

static void print_modes(const struct edid *edid)
{
	for (const struct edid_mode *at = edid->modes; at < edid->modes + edid->n_modes; at++) {
		screen_row(at == edid->modes ? "Modes" : "",
			   "%ux%u%s at %s Hz (%s MHz, %ux%u total)", at->width, at->height,
			   at->interlaced ? "i" : "", NUMBER(edid_mode_hz(at)),
			   NUMBER(at->clock_khz / 1000.0), at->htotal, at->vtotal);
		if (at->ignored)
			screen_detail("Linux ignores it, because %s", at->ignored);
	}
}

static void print_addable(const struct decoded *decoded)
{
	struct hz_range range = decoded->addable;

	if (range.max > 0 && range.min == range.max)
		screen_row("Addable", "%u Hz", range.max);
	else
		screen_row("Addable", "%s", RANGE_HZ(range));
	if (decoded->add_obstacle.message[0])
		screen_detail("%s", decoded->add_obstacle.message);
}

static void print_text(const struct decoded *decoded)
{
	const struct edid *edid = decoded->edid;
	char names[MESSAGE_MAX];

	screen_row("Panel", "%s%04X (vendor %s, product %u)", edid->vendor, edid->product,
		   edid->vendor, edid->product);
	if (edid->names.count > 0)
		screen_row("Names", "%s", strlist_join(&edid->names, names, sizeof(names)));
	screen_row("Profile", "%s", decoded->profile);
	screen_detail("%s", decoded->profile_reason);
	if (edid->width > 0)
		screen_row("Resolution", "%ux%u", edid->width, edid->height);
	if (edid->bits_per_color > 0)
		screen_row("Depth", "%u bits per colour", edid->bits_per_color);
	if (edid->max_luminance > 0)
		screen_row("Luminance", "up to %.0f nits", edid->max_luminance);

	print_modes(edid);
	print_addable(decoded);

	print_driver_ranges(decoded);
	print_range(edid->limits, "the range limits descriptor");
	print_range(edid->displayid_range, "the DisplayID range block");
	for (size_t i = 0; i < edid->n_adaptive_sync; i++)
		print_range(edid->adaptive_sync[i], "the DisplayID Adaptive-Sync block");
	print_range(edid->amd_range, "the AMD block");
	screen_warnings(&edid->warnings);
	screen_warnings(decoded->problems);
	for (size_t i = 0; i < decoded->notes.count; i++)
		screen_row(i == 0 ? "Output" : "", "%s", decoded->notes.items[i]);
}

int command_edid(struct client *client, const struct arguments *arguments)
{
	CLEANUP(decoded_clear) struct decoded decoded = { 0 };
	const char *path = arguments->values[0];
	int r;

	if (path && client->wanted_panel)
		return error_set(&client->error, FAILURE_USAGE, "give a file or --panel, not both");

	r = path ? decode_file(arguments, &decoded, &client->error)
		 : decode_panel(client, &decoded);
	if (r < 0 || (arguments->output && edid_file_is_stdout(arguments->output)))
		return r;
	if (arguments->json)
		print_json(&decoded);
	else
		print_text(&decoded);
	return 0;
}
