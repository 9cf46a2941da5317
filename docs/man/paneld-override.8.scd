paneld-override(8)

; SPDX-License-Identifier: MIT

# NAME

paneld-override - install and remove paneld's edited EDIDs

# SYNOPSIS

*paneld-override.socket*

*/usr/libexec/paneld-override* [*--root*=_directory_] *--reset-all*

# DESCRIPTION

*paneld*(8) is confined, so it has systemd start *paneld-override* for
*panelctl vrr range* and *panelctl refresh add*. It edits the panel's EDID
within the profile's limits, installs it for the kernel's *drm.edid_firmware*,
rebuilds the initramfs and, if need be, GRUB's menu, and asks the driver to read
the EDID again.

It writes only files of its own. A step that it cannot take safely is printed
for you to take. If one fails, the earlier set-up is put back.

# OPTIONS

*--reset-all*
	Remove the override of every panel. This needs root, but neither the
	daemon nor the panel. Without it, one request of the daemon's is read
	from standard input.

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

_/var/lib/paneld/overrides/_
	For each panel, its own EDID and the changes.

_/lib/firmware/edid/paneld-\*.bin_
	The edited EDIDs.

_/etc/modprobe.d/zz-paneld-edid.conf_, _/etc/default/grub.d/zz-paneld-edid.cfg_
	One of these sets the parameter.

_/etc/initramfs-tools/hooks/paneld-edid_++
_/etc/dracut.conf.d/paneld-edid.conf_++
_/etc/mkinitcpio.conf.d/paneld-edid.conf_
	These put the files into the initramfs.

# EXIT STATUS

0 if it was done, 1 if it could not be, 2 for bad usage.

# SEE ALSO

*panelctl*(1), *paneld*(8), *paneld-profile*(5)
