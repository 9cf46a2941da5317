/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

#include "lib/common/macros.h"

/* The command that `hold` runs. It has our streams and environment, and gets our signals. */
struct child {
	pid_t pid;
	int signal_fd; /* call child_pass_signals() when this is readable */
	int status;    /* from waitpid() */
};

/* From now on no signal ends this process. A command that cannot be run exits with 126 or 127. */
int child_start(struct child *child, char *const *words, bool json);

/* Returns false once the command has ended. */
bool child_pass_signals(struct child *child);

/* Returns the command's exit status, or dies of the signal that killed it. */
int child_pass_status(const struct child *child);
