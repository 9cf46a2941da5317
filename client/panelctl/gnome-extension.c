/* SPDX-License-Identifier: MIT */
#include "client/panelctl/gnome-extension.h"

#include "lib/common/bus.h"
#include "lib/common/loop.h"
#include "lib/common/text.h"

#define SHELL "org.gnome.Shell"
#define SHELL_PATH "/org/gnome/Shell"
#define SHELL_EXTENSIONS SHELL ".Extensions"
#define UUID "paneld@paneld.org"
#define ENABLE "'gnome-extensions enable " UUID "'"
#define CONSEQUENCE ", so GNOME's brightness slider and keys do not follow paneld"

#define FIRST_VERSION_IN_NEED 49
#define TIMEOUT_US (5 * USEC_PER_SEC)

/* The Shell's own numbers. It has more, which all mean that the extension is not running. */
enum {
	STATE_UNKNOWN = 0,
	STATE_ACTIVE = 1,
	STATE_ERROR = 3,
	STATE_OUT_OF_DATE = 4
};

struct shell {
	char version[32];
	int allows_extensions;
	double state;
	char error[MESSAGE_MAX];
};

/* A call would wait for the connection too, but for a minute and a half. */
static int connect_to_session(sd_bus **ret)
{
	int r = sd_bus_open_user(ret);

	while (r >= 0 && sd_bus_is_ready(*ret) <= 0) {
		r = sd_bus_process(*ret, NULL);
		if (r == 0 && sd_bus_wait(*ret, TIMEOUT_US) <= 0)
			return -ENOTCONN;
	}
	return r;
}

/* Calls a method that takes a string and returns a dictionary, without starting the Shell. */
static int ask(sd_bus *bus, const char *interface, const char *method, const char *argument,
	       struct shell *shell)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const char *version = NULL, *error = "";
	const struct bus_entry wanted[] = {
		{ "ShellVersion", "s", &version },
		{ "UserExtensionsEnabled", "b", &shell->allows_extensions },
		{ "state", "d", &shell->state },
		{ "error", "s", &error },
		{ 0 },
	};
	int r = sd_bus_message_new_method_call(bus, &call, SHELL, SHELL_PATH, interface, method);

	if (r >= 0)
		r = sd_bus_message_set_auto_start(call, false);
	if (r >= 0)
		r = sd_bus_message_append(call, "s", argument);
	if (r >= 0)
		r = sd_bus_call(bus, call, TIMEOUT_US, NULL, &reply);
	if (r >= 0)
		r = bus_read_dictionary(reply, wanted);
	if (version)
		TEXT_SET(shell->version, "%s", version);
	TEXT_SET(shell->error, "%s", error);
	return r;
}

static void judge(struct findings *findings, const struct shell *shell)
{
	if (shell->state == STATE_ACTIVE)
		findings_add(findings, "gnome", VERDICT_OK, NULL, "the extension " UUID " is on");
	else if (shell->state == STATE_UNKNOWN)
		findings_add(findings, "gnome", VERDICT_FAULT, "log in again, then run " ENABLE,
			     "GNOME Shell has not loaded the extension " UUID CONSEQUENCE);
	else if (shell->state == STATE_ERROR)
		findings_add(findings, "gnome", VERDICT_FAULT, "upgrade paneld, and log in again",
			     "the extension " UUID " has failed (%s)" CONSEQUENCE, shell->error);
	else if (shell->state == STATE_OUT_OF_DATE)
		findings_add(findings, "gnome", VERDICT_FAULT, "upgrade paneld, and log in again",
			     "the extension " UUID " is not made for GNOME %s" CONSEQUENCE,
			     shell->version);
	else if (!shell->allows_extensions)
		findings_add(findings, "gnome", VERDICT_FAULT,
			     "run 'gsettings set org.gnome.shell disable-user-extensions false' "
			     "and " ENABLE,
			     "all extensions are switched off" CONSEQUENCE);
	else
		findings_add(findings, "gnome", VERDICT_FAULT, "run " ENABLE,
			     "the extension " UUID " is off" CONSEQUENCE);
}

void gnome_extension_check(struct findings *findings)
{
	/* Not flushed on closing, which would wait for a bus that never answered. */
	CLEANUP(sd_bus_close_unrefp) sd_bus *bus = NULL;
	struct shell shell = { 0 };
	int r;

	if (connect_to_session(&bus) < 0)
		return;
	r = ask(bus, BUS_PROPERTIES, "GetAll", SHELL_EXTENSIONS, &shell);
	if (r != -ETIMEDOUT && strtol(shell.version, NULL, 10) < FIRST_VERSION_IN_NEED)
		return;
	if (r >= 0)
		r = ask(bus, SHELL_EXTENSIONS, "GetExtensionInfo", UUID, &shell);
	if (r >= 0)
		judge(findings, &shell);
	else
		findings_add(findings, "gnome", VERDICT_NOTE, NULL,
			     "cannot ask GNOME Shell whether the extension " UUID " is on: %s",
			     strerror(-r));
}
