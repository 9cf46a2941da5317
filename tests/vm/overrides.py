# SPDX-License-Identifier: MIT
"""What the tests that install an EDID override share."""

from collections.abc import Iterator
from contextlib import contextmanager

from tests.vm.guest import Guest
from tests.vm.laptop import Laptop

PARAMETER = "/sys/module/drm/parameters/edid_firmware"
# The MNG007DA5-2's 165 Hz timing with a longer blanking.
TIMING_120 = {"active": 1, "hz": 120, "khz": 762960, "htotal": 2720, "vtotal": 2338}


def drivers_edid(laptop: Laptop) -> bytes:
    return laptop.guest.read_bytes(f"{laptop.connector}/edid")


def _ours(paths: str) -> list[str]:
    return [path for path in paths.split() if "paneld-edid" in path or "edid/paneld-" in path]


def override_files(guest: Guest) -> list[str]:
    """What an override has installed on the root disk, apart from its record."""
    return _ours(guest.output("find /etc /usr/lib/firmware -type f 2>/dev/null; true"))


def override_files_in_image(guest: Guest) -> list[str]:
    return _ours(guest.run(f"lsinitramfs {guest.initramfs}", timeout=600).stdout)


def remove_overrides(guest: Guest) -> None:
    """Also makes the helper forget them, as a reboot would."""
    guest.run(
        "/usr/libexec/paneld-override --reset-all &&"
        " rm -f /var/lib/paneld-override/* /run/paneld-override.seen &&"
        f" printf '\\0' >{PARAMETER}", timeout=600,
    )


@contextmanager
def initramfs_updates_off(guest: Guest) -> Iterator[None]:
    """A rebuild is the slowest thing that these tests do."""
    path = "/etc/initramfs-tools/update-initramfs.conf"
    before = guest.read_bytes(path)
    guest.write(path, "update_initramfs=no\n")
    try:
        yield
    finally:
        guest.write(path, before)
