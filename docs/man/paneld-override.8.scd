paneld-override(8)

; SPDX-License-Identifier: MIT

# NAME

paneld-override - install and remove paneld's edited EDIDs

# SYNOPSIS

*paneld-override.socket*

*/usr/libexec/paneld-override* [*--root*=_directory_] *--reset-all* | *--migrate*

# DESCRIPTION

*paneld*(8) is confined, so it has systemd start *paneld-override* for
*panelctl vrr range* and *panelctl refresh add*. It edits the panel's EDID
within limits that it checks itself, installs it with a udev rule that sets the
kernel's *drm.edid_firmware*, and asks the driver to read the EDID again.

If the display driver starts in the initramfs, the running kernel's image is
rebuilt beside the old one, and replaces that once a listing has shown it to be
right. If a reset finds that image clean, it takes the newest one that holds the
override. No other image, and no unified or signed one, is touched. A step that
it cannot take safely is printed for you to take.

If a change fails, the earlier set-up is put back. A reset always removes the
files, and then says what is left to do.

# OPTIONS

*--reset-all*
	Remove the override of every panel. This needs root, but neither the
	daemon nor the panel.

*--migrate*
	Move the first release's records out of _/var/lib/paneld/overrides/_,
	unless that has been done. The socket unit runs this when it starts.
	Without either option, one request of the daemon's is read from standard
	input.

*--root*=_directory_
	Change the system that is mounted there, and run its tools in a chroot.

*-h*, *--help*
	Print a summary.

*--version*
	Print the version.

# RECOVERY

To boot once without the override, add *drm.edid_firmware=* at the end of the
kernel command line, with nothing after the "=". Then run *panelctl vrr range
reset*.

Reset before you replace the panel: the kernel would give the new one the old
one's EDID.

# FILES

_/var/lib/paneld-override/_
	For each panel, its own EDID and the changes.

_/lib/firmware/edid/paneld-\*_
	The edited EDIDs. Where that is read-only, they are in
	_/etc/paneld/firmware/edid/_.

_/etc/udev/rules.d/10-paneld-edid.rules_++
_/etc/modprobe.d/00-paneld-edid.conf_
	These set the parameter.

_/etc/initramfs-tools/hooks/paneld-edid_++
_/etc/dracut.conf.d/paneld-edid.conf_++
_/etc/mkinitcpio.conf.d/paneld-edid.conf_
	These put the files into the initramfs.

# EXIT STATUS

0 if it was done, 1 if it could not be, 2 for bad usage. An image that
*--reset-all* has to leave to you is no failure.

# SEE ALSO

*panelctl*(1), *paneld*(8), *paneld-profile*(5)
