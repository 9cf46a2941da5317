# SPDX-License-Identifier: MIT
"""The requests for the fixture's panel, and what they write."""

PANEL = "CSW1652"
WIDEN = f"range {PANEL} card0-eDP-1 48 165"
ADD_120 = f"add {PANEL} card0-eDP-1 120"
RESET = f"reset {PANEL} card0-eDP-1"

ENTRY = f"eDP:edid/paneld-{PANEL}.bin"
FIRMWARE = f"lib/firmware/edid/paneld-{PANEL}.bin"
RECORD = f"var/lib/paneld-override/{PANEL}.ini"
RULE = "etc/udev/rules.d/10-paneld-edid.rules"
MODULE_OPTION = "etc/modprobe.d/00-paneld-edid.conf"

KERNEL = "6.12.9"
IMAGE = f"boot/initrd.img-{KERNEL}"
NEW_IMAGE = "boot/.paneld-initramfs.new"
MKINITRAMFS = f"mkinitramfs -o /{NEW_IMAGE} {KERNEL}"
UPDATE_INITRAMFS = f"update-initramfs -u -k {KERNEL}"
