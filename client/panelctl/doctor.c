/* SPDX-License-Identifier: MIT */
#include <glob.h>

#include "client/panelctl/commands.h"
#include "client/panelctl/findings.h"
#include "client/panelctl/gnome-extension.h"
#include "client/panelctl/report.h"
#include "client/panelctl/screen.h"
#include "lib/common/file.h"
#include "lib/common/text.h"
#include "lib/model/edid/native.h"
#include "lib/model/profile.h"

#define POLKIT "org.freedesktop.PolicyKit1"
#define SYSTEMD "org.freedesktop.systemd1"
#define ACCESS_REMEDY                                                                              \
	"run 'systemctl restart paneld-access.socket' and 'systemctl reload paneld' as root; "     \
	"if that does not help, journalctl -u 'paneld-access@*' says why"

static bool lacks_access(const char *failure)
{
	return strstr(failure, NO_DEVICE_ACCESS);
}

static const char *remedy_for(const char *failure, const char *usual)
{
	return lacks_access(failure) ? ACCESS_REMEDY : usual;
}

static void check_socket(struct findings *findings, sd_bus *bus, const char *name, const char *loss)
{
	const char *path = TEXT("/org/freedesktop/systemd1/unit/paneld_2d%s_2esocket", name);
	AUTO_FREE char *state = NULL;

	/* Without systemd on the bus there is nobody to ask. */
	if (sd_bus_get_property_string(bus, SYSTEMD, path, SYSTEMD ".Unit", "ActiveState", NULL,
				       &state) >= 0 &&
	    !streq(state, "active"))
		found_fault(findings, name,
			    TEXT("run 'systemctl start paneld-%s.socket' as root", name),
			    "paneld-%s.socket is %s, so %s", name, state, loss);
}

static void check_service(struct findings *findings, const struct snapshot *panel)
{
	if (streq(text_of(panel, "Version"), PANELD_VERSION))
		found_ok(findings, "service", "paneld %s is running", text_of(panel, "Version"));
	else
		found_fault(findings, "service", "run 'systemctl restart paneld' as root",
			    "paneld %s is running, but panelctl is %s", text_of(panel, "Version"),
			    PANELD_VERSION);

	if (texts_of(panel, "Problems")->count == 0)
		found_ok(findings, "files",
			 "the configuration, the profiles and the saved state have no faults");
	for (size_t i = 0; i < texts_of(panel, "Problems")->count; i++) {
		const char *problem = texts_of(panel, "Problems")->items[i];

		found_fault(findings, lacks_access(problem) ? "access" : "files",
			    remedy_for(problem,
				       "correct that, then run 'systemctl reload paneld' as root"),
			    "%s", problem);
	}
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
			     "only root can change more than brightness, and paneld cannot delay "
			     "sleep, because polkit gives no answer (%s)",
			     error.message ? error.message : strerror(-r));
	else if (root)
		found_ok(findings, "permissions",
			 "root may change everything; run this as a user to check theirs");
	else if (allowed)
		found_ok(findings, "permissions",
			 "you may change everyday settings without a password");
	else
		findings_add(findings, "permissions", asks ? VERDICT_NOTE : VERDICT_FAULT,
			     "work in the active session at the machine itself, or use sudo",
			     asks ? "changing a setting asks you for a password"
				  : "you may read settings but not change them");
}

static void check_panel(struct findings *findings, const struct snapshot *panel)
{
	bool generic = streq(text_of(panel, "Profile"), PROFILE_GENERIC);

	if (*text_of(panel, "Vendor"))
		found_ok(findings, "panel", "%s, %.0fx%.0f, on %s-%s", text_of(panel, "Id"),
			 number_of(panel, "Width"), number_of(panel, "Height"),
			 text_of(panel, "Card"), text_of(panel, "Connector"));
	else if (*text_of(panel, "Connector"))
		found_note(findings, "panel",
			   "give the kernel the panel's EDID with drm.edid_firmware",
			   "the panel on %s-%s has no usable EDID, so no profile can match",
			   text_of(panel, "Card"), text_of(panel, "Connector"));
	for (size_t i = 0; i < texts_of(panel, "Warnings")->count; i++)
		found_note(findings, "panel", NULL, "%s", texts_of(panel, "Warnings")->items[i]);

	findings_add(findings, "profile", generic ? VERDICT_NOTE : VERDICT_OK,
		     generic ? "put a profile with the datasheet's limits in " PANELD_CONFIG_DIR
			       "/profiles; brightness and refresh work without one"
			     : NULL,
		     "%s (%s)", text_of(panel, "Profile"), text_of(panel, "ProfileReason"));
}

static void check_driver(struct findings *findings, const struct snapshot *panel)
{
	const char *name = *text_of(panel, "Driver") ? text_of(panel, "Driver") : "its driver";
	const struct driver *driver = driver_find(name);
	char release[SHORT_TEXT_MAX];

	file_read_value("/proc/sys/kernel/osrelease", release, sizeof(release));
	found_ok(findings, "panel", "%s %s the sync range from %s, and an edited EDID %s", name,
		 streq(driver->name, name) ? "takes"
					   : "is not known to paneld; presumably it takes",
		 driver_range_source(driver),
		 !driver_loads_override(driver, release) ? "not on this kernel"
		 : driver->caches_edid			 ? "at the next boot"
							 : "at once");
}

/* A backlight can take every write and light nothing, which only the user can see. */
static void name_other_backlights(struct findings *findings, const struct snapshot *panel)
{
	CLEANUP(globfree) glob_t found = { 0 };
	const char *own = TEXT("/%s-%s/", text_of(panel, "Card"), text_of(panel, "Connector"));
	const char *likeliest = NULL;
	char others[MESSAGE_MAX] = "";

	(void)glob("/sys/class/backlight/*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		AUTO_FREE char *path = realpath(found.gl_pathv[i], NULL);
		const char *name = basename(found.gl_pathv[i]);

		if (!path || streq(name, text_of(panel, "Device")))
			continue;
		text_append(others, sizeof(others), ", ", name);
		if (!likeliest || strstr(path, own))
			likeliest = name;
	}
	if (likeliest)
		found_note(findings, "backlight",
			   TEXT("put 'device = %s' under [backlight] in " PANELD_CONFIG_DIR
				"/paneld.conf, then run 'systemctl reload paneld' as root",
				likeliest),
			   "if the screen does not follow %s, another backlight may drive it: %s",
			   text_of(panel, "Device"), others);
}

static void check_backlight(struct findings *findings, const struct snapshot *panel)
{
	if (!has_backlight(panel)) {
		found_fault(findings, "backlight",
			    remedy_for(text_of(panel, "DeviceReason"),
				       "name a device from /sys/class/backlight under [backlight] "
				       "in " PANELD_CONFIG_DIR
				       "/paneld.conf; if there is none, load the graphics "
				       "driver or boot with acpi_backlight=native; on a board, "
				       "check [pwm]"),
			    "%s", text_of(panel, "DeviceReason"));
		return;
	}

	found_ok(findings, "backlight", "%s at %s %% (%s)", text_of(panel, "Device"),
		 NUMBER(number_of(panel, "Brightness")), text_of(panel, "DeviceReason"));
	if (!number_of(panel, "Enabled"))
		found_note(findings, "backlight", "run 'panelctl backlight on'",
			   "it is switched off");
	if (number_of(panel, "PowerSavings") > 0)
		found_note(findings, "backlight",
			   "choose the performance power profile, or boot with amdgpu.abmlevel=0",
			   "amdgpu's panel_power_savings is %.0f, which washes out colours",
			   number_of(panel, "PowerSavings"));
	if (*text_of(panel, "AmbientObstacle"))
		found_fault(findings, "ambient",
			    "start iio-sensor-proxy, or run 'panelctl ambient off'", "%s",
			    text_of(panel, "AmbientObstacle"));
}

static void check_overdrive(struct findings *findings, const struct snapshot *panel)
{
	struct feature overdrive;

	if (!feature_named(panel, FEATURE_OVERDRIVE, &overdrive))
		return;
	if (overdrive.reachable)
		found_ok(findings, "overdrive", "%s (%s)", on_off(overdrive.enabled),
			 overdrive.source);
	else if (lacks_access(overdrive.obstacle))
		found_fault(findings, "overdrive", ACCESS_REMEDY, "%s", overdrive.obstacle);
	else
		found_note(findings, "overdrive", NULL, "%s", overdrive.obstacle);
}

static void check_agent(struct findings *findings, const struct snapshot *panel)
{
	if (streq(text_of(panel, "Controller"), "console"))
		found_ok(findings, "agent", "not needed while no compositor owns the display");
	else if (*text_of(panel, "Controller"))
		found_ok(findings, "agent", "running, with its %s backend",
			 text_of(panel, "Controller"));
	else
		found_fault(findings, "agent",
			    "run 'systemctl --user start paneld-agent' in the graphical session; "
			    "if it stops, 'journalctl --user -u paneld-agent' says why",
			    "a compositor owns the display, and paneld-agent is not running in its "
			    "session");
}

static void check_refresh(struct findings *findings, const struct snapshot *panel)
{
	struct hz_range allowed = range_of(panel, "AllowedRange"),
			driver = range_of(panel, "DriverRange");

	if (panel->query_failure[0])
		found_fault(findings, "refresh",
			    remedy_for(panel->query_failure, "check that the graphics driver is "
							     "loaded and /dev/dri has its card"),
			    "%s", panel->query_failure);
	else if (*text_of(panel, "RateObstacle"))
		found_note(findings, "refresh", NULL, "%s", text_of(panel, "RateObstacle"));
	else if (number_of(panel, "Rate") > 0)
		found_ok(findings, "refresh", "%s Hz", RATE(number_of(panel, "Rate")));
	else
		found_note(findings, "refresh", NULL, "the panel is off");

	if (*text_of(panel, "SyncObstacle"))
		found_note(findings, "sync", NULL, "%s", text_of(panel, "SyncObstacle"));
	else
		found_ok(findings, "sync", "%s; the driver sees %s, the profile allows %s",
			 text_of(panel, "AdaptiveSync"), RANGE_HZ(driver), RANGE_HZ(allowed));

	if (streq(text_of(panel, "Override"), "none") && allowed.max > 0 &&
	    driver.min > allowed.min)
		found_note(findings, "sync", TEXT("run 'panelctl vrr range %s'", RANGE(allowed)),
			   "the panel can go down to %u Hz, but its EDID tells the driver %u",
			   allowed.min, driver.min);
}

/* The driver may list a mode all the same, if it has a reader of its own. */
static void check_ignored_mode(struct findings *findings, const struct snapshot *panel)
{
	const struct property *bytes = property_of(panel, "Edid");
	CLEANUP(edid_freep) struct edid *edid = NULL;
	const struct edid_mode *mode;
	const char *remedy;
	uint32_t hz;

	if (edid_parse(bytes->bytes, bytes->n_bytes, &edid, NULL) < 0)
		return;
	mode = native_ignored(edid);
	if (!mode || rate_list_find(&property_of(panel, "Rates")->rates, edid_mode_hz(mode)) > 0)
		return;

	hz = timing_whole_hz(mode);
	remedy = TEXT("run 'panelctl refresh add %u', which mends it", hz);
	if (rate_list_find(&property_of(panel, "PendingRates")->rates, hz) > 0)
		remedy = "reboot; the override that mends it is installed";
	else if (*text_of(panel, "AddObstacle"))
		remedy = NULL;
	found_note(findings, "refresh", remedy,
		   "the panel has a mode of %s Hz, but Linux ignores it, because %s",
		   RATE(edid_mode_hz(mode)), mode->ignored);
}

static void check_override(struct findings *findings, sd_bus *bus, const struct snapshot *panel)
{
	const char *state = text_of(panel, "Override"), *detail = text_of(panel, "OverrideDetail");

	if (streq(state, "missed"))
		found_fault(
			findings, "override",
			"set the range or add the rate again, or run 'panelctl vrr range reset'",
			"%s", detail);
	else if (streq(state, "pending"))
		found_note(findings, "override", "reboot", "%s", detail);
	else if (streq(state, "active"))
		found_ok(findings, "override",
			 "the driver has the edited EDID; reset it before replacing the panel");
	else
		found_ok(findings, "override", "none is installed");

	check_socket(findings, bus, "override", "the EDID cannot be changed");
}

static void examine(struct findings *findings, struct client *client)
{
	CLEANUP(snapshot_clear) struct snapshot panel = { 0 };
	int r = client_read_all(client, &panel);

	/* The message itself says what to do, so there is no remedy. */
	if (!*text_of(&panel, "Version") || r == FAILURE_NO_DAEMON) {
		found_fault(findings, "service", NULL, "%s", client->error.message);
		return;
	}

	check_service(findings, &panel);
	check_permissions(findings, client->bus);
	check_socket(findings, client->bus, "access", "paneld gets no access to a new device");
	if (r < 0) {
		found_fault(findings, "panel",
			    "load the graphics driver (no 'nomodeset'), and check that "
			    "/sys/class/drm has a connected eDP, LVDS, DSI or DPI connector",
			    "%s", client->error.message);
		return;
	}

	check_driver(findings, &panel);
	check_panel(findings, &panel);
	check_backlight(findings, &panel);
	if (streq(text_of(&panel, "Backend"), "kernel")) {
		/* The configuration's [backlight] is the main panel's. */
		if (!client->wanted_panel)
			name_other_backlights(findings, &panel);
		gnome_extension_check(findings);
	}
	check_overdrive(findings, &panel);
	check_refresh(findings, &panel);
	check_ignored_mode(findings, &panel);
	check_agent(findings, &panel);
	check_override(findings, client->bus, &panel);
}

static int write_report(struct client *client, const char *path, bool as_json)
{
	struct findings findings = { 0 };
	struct json json = { .out = stdout };
	int r;

	if (as_json && streq(path, "-"))
		return error_set(&client->error, FAILURE_USAGE,
				 "a report is not JSON; name a file or leave out --json");
	r = report_open(path, &findings.report, &client->error);
	if (r < 0)
		return r;
	examine(&findings, client);
	r = report_finish(findings.report, path, &client->error);
	if (r < 0 || streq(path, "-"))
		return r;

	if (as_json)
		JSON_OBJECT(&json, NULL, json_string(&json, "report", TEXT("%s", path)));
	else
		puts(TEXT("Wrote %s. Read it, then attach it to your bug report.", path));
	return 0;
}

int command_doctor(struct client *client, const struct arguments *arguments)
{
	struct findings findings;

	if (arguments->report)
		return write_report(
			client, arguments->n_values ? arguments->values[0] : REPORT_DEFAULT_PATH,
			arguments->json);
	findings_begin(&findings, arguments->json);
	examine(&findings, client);
	findings_end(&findings);
	return findings.n_faults > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
