/* SPDX-License-Identifier: MIT */
#include "client/panelctl/failure.h"

#include "client/panelctl/screen.h"
#include "lib/common/bus-names.h"
#include "lib/common/text.h"

#define DAEMON_ERROR_PREFIX BUS_NAME ".Error."
#define SEE_LOG "see 'journalctl -u paneld'"

static const struct {
	int code;
	const char *name;
} names[] = {
	{ -EINVAL, "InvalidValue" },
	{ -ERANGE, "InvalidValue" },
	{ FAILURE_NO_PANEL, "NoPanel" },
	{ FAILURE_NO_DEVICE, "NoDevice" },
	{ FAILURE_NOT_SUPPORTED, "NotSupported" },
	{ -EIO, "DeviceFailed" },
	{ -EACCES, "NotAuthorized" },
	{ -EUNATCH, "AgentUnavailable" },
	{ -EBUSY, "Busy" },
	{ FAILURE_USAGE, "Usage" },
	{ FAILURE_NO_DAEMON, "NoDaemon" },
};

/* Errors of the bus and of systemd, by the beginning of their names. */
static const struct {
	const char *prefix;
	int code;
	const char *advice;
} explanations[] = {
	{ SD_BUS_ERROR_SERVICE_UNKNOWN, FAILURE_NO_DAEMON,
	  "paneld is not running, and is not installed as a service; install it, then run "
	  "'systemctl enable --now paneld' as root" },
	{ SD_BUS_ERROR_NAME_HAS_NO_OWNER, FAILURE_NO_DAEMON,
	  "paneld is not running; run 'systemctl start paneld' as root" },
	{ "org.freedesktop.DBus.Error.Spawn.", FAILURE_NO_DAEMON,
	  "paneld is not running and could not be started; see 'systemctl status paneld'" },
	{ "org.freedesktop.systemd1.", FAILURE_NO_DAEMON,
	  "paneld is not running and could not be started; see 'systemctl status paneld'" },
	{ "org.freedesktop.DBus.Error.TimedOut", FAILURE_NO_DAEMON,
	  "paneld did not start in time; see 'systemctl status paneld'" },
	{ SD_BUS_ERROR_NO_REPLY, FAILURE_NO_DAEMON,
	  "paneld stopped or did not answer, so the outcome is unknown; " SEE_LOG },
	{ SD_BUS_ERROR_TIMEOUT, FAILURE_NO_DAEMON,
	  "paneld did not answer, so the outcome is unknown; " SEE_LOG },
	{ SD_BUS_ERROR_ACCESS_DENIED, -EACCES,
	  "the system bus refused the request; reinstall paneld to restore its bus policy" },
	{ SD_BUS_ERROR_UNKNOWN_METHOD, FAILURE_OTHER,
	  "the running paneld is another release; run 'systemctl restart paneld' as root" },
};

static int code_of(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (streq(names[i].name, name))
			return names[i].code;
	return FAILURE_OTHER;
}

int failure_from_bus(struct error *error, const sd_bus_error *bus_error)
{
	const char *message = bus_error->message ? bus_error->message : bus_error->name;
	const char *own = text_after(bus_error->name, DAEMON_ERROR_PREFIX);

	if (own)
		return error_set(error, code_of(own), "%s", message);
	if (streq(bus_error->name, SD_BUS_ERROR_UNKNOWN_OBJECT))
		return error_set(
			error, FAILURE_NO_PANEL,
			"no built-in panel (eDP, LVDS, DSI or DPI) is connected; paneld is "
			"waiting for one");

	for (size_t i = 0; i < ARRAY_SIZE(explanations); i++)
		if (text_after(bus_error->name, explanations[i].prefix))
			return error_set(error, explanations[i].code, "%s (%s)",
					 explanations[i].advice, message);
	return error_set(error, FAILURE_OTHER, "%s (%s)", message, bus_error->name);
}

void json_failure(struct json *json, int code, const char *message)
{
	const char *name = "Failed";

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (names[i].code == code)
			name = names[i].name;
	json_string(json, "error", name);
	json_string(json, "message", message);
}

int failure_report(int code, const struct error *error, bool json)
{
	const char *message = error->message[0] ? error->message : strerror(-code);
	struct json document = { .out = stderr };

	if (json) {
		JSON_OBJECT(&document, NULL, json_failure(&document, code, message));
	} else {
		screen_styled(stderr, STYLE_BAD, "panelctl:");
		fprintf(stderr, " %s\n", message);
	}
	return code == FAILURE_USAGE || code == -EINVAL || code == -ERANGE ? EXIT_USAGE
									   : EXIT_FAILURE;
}

void warning_report(const char *message, bool json)
{
	struct json document = { .out = stderr };

	if (json) {
		JSON_OBJECT(&document, NULL, json_string(&document, "warning", message));
	} else {
		screen_styled(stderr, STYLE_WARNING, "panelctl: warning:");
		fprintf(stderr, " %s\n", message);
	}
}

int output_flush(struct error *error)
{
	if (fflush(stdout) != 0)
		return failure_from_errno(error, -errno, "cannot write to standard output");
	if (ferror(stdout))
		return error_set(error, FAILURE_OTHER, "cannot write to standard output");
	return 0;
}
