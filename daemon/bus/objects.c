/* SPDX-License-Identifier: MIT */
#include "daemon/bus/objects.h"

#include <stddef.h>

#include "daemon/bus/call.h"
#include "daemon/bus/properties.h"
#include "daemon/bus/service.h"
#include "lib/common/bus-names.h"

#define SIGNALLED SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE
#define CONSTANT SD_BUS_VTABLE_PROPERTY_CONST

#define OF_MANAGER(name, type, flags)                                                              \
	SD_BUS_PROPERTY(name, type, get_manager_part, offsetof(struct service, manager), flags)
#define OF_PANEL(name, type, getter, field)                                                        \
	SD_BUS_PROPERTY(name, type, getter, offsetof(struct panel, field), SIGNALLED)

/* call_start() does the authorisation that UNPRIVILEGED turns off in sd-bus. */
#define METHOD(name, types, names)                                                                 \
	SD_BUS_METHOD_WITH_NAMES(name, types, names, "", , call_start, SD_BUS_VTABLE_UNPRIVILEGED)
#define METHOD_WITH_NOTES(name, types, names)                                                      \
	SD_BUS_METHOD_WITH_NAMES(name, types, names, "as", SD_BUS_PARAM(notes), call_start,        \
				 SD_BUS_VTABLE_UNPRIVILEGED)
#define ARG SD_BUS_PARAM

static const sd_bus_vtable manager_vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_MANAGER("Version", "s", CONSTANT),
	OF_MANAGER("MainPanel", "o", SIGNALLED),
	OF_MANAGER("Problems", "as", SIGNALLED),
	METHOD("Reload", "", ""),
	SD_BUS_VTABLE_END,
};

static const sd_bus_vtable registry_vtable[] = {
	SD_BUS_VTABLE_START(0),
	METHOD("Register", "ss" BUS_AGENT_OUTPUTS, ARG(session) ARG(backend) ARG(outputs)),
	METHOD("Update", BUS_AGENT_OUTPUTS, ARG(outputs)),
	SD_BUS_VTABLE_END,
};

static const sd_bus_vtable panel_vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_PROPERTY("Id", "s", get_text, offsetof(struct panel, id), CONSTANT),
	OF_PANEL("Connector", "s", get_text, connector.name),
	OF_PANEL("Card", "s", get_text, connector.card),
	OF_PANEL("Vendor", "s", get_edid_part, edid),
	OF_PANEL("Product", "u", get_edid_part, edid),
	OF_PANEL("Names", "as", get_edid_part, edid),
	OF_PANEL("Width", "u", get_edid_part, edid),
	OF_PANEL("Height", "u", get_edid_part, edid),
	OF_PANEL("Edid", "ay", get_edid_part, edid),
	OF_PANEL("Profile", "s", get_text, profile.name),
	OF_PANEL("ProfileReason", "s", get_text, profile_reason),
	OF_PANEL("Warnings", "as", get_strlist, warnings),
	SD_BUS_PROPERTY("PowerSavings", "i", get_power_savings, 0, 0),
	SD_BUS_VTABLE_END,
};

static const sd_bus_vtable backlight_vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_PANEL("Brightness", "d", NULL, dimmer.goal.level),
	OF_PANEL("MinBrightness", "d", NULL, dimmer.scale.min),
	OF_PANEL("MaxBrightness", "d", NULL, dimmer.scale.max),
	OF_PANEL("Enabled", "b", get_bool, dimmer.enabled),
	OF_PANEL("Waiting", "b", get_bool, dimmer.waiting),
	OF_PANEL("Backend", "s", NULL, binding.backend),
	OF_PANEL("Device", "s", get_text, binding.name),
	OF_PANEL("DeviceReason", "s", get_text, binding.reason),
	OF_PANEL("FullNits", "d", NULL, profile.nits),
	OF_PANEL("FullWatts", "d", NULL, profile.watts),
	OF_PANEL("PwmFrequency", "u", NULL, dimmer.reached.hz),
	OF_PANEL("PwmFrequencyRange", "(uu)", get_range, binding.pwm_range),
	OF_PANEL("Ambient", "b", get_bool, ambient.on),
	OF_PANEL("AmbientObstacle", "s", NULL, ambient.obstacle),
	METHOD("SetBrightness", "du", ARG(percent) ARG(fade_ms)),
	METHOD("AdjustBrightness", "du", ARG(points) ARG(fade_ms)),
	METHOD("StepBrightness", "iu", ARG(steps) ARG(fade_ms)),
	METHOD("SetLuminance", "du", ARG(nits) ARG(fade_ms)),
	METHOD("SetEnabled", "b", ARG(enabled)),
	METHOD("SetPwmFrequency", "u", ARG(hz)),
	METHOD("SetAmbient", "b", ARG(enabled)),
	SD_BUS_VTABLE_END,
};

static const sd_bus_vtable features_vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_PANEL("States", "a{sb}", get_feature_map, features),
	OF_PANEL("Sources", "a{ss}", get_feature_map, features),
	OF_PANEL("Obstacles", "a{ss}", get_feature_map, features),
	METHOD("SetFeature", "sb", ARG(name) ARG(enabled)),
	METHOD("ToggleFeature", "s", ARG(name)),
	SD_BUS_VTABLE_END,
};

static const sd_bus_vtable refresh_vtable[] = {
	SD_BUS_VTABLE_START(0),
	OF_PANEL("Rate", "d", NULL, refresh.rate),
	OF_PANEL("Rates", "ad", get_rates, refresh.rates),
	OF_PANEL("AdaptiveSync", "s", get_on_off, refresh.vrr),
	OF_PANEL("VrrCapable", "s", get_yes_no, refresh.capable),
	OF_PANEL("AllowedRange", "(uu)", get_range, profile.sync_range),
	OF_PANEL("DriverRange", "(uu)", get_range, refresh.driver_range),
	OF_PANEL("SyncRange", "(uu)", get_range, refresh.sync_range),
	OF_PANEL("PendingRange", "(uu)", get_range, override.pending_range),
	OF_PANEL("PendingRates", "ad", get_rates, override.pending_rates),
	OF_PANEL("Override", "s", NULL, override.status),
	OF_PANEL("OverrideDetail", "s", get_text, override.detail),
	OF_PANEL("Controller", "s", get_text, refresh.controller),
	OF_PANEL("RateObstacle", "s", get_text, refresh.rate_obstacle),
	OF_PANEL("SyncObstacle", "s", get_text, refresh.sync_obstacle),
	METHOD("Query", "", ""),
	METHOD("SetRate", "d", ARG(hz)),
	METHOD("SetAdaptiveSync", "b", ARG(enabled)),
	METHOD_WITH_NOTES("SetSyncRange", "uu", ARG(min) ARG(max)),
	METHOD_WITH_NOTES("AddRate", "u", ARG(hz)),
	METHOD_WITH_NOTES("ResetOverride", "", ""),
	SD_BUS_SIGNAL_WITH_NAMES("Progress", "s", ARG(step), 0),
	SD_BUS_VTABLE_END,
};

const struct interface manager_interface = { BUS_MANAGER, manager_vtable };
const struct interface registry_interface = { BUS_AGENT_REGISTRY, registry_vtable };

const struct interface panel_interfaces[PANEL_INTERFACES] = {
	{ BUS_PANEL, panel_vtable },
	{ BUS_BACKLIGHT, backlight_vtable },
	{ BUS_FEATURES, features_vtable },
	{ BUS_REFRESH, refresh_vtable },
};
