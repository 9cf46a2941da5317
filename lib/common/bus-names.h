/* SPDX-License-Identifier: MIT */
#pragma once

/* The names that the XML files in dbus/ document. */

#define BUS_NAME "org.paneld.Paneld1"
#define BUS_ROOT_PATH "/org/paneld/Paneld1"
#define BUS_PANELS_PATH BUS_ROOT_PATH "/panel"
#define BUS_AUTO_PANEL_PATH BUS_PANELS_PATH "/auto"
#define BUS_AGENT_PATH BUS_ROOT_PATH "/agent"

#define BUS_MANAGER BUS_NAME ".Manager"
#define BUS_PANEL BUS_NAME ".Panel"
#define BUS_BACKLIGHT BUS_NAME ".Backlight"
#define BUS_FEATURES BUS_NAME ".Features"
#define BUS_REFRESH BUS_NAME ".Refresh"
#define BUS_DESKTOP BUS_NAME ".Desktop"
#define BUS_AGENT_REGISTRY BUS_NAME ".AgentRegistry"
#define BUS_AGENT BUS_NAME ".Agent"

#define BUS_ERROR_INVALID_VALUE BUS_NAME ".Error.InvalidValue"
#define BUS_ERROR_NO_PANEL BUS_NAME ".Error.NoPanel"
#define BUS_ERROR_NO_DEVICE BUS_NAME ".Error.NoDevice"
#define BUS_ERROR_NOT_SUPPORTED BUS_NAME ".Error.NotSupported"
#define BUS_ERROR_DEVICE_FAILED BUS_NAME ".Error.DeviceFailed"
#define BUS_ERROR_NOT_AUTHORIZED BUS_NAME ".Error.NotAuthorized"
#define BUS_ERROR_AGENT_UNAVAILABLE BUS_NAME ".Error.AgentUnavailable"
#define BUS_ERROR_BUSY BUS_NAME ".Error.Busy"
#define BUS_ERROR_FAILED BUS_NAME ".Error.Failed"

/* One output as an agent reports it: connector, rate, rates, sync on, obstacle to sync. */
#define BUS_AGENT_OUTPUT_FIELDS "suaubs"
#define BUS_AGENT_OUTPUTS "a(" BUS_AGENT_OUTPUT_FIELDS ")"

/* A desktop's brightness slider runs from 0 to this. */
#define SLIDER_MAX 10000U

/* Ends the daemon's message about a device that it may not open. panelctl doctor looks for it. */
#define NO_DEVICE_ACCESS "paneld-access has not let the user paneld open it; see paneld-access(8)"
