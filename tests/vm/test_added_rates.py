# SPDX-License-Identifier: MIT
"""Rates added from a panel's own EDID, as the kernel parses and runs them, and their trial."""

import json

import pytest

from tests.sim import fast_edids
from tests.vm.overrides import initramfs_updates_off, remove_overrides


@pytest.fixture(autouse=True)
def no_override_is_left(guest):
    yield
    remove_overrides(guest)


def kernel_rates(paneld):
    """On a console the daemon has them from the kernel's list of modes."""
    return [round(rate) for rate in json.loads(paneld.value("--json refresh"))["rates"]]


def start_with_added(paneld, laptop, edid, hz):
    laptop.plug(edid)
    paneld.start()
    own = kernel_rates(paneld)
    with initramfs_updates_off(laptop.guest):
        paneld.ctl(f"refresh add {hz}")
    # It replaces a mode of that rate which the kernel has only inferred from the sync range.
    assert kernel_rates(paneld) == sorted({*own, hz})


@pytest.mark.parametrize("edid, hz, timing", [
    (fast_edids.BY_CLOCK, 120, {"khz": 287040, "htotal": 2080, "vtotal": 1150}),
    (fast_edids.BY_BLANKING, 120, {"khz": 394680, "htotal": 2080, "vtotal": 1581}),
    (fast_edids.BETWEEN, 120, {}),
    (fast_edids.RANGE_ONLY, 60, {"khz": 394680, "htotal": 2080, "vtotal": 3163}),
    (fast_edids.BAD_CHECKSUM, 120, {"khz": 287040, "htotal": 2080, "vtotal": 1150}),
], ids=["by clock", "by blanking", "between", "below the slowest", "mended"])
def test_the_kernel_lists_and_runs_an_added_mode(paneld, laptop, edid, hz, timing):
    start_with_added(paneld, laptop, edid, hz)

    assert "on trial" in paneld.ctl(f"refresh {hz}").stdout
    paneld.ctl("refresh keep")

    assert laptop.commits(by="paneld", active=1, width=1920, height=1080, hz=hz, **timing)
    assert laptop.screen()["hz"] == hz


def test_a_caching_driver_boots_with_the_mended_mode_and_an_added_one(paneld, laptop):
    laptop.plug(fast_edids.BAD_CHECKSUM, cache_edid=True)
    paneld.start()
    assert "reboot" in paneld.ctl("refresh add 90").stdout
    assert kernel_rates(paneld) == [60]

    laptop.reboot()

    assert kernel_rates(paneld) == [60, 90, 120]
    for hz in (90, 120):
        assert "on trial" in paneld.ctl(f"refresh {hz}").stdout
        assert laptop.commits(by="paneld", hz=hz)
    paneld.ctl("refresh revert")
    assert laptop.screen()["hz"] == 60


def test_an_unconfirmed_rate_ends_by_the_clock_and_by_a_crash(paneld, laptop, guest):
    start_with_added(paneld, laptop, fast_edids.BY_CLOCK, 120)
    paneld.ctl("refresh 165")

    paneld.ctl("refresh 120")
    laptop.wait_for_screen(hz=165)
    tried, back = laptop.commits(by="paneld")[-2:]
    assert tried["hz"] == 120 and back["ns"] - tried["ns"] >= 15e9

    laptop.mark()
    guest.run("panelctl refresh 120 && systemctl kill --signal=KILL paneld")
    assert laptop.commits(hz=120)
    laptop.wait_for("crtc", by="paneld", hz=165)
