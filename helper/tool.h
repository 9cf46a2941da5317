/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/common/error.h"

#define TOOL_WORDS_MAX 4

/* One of the system's programs that rebuild boot files. */
struct tool {
	const char *words[TOOL_WORDS_MAX + 1];
	const char *product;	 /* what it rebuilds */
	const char *step_prefix; /* of the lines of its output that are worth showing */
};

bool tool_is_installed(const struct tool *tool);

/* Under another root, runs that root's own program, confined to it by chroot(). */
int tool_run(const struct tool *tool, struct error *error);

/* Writes the command as a person would type it. */
char *tool_command(const struct tool *tool, char buffer[static MESSAGE_MAX]);
#define TOOL_COMMAND(tool) tool_command(tool, (char[MESSAGE_MAX]){ 0 })
