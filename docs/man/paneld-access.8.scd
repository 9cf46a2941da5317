paneld-access(8)

; SPDX-License-Identifier: MIT

# NAME

paneld-access - let paneld's user open the devices that it needs

# SYNOPSIS

*paneld-access.socket*, *paneld-access@.service*

*/usr/libexec/paneld-access* [*--config* _file_]

# DESCRIPTION

*paneld*(8) runs as the user _paneld_, with no capability and no other group.
*paneld-access* runs as root for a moment, and gives that user the files below.
The daemon starts it by connecting to _/run/paneld-access.socket_: at its start,
at a reload, and when it is denied a file, as it is with a new device.
*paneld-access* reads nothing from the daemon. Only the devices that are present
and *paneld.conf*(5) decide.

Always
	_brightness_ and _bl_power_ of each backlight, the firmware's overdrive
	switch, and _/dev/dri/card\*_. For reading, _paneld.conf_ and the profiles in
	_/etc/paneld_, if they were saved for root alone.

With *[pwm]*
	That chip's _export_, and the _period_, _duty_cycle_, _polarity_ and
	_enable_ of that channel.

With *[pins]*
	Each GPIO chip that has one of those lines. Linux has no permission for a
	single line.

When paneld handles the brightness keys
	For reading, each input device that has such a key. That may be the whole
	keyboard.

A file gets an ACL entry for the group _paneld_. Where there are no ACLs, as in
sysfs, it gets that group; if it has a group other than root already, such as
_video_, it keeps that and gets _paneld_ as its owner. Access to a device lasts
until the device goes or the machine restarts.

# OPTIONS

*--config* _file_
	Read this instead of _/etc/paneld/paneld.conf_. If *paneld.service* is given
	this option, give it to *paneld-access@.service* too.

# DIAGNOSTICS

If paneld says that it may not open a device, run as root:

```
systemctl restart paneld-access.socket
systemctl reload paneld
```

If that does not help, *journalctl -u 'paneld-access@\*'* names the file and the
cause.

# EXIT STATUS

0 if all access was given, 1 if some was not, and 2 for bad usage.

# SEE ALSO

*paneld*(8), *paneld.conf*(5), *panelctl*(1)
