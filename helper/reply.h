/* SPDX-License-Identifier: MIT */
#pragma once

#include <stdbool.h>

#include "lib/common/error.h"

/* Replies go to standard output: the protocol's lines, or plain ones for a person. */
void reply_open(bool plain);
void reply_progress(const char *format, ...) PRINTF(1, 2);
void reply_note(const char *format, ...) PRINTF(1, 2);

/* The last line, for a result that is zero or a negative errno. */
void reply_finish(int result, const struct error *error);
