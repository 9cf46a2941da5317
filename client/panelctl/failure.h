/* SPDX-License-Identifier: MIT */
#pragma once

#include <systemd/sd-bus.h>

#include "client/panelctl/json.h"

/*
 * A command's negative errno picks the error's name in JSON and the exit status. So a failure of
 * a system call or a library is passed on as FAILURE_OTHER, with its cause in the message.
 */
#define FAILURE_USAGE (-ENOEXEC)
#define FAILURE_NO_DAEMON (-ECONNREFUSED)
#define FAILURE_NO_PANEL (-ENXIO)
#define FAILURE_NO_DEVICE (-ENODEV)
#define FAILURE_NOT_SUPPORTED (-EOPNOTSUPP)
#define FAILURE_OTHER (-EPROTO)

#define EXIT_USAGE 2

/* Returns FAILURE_OTHER, with the message "what: description of code". */
static inline int failure_from_errno(struct error *error, int code, const char *what)
{
	error_set_errno(error, code, "%s", what);
	return FAILURE_OTHER;
}

/* Turns the answer of the daemon or the bus into a failure that says what to do. */
int failure_from_bus(struct error *error, const sd_bus_error *bus_error);

/* Adds the keys "error" and "message" to an open object. */
void json_failure(struct json *json, int code, const char *message);

/* Writes to standard error, and returns the exit status. */
int failure_report(int code, const struct error *error, bool json);

/* Writes a warning to standard error. */
void warning_report(const char *message, bool json);

/* Fails if anything written to standard output so far was lost. */
int output_flush(struct error *error);
