paneld-agent(1)

; SPDX-License-Identifier: MIT

# NAME

paneld-agent - apply paneld's refresh rate and adaptive sync in a desktop

# SYNOPSIS

*paneld-agent.service*

*/usr/libexec/paneld-agent* [_option_...]

# DESCRIPTION

While a compositor or an X server runs, only it may change the panel's mode.
*paneld-agent* passes it the requests of *paneld*(8), and leaves other monitors
as they are. It serves GNOME, Cinnamon, Plasma, sway, Hyprland, niri, COSMIC,
other compositors with wlr-output-management, and X11 through RandR. On X11 it
changes only the rate.

It reports changes made in the desktop's own settings, which the daemon saves as
the user's choice. When the desktop returns to its stored set-up by itself, as
GNOME does for the lid, the daemon applies the saved choice again.

Under Plasma 6.2 and later it also keeps the brightness slider and the daemon in
step. While a rule names *game*, it tells the daemon whether GameMode has a
client; it never starts gamemoded.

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

*WAYLAND_DISPLAY*, *DBUS_SESSION_BUS_ADDRESS*
	Where the compositor is.

*DISPLAY*, *XAUTHORITY*
	The X server, if no compositor fits. It must be local, and not Xwayland.

*SWAYSOCK*, *NIRI_SOCKET*
	The compositor's own socket. Needed only for an unusual path.

*XDG_SESSION_ID*
	The logind session that it serves; by default, the compositor's.

*XDG_RUNTIME_DIR*
	Holds _paneld-agent.lock_, and is searched for the compositor's socket.

# EXIT STATUS

*0*
	It was stopped, the compositor ended, or another agent serves it.

*1*
	It failed.

*2*
	Bad usage.

*69*
	No supported desktop was found.

# SEE ALSO

*panelctl*(1), *paneld*(8)
