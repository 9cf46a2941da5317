/* SPDX-License-Identifier: MIT */
#pragma once

#include <errno.h>

#include "lib/common/macros.h"

#define MESSAGE_MAX 512

/*
 * Functions return a negative errno. Those whose failure a user will read also take one of these,
 * which may be NULL, for the sentence that names the cause.
 */
struct error {
	char message[MESSAGE_MAX];
};

/* Writes the message, and after it ": " and the description of code, unless that is 0. */
void error_write(struct error *error, int code, const char *format, ...) PRINTF(3, 4);

/*
 * Both evaluate to code, and the second appends its description. The message is sanitized, and may
 * quote the previous one. They are macros so that static analysis sees what a failure returns.
 */
#define error_set(error, code, ...) ERROR_SET(error, code, false, __VA_ARGS__)
#define error_set_errno(error, code, ...) ERROR_SET(error, code, true, __VA_ARGS__)

#define ERROR_SET(error, code, described, ...)                                                     \
	({                                                                                         \
		int error_code = (code);                                                           \
		error_write(error, (described) ? error_code : 0, __VA_ARGS__);                     \
		error_code;                                                                        \
	})
