paneld-settings(1)

; SPDX-License-Identifier: MIT

# NAME

paneld-settings - change the built-in display panel's settings in a window

# SYNOPSIS

*paneld-settings* [*--page* _page_]

# DESCRIPTION

*paneld-settings* shows what the panel can do, and changes it through
*paneld*(8). Launchers list it as Panel Settings. It needs no privileges: where
a change needs a password, the desktop asks for it.

A change takes effect at once. If it is refused, the control goes back and a
message gives the cause. A control that is unavailable says why. Changes that
other programs make appear as they happen.

# PAGES

*display*
	The model and its profile, brightness, ambient light, overdrive and the
	other switches.

*refresh*
	The refresh rate, adaptive sync, and a picture of the panel's rates. Adds a
	rate, changes the sync range, or resets both.

*rules*
	The rule for each situation, those in force, and the programs that hold a
	setting.

*doctor*
	The findings of *panelctl doctor*, and its report as a file. The page runs
	that command from *PATH*, so it works without the daemon and sees your own
	session. A report replaces no file but an earlier report.

# OPTIONS

*--page* _page_
	Open this page. If the window is open already, it is raised and turns to it.

*-h*, *--help*
	Print a summary.

*--version*
	Print the version.

# KEYS

*Alt+1* to *Alt+4*
	Turn to a page.

*Ctrl+W*, *Ctrl+Q*
	Close the window.

# SEE ALSO

*panelctl*(1), *paneld*(8), *paneld.conf*(5)
