/* SPDX-License-Identifier: MIT */
#include "daemon/bus/interfaces.h"

static int find_feature(struct call *call, struct feature **ret)
{
	const char *name;
	int r = sd_bus_message_read(call->message, "s", &name);

	return r < 0 ? r : features_find(&call->panel->features, name, ret, &call->request.error);
}

/* Switching a feature on may need a right of its own. Switching it off never does. */
static int check_feature(struct call *call)
{
	const struct setting_row *row;
	struct feature *feature;
	const char *name;
	int on = true, r = sd_bus_message_read(call->message, "s", &name);

	if (r >= 0 && !sd_bus_message_at_end(call->message, true))
		r = sd_bus_message_read(call->message, "b", &on);
	if (r < 0 || !on)
		return r;
	row = setting_find(SETTING_FEATURE(name));
	if (!row || streq(row->action, call->action))
		return 0;
	call->action = row->action;
	/* Nobody should type a password for a switch that the panel lacks. */
	return features_find(&call->panel->features, name, &feature, &call->request.error);
}

DEFINE_METHOD(set_feature, .action = ACTION_CHANGE_SETTINGS, .check = check_feature)
{
	struct feature *feature;
	int on, r = find_feature(call, &feature);

	if (r >= 0)
		r = sd_bus_message_read(call->message, "b", &on);
	return r < 0 ? r : feature_set(feature, on, &call->request.error);
}

DEFINE_METHOD(toggle_feature, .action = ACTION_CHANGE_SETTINGS, .check = check_feature)
{
	struct feature *feature;
	int r = find_feature(call, &feature);

	return r < 0 ? r : feature_toggle(feature, &call->request.error);
}

static DEFINE_GETTER(get_feature_map, struct features)
{
	bool states = streq(sink->property, "States"), sources = streq(sink->property, "Sources");

	sink_open_array(sink, states ? "{sb}" : "{ss}");
	for (const struct feature *each = field->items; each < field->items + field->count; each++)
		if (each->device && states)
			sink_put(sink, "{sb}", each->declared.name, each->on);
		else if (each->device && sources)
			sink_put(sink, "{ss}", each->declared.name, each->device->source);
		else if (!each->device && !states && !sources)
			sink_put(sink, "{ss}", each->declared.name, each->obstacle.message);
}

static void look(struct panel *panel)
{
	features_look(&panel->features);
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_PANEL("States", "a{sb}", get_feature_map, features),
	OF_PANEL("Sources", "a{ss}", get_feature_map, features),
	OF_PANEL("Obstacles", "a{ss}", get_feature_map, features),
	METHOD("SetFeature", set_feature, "sb", ARG(name) ARG(enabled)),
	METHOD("ToggleFeature", toggle_feature, "s", ARG(name)),
	SD_BUS_VTABLE_END,
};

const struct interface features_interface = { BUS_FEATURES, vtable, look };
