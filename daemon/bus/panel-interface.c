/* SPDX-License-Identifier: MIT */
#include "daemon/bus/interfaces.h"

static DECLARE_GETTER(get_power_savings)
{
	return sd_bus_message_append(reply, "i", connector_power_savings(field));
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_PROPERTY("Id", "s", get_text, offsetof(struct panel, host.id), CONSTANT),
	OF_PANEL("Connector", "s", get_text, connector.name),
	OF_PANEL("Card", "s", get_text, connector.card),
	OF_PANEL("Driver", "s", get_text, connector.driver_name),
	OF_PANEL("Vendor", "s", get_edid_part, edid),
	OF_PANEL("Product", "u", get_edid_part, edid),
	OF_PANEL("Names", "as", get_edid_part, edid),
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
