/* SPDX-License-Identifier: MIT */
#include "daemon/apply.h"
#include "daemon/bus/interfaces.h"

static DEFINE_GETTER(get_edid_part, struct edid *)
{
	static const struct edid blank;
	const struct edid *edid = *field ? *field : &blank;

	if (streq(sink->property, "Vendor"))
		sink_put(sink, "s", edid->vendor);
	else if (streq(sink->property, "Product"))
		sink_put(sink, "u", (uint32_t)edid->product);
	else if (streq(sink->property, "Width"))
		sink_put(sink, "u", edid->width);
	else if (streq(sink->property, "Height"))
		sink_put(sink, "u", edid->height);
	else
		sink_put_numbers(sink, 'y', edid->bytes, edid->size);
}

static DEFINE_GETTER(get_names, struct edid *)
{
	sink_open_array(sink, "s");
	sink_put_strings(sink, *field ? (*field)->names.items : NULL);
}

static DEFINE_GETTER(get_warnings, struct host)
{
	const struct panel *panel = CONTAINER_OF(field, struct panel, host);
	CLEANUP(strlist_clear) struct strlist of_rules = { 0 };

	/* A rule is written for the main panel. Another gets what it can take of it. */
	if (panel == panel->machine->panels)
		apply_warn_of_rules(panel, &of_rules);
	sink_open_array(sink, "s");
	sink_put_strings(sink, panel->warnings.items);
	sink_put_strings(sink, of_rules.items);
	if (panel->refresh.queue.trial.problem[0])
		sink_put(sink, "s", panel->refresh.queue.trial.problem);
}

static DEFINE_GETTER(get_reasons, struct host)
{
	static const char *const kinds[] = {
		[OVERLAY_RULE] = "rule",
		[OVERLAY_HOLD] = "hold",
		[OVERLAY_DIM] = "dim",
	};
	const struct panel *panel = CONTAINER_OF(field, struct panel, host);

	sink_open_array(sink, "{s(ssb)}");
	FOR_EACH_OVERLAY (each, panel->layers.stack)
		FOR_EACH_SETTING (item, &each->values) {
			struct decision decision = layers_decide(&panel->layers, item->name);

			if (decision.reason == each && apply_check(panel, item, NULL) >= 0)
				sink_put(sink, "{s(ssb)}", rule_key(item->name), kinds[each->kind],
					 each->name, decision.overruled);
		}
}

static DEFINE_GETTER(get_power_savings, struct connector)
{
	sink_put(sink, "i", connector_power_savings(field));
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_PROPERTY("Id", "s", get_text, offsetof(struct panel, host.id), CONSTANT),
	OF_PANEL("Connector", "s", get_text, connector.name),
	OF_PANEL("Card", "s", get_text, connector.card),
	OF_PANEL("Driver", "s", get_text, connector.driver_name),
	OF_PANEL("Vendor", "s", get_edid_part, edid),
	OF_PANEL("Product", "u", get_edid_part, edid),
	OF_PANEL("Names", "as", get_names, edid),
	OF_PANEL("Width", "u", get_edid_part, edid),
	OF_PANEL("Height", "u", get_edid_part, edid),
	OF_PANEL("Edid", "ay", get_edid_part, edid),
	OF_PANEL("Profile", "s", get_text, profile.name),
	OF_PANEL("ProfileReason", "s", get_text, profile_reason),
	OF_PANEL("Warnings", "as", get_warnings, host),
	OF_PANEL("Reasons", "a{s(ssb)}", get_reasons, host),
	SD_BUS_PROPERTY("PowerSavings", "i", get_power_savings, offsetof(struct panel, connector),
			0),
	SD_BUS_VTABLE_END,
};

const struct interface panel_interface = { BUS_PANEL, vtable, NULL };
