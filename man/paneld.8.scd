paneld(8)

; SPDX-License-Identifier: MIT

# NAME

paneld - daemon for built-in display panels

# SYNOPSIS

*paneld.service*

*/usr/libexec/paneld* [_option_...]

# DESCRIPTION

*paneld* finds each connected built-in panel (eDP, LVDS or DSI), picks its
*paneld-profile*(5), and controls its brightness, switches, refresh rate and
adaptive sync within that profile's limits. It serves *org.paneld.Paneld1* on
the system bus; *panelctl*(1) is its client. Devices may come late, vanish and
return.

Under a compositor, *paneld-agent*(1) sets the rate and adaptive sync for it.
*paneld-override*(8) installs edited EDIDs.

# OPTIONS

*--config* _file_
	Read this instead of _/etc/paneld/paneld.conf_.

*--state-dir* _directory_
	Keep the state here instead of in _/var/lib/paneld_.

*--override-socket* _path_
	Reach *paneld-override*(8) here instead of at
	_/run/paneld-override.socket_.

*--verbose*
	Also log debugging messages.

# FILES

_/etc/paneld/paneld.conf_
	See *paneld.conf*(5).

_/var/lib/paneld/state.ini_
	The saved settings.

# SEE ALSO

*panelctl*(1), *paneld-agent*(1), *paneld.conf*(5), *paneld-profile*(5),
*paneld-override*(8)
