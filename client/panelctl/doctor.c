/* SPDX-License-Identifier: MIT */
#include "client/panelctl/commands.h"
#include "client/panelctl/findings.h"
#include "client/panelctl/gnome-extension.h"
#include "client/panelctl/screen.h"
#include "lib/common/text.h"

#define POLKIT "org.freedesktop.PolicyKit1"
#define SYSTEMD "org.freedesktop.systemd1"
#define OVERRIDE_SOCKET_PATH "/org/freedesktop/systemd1/unit/paneld_2doverride_2esocket"

static void check_service(struct findings *findings, const struct state *state)
{
	if (streq(state->version, PANELD_VERSION))
		findings_add(findings, "service", VERDICT_OK, NULL, "paneld %s is running",
			     state->version);
	else
		findings_add(findings, "service", VERDICT_FAULT,
			     "run 'systemctl restart paneld' as root",
			     "paneld %s is running, but panelctl is %s", state->version,
			     PANELD_VERSION);

	if (state->problems.count == 0)
		findings_add(findings, "files", VERDICT_OK, NULL,
			     "the configuration, the profiles and the saved state have no faults");
	for (size_t i = 0; i < state->problems.count; i++)
		findings_add(findings, "files", VERDICT_FAULT,
			     "correct that, then run 'systemctl reload paneld' as root", "%s",
			     state->problems.items[i]);
}

/* Asks what polkit would tell the daemon about this caller, without prompting. */
static int ask_polkit(sd_bus *bus, int *ret_allowed, int *ret_asks, sd_bus_error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const char *self;
	int r = sd_bus_get_unique_name(bus, &self);

	if (r >= 0)
		r = sd_bus_call_method(bus, POLKIT, "/org/freedesktop/PolicyKit1/Authority",
				       POLKIT ".Authority", "CheckAuthorization", error, &reply,
				       "(sa{sv})sa{ss}us", "system-bus-name", 1, "name", "s", self,
				       "org.paneld.change-settings", 0, 0, "");
	if (r >= 0)
		r = sd_bus_message_enter_container(reply, 'r', "bba{ss}");
	return r < 0 ? r : sd_bus_message_read(reply, "bb", ret_allowed, ret_asks);
}

static void check_permissions(struct findings *findings, sd_bus *bus)
{
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	int allowed = 0, asks = 0, r = ask_polkit(bus, &allowed, &asks, &error);
	bool root = geteuid() == 0;

	if (r < 0)
		findings_add(findings, "permissions", root ? VERDICT_NOTE : VERDICT_FAULT,
			     "install polkit and paneld's actions for it, and start polkit.service",
			     "only root can change more than brightness, because polkit gives no "
			     "answer (%s)",
			     error.message ? error.message : strerror(-r));
	else if (root)
		findings_add(findings, "permissions", VERDICT_OK, NULL,
			     "root may change everything; run this as a user to check theirs");
	else if (allowed)
		findings_add(findings, "permissions", VERDICT_OK, NULL,
			     "you may change everyday settings without a password");
	else
		findings_add(findings, "permissions", asks ? VERDICT_NOTE : VERDICT_FAULT,
			     "work in the active session at the machine itself, or use sudo",
			     asks ? "changing a setting asks you for a password"
				  : "you may read settings but not change them");
}

static void check_panel(struct findings *findings, const struct state *state)
{
	bool generic = streq(state->profile, "generic");

	if (state->vendor[0])
		findings_add(findings, "panel", VERDICT_OK, NULL, "%s, %ux%u, on %s-%s", state->id,
			     state->width, state->height, state->card, state->connector);
	else
		findings_add(findings, "panel", VERDICT_NOTE,
			     "give the kernel the panel's EDID with drm.edid_firmware",
			     "the panel on %s-%s has no usable EDID, so no profile can match",
			     state->card, state->connector);
	for (size_t i = 0; i < state->warnings.count; i++)
		findings_add(findings, "panel", VERDICT_NOTE, NULL, "%s", state->warnings.items[i]);

	findings_add(findings, "profile", generic ? VERDICT_NOTE : VERDICT_OK,
		     generic ? "put a profile with the datasheet's limits in " PANELD_CONFIG_DIR
			       "/profiles; brightness and refresh work without one"
			     : NULL,
		     "%s (%s)", state->profile, state->profile_reason);
}

static void check_backlight(struct findings *findings, const struct state *state)
{
	if (!state_has_backlight(state)) {
		findings_add(findings, "backlight", VERDICT_FAULT,
			     "name a device from /sys/class/backlight under [backlight] "
			     "in " PANELD_CONFIG_DIR
			     "/paneld.conf; if there is none, load the graphics "
			     "driver or boot with acpi_backlight=native; on a board, check [pwm]",
			     "%s", state->device_reason);
		return;
	}

	findings_add(findings, "backlight", VERDICT_OK, NULL, "%s at %s %% (%s)", state->device,
		     NUMBER(state->brightness), state->device_reason);
	if (!state->enabled)
		findings_add(findings, "backlight", VERDICT_NOTE, "run 'panelctl backlight on'",
			     "it is switched off");
	if (state->power_savings > 0)
		findings_add(findings, "backlight", VERDICT_NOTE,
			     "choose the performance power profile, or boot with amdgpu.abmlevel=0",
			     "amdgpu's panel_power_savings is %d, which washes out colours",
			     state->power_savings);
	if (state->ambient_obstacle[0])
		findings_add(findings, "ambient", VERDICT_FAULT,
			     "start iio-sensor-proxy, or run 'panelctl ambient off'", "%s",
			     state->ambient_obstacle);
}

static void check_overdrive(struct findings *findings, const struct state *state)
{
	const struct feature *overdrive = state_find_feature(state, FEATURE_OVERDRIVE);

	if (overdrive && overdrive->reachable)
		findings_add(findings, "overdrive", VERDICT_OK, NULL, "%s (%s)",
			     on_off(overdrive->enabled), overdrive->source);
	else if (overdrive)
		findings_add(findings, "overdrive", VERDICT_NOTE, NULL, "%s", overdrive->obstacle);
}

static void check_agent(struct findings *findings, const struct state *state)
{
	if (streq(state->controller, "console"))
		findings_add(findings, "agent", VERDICT_OK, NULL,
			     "not needed while no compositor owns the display");
	else if (state->controller[0])
		findings_add(findings, "agent", VERDICT_OK, NULL, "running, with its %s backend",
			     state->controller);
	else
		findings_add(
			findings, "agent", VERDICT_FAULT,
			"run 'systemctl --user start paneld-agent' in the graphical session; "
			"if it stops, 'journalctl --user -u paneld-agent' says why",
			"a compositor owns the display, and paneld-agent is not running in its "
			"session");
}

static void check_refresh(struct findings *findings, const struct state *state)
{
	if (state->query_failure[0])
		findings_add(findings, "refresh", VERDICT_FAULT,
			     "check that the graphics driver is loaded and /dev/dri has its card",
			     "%s", state->query_failure);
	else if (state->rate_obstacle[0])
		findings_add(findings, "refresh", VERDICT_NOTE, NULL, "%s", state->rate_obstacle);
	else if (state->rate > 0)
		findings_add(findings, "refresh", VERDICT_OK, NULL, "%s Hz", RATE(state->rate));
	else
		findings_add(findings, "refresh", VERDICT_NOTE, NULL, "the panel is off");

	if (state->sync_obstacle[0])
		findings_add(findings, "sync", VERDICT_NOTE, NULL, "%s", state->sync_obstacle);
	else
		findings_add(findings, "sync", VERDICT_OK, NULL,
			     "%s; the driver sees %s, the profile allows %s", state->adaptive_sync,
			     RANGE_HZ(state->driver_range), RANGE_HZ(state->allowed_range));

	if (streq(state->override, "none") && state->allowed_range.max > 0 &&
	    state->driver_range.min > state->allowed_range.min) {
		char remedy[MESSAGE_MAX];

		TEXT_SET(remedy, "run 'panelctl vrr range %s'", RANGE(state->allowed_range));
		findings_add(findings, "sync", VERDICT_NOTE, remedy,
			     "the panel can go down to %u Hz, but its EDID tells the driver %u",
			     state->allowed_range.min, state->driver_range.min);
	}
}

static void check_override(struct findings *findings, sd_bus *bus, const struct state *state)
{
	AUTO_FREE char *socket_state = NULL;

	if (streq(state->override, "missed"))
		findings_add(
			findings, "override", VERDICT_FAULT,
			"set the range or add the rate again, or run 'panelctl vrr range reset'",
			"%s", state->override_detail);
	else if (streq(state->override, "pending"))
		findings_add(findings, "override", VERDICT_NOTE, "reboot", "%s",
			     state->override_detail);
	else if (streq(state->override, "active"))
		findings_add(findings, "override", VERDICT_OK, NULL,
			     "the driver has the edited EDID; reset it before replacing the panel");
	else
		findings_add(findings, "override", VERDICT_OK, NULL, "none is installed");

	/* Without systemd on the bus there is nobody to ask. */
	if (sd_bus_get_property_string(bus, SYSTEMD, OVERRIDE_SOCKET_PATH, SYSTEMD ".Unit",
				       "ActiveState", NULL, &socket_state) >= 0 &&
	    !streq(socket_state, "active"))
		findings_add(findings, "override", VERDICT_FAULT,
			     "run 'systemctl enable --now paneld-override.socket' as root",
			     "paneld-override.socket is %s, so the EDID cannot be changed",
			     socket_state);
}

static void examine(struct findings *findings, struct client *client)
{
	CLEANUP(state_clear) struct state state = { 0 };
	int r = client_read_all(client, &state);

	/* These messages say what to do. */
	if (!state.version[0] || r == FAILURE_NO_DAEMON) {
		findings_add(findings, "service", VERDICT_FAULT, NULL, "%s", client->error.message);
		return;
	}

	check_service(findings, &state);
	check_permissions(findings, client->bus);
	if (r < 0) {
		findings_add(findings, "panel", VERDICT_FAULT,
			     "load the graphics driver (no 'nomodeset'), and check that "
			     "/sys/class/drm has a connected eDP, LVDS or DSI connector",
			     "%s", client->error.message);
		return;
	}

	check_panel(findings, &state);
	check_backlight(findings, &state);
	if (streq(state.backend, "kernel"))
		gnome_extension_check(findings);
	check_overdrive(findings, &state);
	check_refresh(findings, &state);
	check_agent(findings, &state);
	check_override(findings, client->bus, &state);
}

int command_doctor(struct client *client, const struct request *request)
{
	struct findings findings;

	findings_begin(&findings, request->json);
	examine(&findings, client);
	findings_end(&findings);
	return findings.n_faults > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
