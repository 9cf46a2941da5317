/* SPDX-License-Identifier: MIT */
#pragma once

#include "common/macros.h"

#define MESSAGE_MAX 512

/*
 * Functions return a negative errno. Those whose failure a user will read also take one of these,
 * which may be NULL, for the sentence that names the cause.
 */
struct error {
	char message[MESSAGE_MAX];
};

/* Returns code. The message is made printable UTF-8, and may quote the previous one. */
int error_set(struct error *error, int code, const char *format, ...) PRINTF(3, 4);

/* The same, followed by ": " and the description of code. */
int error_set_errno(struct error *error, int code, const char *format, ...) PRINTF(3, 4);
