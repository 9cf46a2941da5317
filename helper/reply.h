/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/error.h"
#include "lib/files/override-protocol.h"

/* Replies go to standard output: the protocol's lines, or plain ones for a person. */
void reply_open(bool plain);
void reply(const char *word, const char *format, ...) PRINTF(2, 3);
#define reply_progress(...) reply(OVERRIDE_REPLY_PROGRESS, __VA_ARGS__)
#define reply_note(...) reply(OVERRIDE_REPLY_NOTE, __VA_ARGS__)

/* Writes the last line. result is zero or a negative errno. */
void reply_finish(int result, const struct error *error);
