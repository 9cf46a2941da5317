paneld-agent(1)

; SPDX-License-Identifier: MIT

# NAME

paneld-agent - apply paneld's refresh rate and adaptive sync in a desktop

# SYNOPSIS

*paneld-agent.service*

*/usr/libexec/paneld-agent* [_option_...]

# DESCRIPTION

While a compositor runs, only it may change the panel's mode. *paneld-agent*
passes it the requests of *paneld*(8), and reports changes made in the desktop's
own settings. It speaks wlr-output-management, sway's IPC, Mutter's
DisplayConfig and KWin's output management.

It starts with the graphical session, as a user service or through XDG
autostart. In a session that has neither, start it from the compositor's
configuration. A second agent for the same compositor leaves at once. It waits
for the daemon, and ends a few seconds after the compositor.

# OPTIONS

*-v*, *--verbose*
	Also log debugging messages.

*-h*, *--help*
	Print a summary.

*--version*
	Print the version.

# ENVIRONMENT

*WAYLAND_DISPLAY*, *DBUS_SESSION_BUS_ADDRESS*, *SWAYSOCK*
	Where the compositor is. *SWAYSOCK* is needed only for an unusual path.

*XDG_SESSION_ID*
	The logind session that it serves; by default, the compositor's.

*XDG_RUNTIME_DIR*
	Holds _paneld-agent.lock_.

# EXIT STATUS

*0*
	It was stopped, the compositor ended, or another agent serves it.

*1*
	It failed.

*2*
	Bad usage.

*69*
	No supported compositor was found.

# SEE ALSO

*panelctl*(1), *paneld*(8)
