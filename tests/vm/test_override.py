# SPDX-License-Identifier: MIT
"""The EDID override, with the kernel's own loader, initramfs-tools and real reboots."""

import json

import pytest

from tests.vm.laptop import DA1_9, DA5_2, datasheet_edid
from tests.vm.overrides import (
    PARAMETER, TIMING_120, drivers_edid, initramfs_updates_off, override_files,
    override_files_in_image, remove_overrides,
)


@pytest.fixture(autouse=True)
def no_override_is_left(guest):
    yield
    remove_overrides(guest)


def report(paneld, *keys):
    state = json.loads(paneld.ctl("--json vrr").stdout)
    return tuple(state[key] for key in keys)


def installed(guest):
    return override_files(guest) + override_files_in_image(guest)


def test_the_da1_9_is_refused_48_hz(paneld, laptop, guest):
    laptop.plug(DA1_9)
    paneld.start()

    refusal = paneld.ctl("vrr range 48-165", check=False)

    assert refusal.status == 2 and "60-165" in refusal.stderr
    assert (laptop.vrr_range(), guest.read(PARAMETER)) == ((60, 165), "")
    assert guest.glob("/lib/firmware/edid/*") == []


def test_the_da5_2_gains_48_165_and_120_hz_at_once_until_a_purge(paneld, laptop, guest, package):
    laptop.plug(DA5_2)
    paneld.start()
    paneld.ctl("refresh 60")
    assert laptop.vrr_range() == (60, 165)

    with initramfs_updates_off(guest):
        assert "run: update-initramfs -u" in paneld.ctl("vrr range 48-165").stdout
    assert (laptop.vrr_range(), laptop.last("crtc")["hz"]) == ((48, 165), 165)
    assert paneld.value("vrr range") == "48-165"

    assert "Rebuilding the initramfs" in paneld.ctl("refresh add 120").stderr
    paneld.ctl("refresh 120")
    assert laptop.events("crtc", by="paneld", **TIMING_120)
    assert laptop.vrr_range() == (48, 165)
    assert report(paneld, "override", "range") == ("active", [48, 120])
    assert paneld.get("Panel", "Profile") == DA5_2

    try:
        guest.run("dpkg --purge paneld", timeout=600)
        assert (installed(guest), guest.glob("/var/lib/paneld*")) == ([], [])
        assert (laptop.vrr_range(), guest.read(PARAMETER)) == ((60, 165), "")
        assert drivers_edid(laptop) == datasheet_edid(DA5_2)
    finally:
        guest.install(package)


def test_a_caching_driver_follows_at_each_reboot(paneld, laptop, guest):
    """This initramfs loads the driver by force and has no udev, so the module option serves."""
    laptop.plug(DA5_2, cache_edid=True)
    paneld.start()

    assert "reboot" in paneld.ctl("vrr range 48-120").stdout
    assert laptop.vrr_range() == (60, 165)
    assert report(paneld, "override", "driver_range", "pending_range") == (
        "pending", [60, 165], [48, 165])

    # The manual's way to boot without it.
    laptop.reboot("drm.edid_firmware=")
    assert drivers_edid(laptop) == datasheet_edid(DA5_2)
    assert report(paneld, "override") == ("missed",)

    laptop.reboot()
    assert laptop.vrr_range() == (48, 165)
    assert paneld.get("Panel", "Profile") == DA5_2
    assert laptop.history("card", by="paneld") == []
    assert report(paneld, "override", "pending_range") == ("active", None)
    paneld.ctl("refresh 120")
    assert laptop.events("crtc", **TIMING_120)
    assert installed(guest)

    assert "reboot" in paneld.ctl("vrr range reset").stdout
    assert (installed(guest), laptop.vrr_range()) == ([], (48, 165))
    assert laptop.last("crtc")["hz"] == 165
    assert report(paneld, "override", "pending_range") == ("pending", [60, 165])

    laptop.reboot()
    assert (drivers_edid(laptop), laptop.vrr_range()) == (datasheet_edid(DA5_2), (60, 165))
    assert report(paneld, "override") == ("none",)
    assert guest.read(PARAMETER) == ""
