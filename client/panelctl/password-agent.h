/* SPDX-License-Identifier: MIT */
#pragma once

#include <sys/types.h>

/*
 * Starts pkttyagent, through which polkit can ask for a password on this terminal if the session
 * has no agent of its own. Returns its process ID once it is registered; 0 if it is not needed or
 * cannot run, which leaves it to the daemon to explain a refusal.
 */
pid_t password_agent_start(void);

/* Also serves CLEANUP(). */
void password_agent_stop(pid_t *pid);
