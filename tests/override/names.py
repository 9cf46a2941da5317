# SPDX-License-Identifier: MIT
"""The requests for the fixture's panel, and what they write."""

PANEL = "CSW1652"
WIDEN = f"range {PANEL} card0-eDP-1 48 165"
ADD_120 = f"add {PANEL} card0-eDP-1 120"
RESET = f"reset {PANEL} card0-eDP-1"

ENTRY = f"eDP-1:edid/paneld-{PANEL}.bin"
FIRMWARE = f"lib/firmware/edid/paneld-{PANEL}.bin"
RECORD = f"var/lib/paneld/overrides/{PANEL}.ini"
MODULE_OPTION = "etc/modprobe.d/zz-paneld-edid.conf"
GRUB_DROP_IN = "etc/default/grub.d/zz-paneld-edid.cfg"

UPDATE_INITRAMFS = "update-initramfs -u -k all"
GRUB_COMMAND_LINE = "BOOT_IMAGE=/vmlinuz quiet"
