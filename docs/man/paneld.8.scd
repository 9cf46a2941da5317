paneld(8)

; SPDX-License-Identifier: MIT

# NAME

paneld - daemon for built-in display panels

# SYNOPSIS

*paneld.service*

*/usr/libexec/paneld* [_option_...]

# DESCRIPTION

*paneld* finds each connected built-in panel (eDP, LVDS, DSI or DPI), picks its
*paneld-profile*(5), and controls its brightness, switches, refresh rate and
adaptive sync within that profile's limits. It serves *org.paneld.Paneld1* on
the system bus; *panelctl*(1) is its client. Devices may come late, vanish and
return.

The main panel, which commands mean and which has the configuration's devices,
is the one on *[panel] connector* of *paneld.conf*(5). Otherwise it is the first
lit one by name, passing over a strip such as a Touch Bar, and a screen of
another kind that has less than half the pixels. A GPU that does no modesetting
has no connectors; if it has a backlight, that is a panel with brightness only.
A panel whose EDID comes late starts as _unknown_, and keeps its settings when
it gets its name.

Under a compositor, *paneld-agent*(1) sets the rate and adaptive sync for it.
*paneld-override*(8) installs edited EDIDs.

# PRIVILEGES

paneld runs as the user _paneld_, which the installation creates, with no
capability and no network. It can write its own state, and the devices that
*paneld-access*(8) gives it. That program and *paneld-override*(8) run as root,
each for one request.

paneld needs polkit: to authorise users, for logind to let it delay sleep, and to
claim the light sensor, which a rule in _org.paneld.rules_ allows.

# SAVED SETTINGS

Brightness, switches, PWM frequency, refresh rate, adaptive sync and the ambient
setting are saved for each panel model, with brightness as a percentage, so they
outlast a change of driver or connector. They are put back when the panel
appears; the self-test and a dark backlight never are, and no level below 1 %.
Once paneld has restored a level, *systemd-backlight*(8) leaves that device
alone. The rules of *panelctl rule* are saved for the whole machine; what a rule,
a hold or *panelctl dim* sets is not.

The state file is replaced atomically: at most once in two seconds, before sleep,
on stop, and before the first *backlight off*. If the disk is full or read-only,
paneld goes on, *panelctl status* says so, and the next change tries again.

Keys and sections that this release does not know are kept in the file. A damaged
file is renamed _state.ini.bad_, and the lines of it that can be read are used.
*panelctl doctor* reports that until the next save or reload.

# SLOW DRIVERS

A backlight write that is slow or hangs holds up nothing else. Requests that
arrive meanwhile are merged, and the last one wins. After 10 s the write is
reported as failed, and it is undone if it ever ends.

# OTHER WRITERS

Desktops, other tools and the firmware may go on writing the backlight. paneld
adopts and saves their level, ends its own fade, and signals the change. The
steps of their fades, and a level that they take back, leave no trace. A lit
level outside the limits is brought back after 0.2 s; if that happens again
within 10 s, it stays. Raw 0 means off and is never saved. A level or a step up
by hand lights such a screen again; rules, holds and the light sensor do not.

*panelctl backlight off* lasts until *backlight on*, a step up, a brightness key
that paneld handles, or paneld's stop. Where the driver may ignore _bl_power_,
paneld writes level 0 as well; where it is known to, the request is refused.

# SLEEP AND A PANEL THAT IS OFF

Before sleep and shutdown, paneld takes a wired backlight down in the
datasheet's order. It delays them by 2 s at most. After a resume it writes the
backlight and the switches again.

A level that is set while the panel is off is written again when it comes on,
and a wired backlight stays down until then. Linux sends no event for that, so
paneld looks every 0.1 to 2 s: for 30 s, and again after each request, hotplug
or change of session. Only for a wired backlight does it go on looking, since
that would stay dark. An idle paneld has one other
timer: on battery, with a low-battery rule and no UPower, it reads the charge
once a minute.

# AMBIENT LIGHT

With *panelctl ambient on*, brightness follows iio-sensor-proxy's light sensor
once the light has clearly changed and stayed so for some seconds. A level that
is set by hand, in any program, shifts the whole curve. The brightness of
a rule that saves power caps it.

# LIMITS

Past these, a request is refused as busy: 256 pending authorisations, 16 of them
for one user; 64 agents, 8 for one user; 32 holds, 16 for one user. The state
file keeps the 64 panel models that were changed last, and 512 unknown keys.

# OPTIONS

*--config* _file_
	Read this instead of _/etc/paneld/paneld.conf_.

*--state-dir* _directory_
	Keep the state here instead of in _/var/lib/paneld_.

*--override-socket* _path_
	Reach *paneld-override*(8) here instead of at
	_/run/paneld-override.socket_.

*--access-socket* _path_
	Reach *paneld-access*(8) here instead of at _/run/paneld-access.socket_.

*--verbose*
	Also log debugging messages.

# SIGNALS

*SIGHUP* reloads the configuration and the profiles. *SIGTERM* and *SIGINT* stop
paneld, which first ends a self-test and any dimming, and lights a backlight that
it has switched off.
If the bus goes away it does the same and exits with status 1.

# FILES

_/etc/paneld/paneld.conf_
	See *paneld.conf*(5).

_/var/lib/paneld/state.ini_
	The saved settings.

# SEE ALSO

*panelctl*(1), *paneld-agent*(1), *paneld.conf*(5), *paneld-profile*(5),
*paneld-access*(8), *paneld-override*(8)
