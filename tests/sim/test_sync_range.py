# SPDX-License-Identifier: MIT
"""vrr range and refresh add, through the daemon and the real paneld-override."""

import errno

import pytest

from tests.sim import edids, fast_edids
from tests.sim.client import refused
from tests.sim.edids import DA1_9, DA5_1, DA5_2
from tests.sim.wait import wait_equal


def started(machine, model, caching=False):
    machine.add_laptop_parts(model)
    machine.connector.caches_edid = caching
    return machine.start()


def installed(machine):
    return [path for directory in ("lib", "etc/modprobe.d")
            for path in (machine.root / directory).rglob("*") if path.is_file()]


def test_the_da5_2_gains_the_range_of_its_datasheet(bare):
    panel = started(bare, DA5_2)
    signals = panel.watch()
    bare.panelctl("vrr", "range", "48-165")
    assert (bare.connector.vrr_range, bare.connector.hz) == ((48, 165), 165)
    assert bare.panelctl("vrr", "range") == "48-165"
    assert (panel.Override, panel.PendingRange, panel.Profile) == ("active", (0, 0), DA5_2)
    assert bytes(panel.Edid) == bare.connector.edid
    assert signals.named("Progress")
    assert bare.card.master is None


@pytest.mark.parametrize("model", [DA5_1, edids.generic()], ids=["DA5-1", "generic"])
def test_a_flickering_panel_is_narrowed_and_widened_again(bare, model):
    panel = started(bare, model)
    for floor in (60, 55, 48):
        panel.SetSyncRange(floor, 165)
        assert bare.connector.vrr_range == panel.DriverRange == (floor, 165)
        assert panel.AllowedRange == (48, 165)
    panel.ResetOverride()
    assert bare.connector.edid == bare.connector.panel_edid


@pytest.mark.parametrize("model, low, high, named", [
    (DA1_9, 48, 165, "60"), (DA5_2, 47, 165, "48"), (DA5_2, 48, 166, "165"),
    (edids.generic(), 30, 165, "48"), (DA5_2, 155, 165, "10"), (DA5_2, 165, 48, "48"),
    (DA5_2, 0, 0, "48"), (DA5_2, 48, 2**32 - 1, "165"),
], ids=lambda value: "generic" if isinstance(value, bytes) else None)
def test_a_range_that_is_not_allowed_changes_nothing(bare, model, low, high, named):
    panel = started(bare, model)
    with refused("InvalidValue", named):
        panel.SetSyncRange(low, high)
    assert (installed(bare), bare.drm.events, bare.card.writes("commit")) == ([], [], [])


def test_a_ceiling_that_is_no_mode_yet_is_added_and_chosen(bare):
    panel = started(bare, DA5_2)
    panel.SetSyncRange(48, 120)
    assert (bare.connector.rates, bare.connector.hz) == ([60, 120, 165], 120)
    assert panel.SyncRange == (48, 120)


def test_the_ceiling_is_chosen_through_the_agent(bare):
    panel = started(bare, DA5_2)
    bare.start_desktop()
    agent = bare.add_agent()
    panel.SetSyncRange(48, 165)
    assert (agent.requests, bare.connector.hz) == ([("rate", 165)], 165)


def test_an_added_ceiling_is_chosen_once_the_desktop_lists_it(bare):
    panel = started(bare, DA5_2)
    bare.start_desktop()
    agent = bare.add_agent()
    assert "log in again" in " ".join(panel.SetSyncRange(48, 120))
    assert bare.connector.hz == 60
    agent.update()
    wait_equal(lambda: bare.connector.hz, 120)


def test_a_ceiling_that_could_not_be_chosen_is_not_passed_over(bare):
    panel = started(bare, DA5_2)
    bare.start_desktop()
    assert "paneld-agent" in " ".join(panel.SetSyncRange(48, 165))
    assert (bare.connector.vrr_range, bare.connector.hz) == ((48, 165), 60)


@pytest.mark.parametrize("model, hz, clock, lines", [
    (DA5_2, 120, 762960, 2338), (DA5_2, 90, 762960, 3117), (DA5_2, 48, 762960, 5844),
    (DA1_9, 120, 777410, 2382),
])
def test_an_added_mode_stretches_the_blanking(bare, model, hz, clock, lines):
    started(bare, model)
    bare.panelctl("refresh", "add", hz)
    assert bare.connector.hz == 60
    bare.panelctl("refresh", hz)
    mode = bare.connector.mode
    assert (str(mode), mode.clock, mode.htotal) == ("2560x1600", clock, 2720)
    assert abs(mode.vtotal - lines) <= 1


def test_the_clock_is_lowered_where_blanking_cannot_do_it(bare):
    panel = started(bare, DA1_9)
    panel.AddRate(72)
    panel.SetRate(72)
    mode = bare.connector.mode
    assert bare.connector.hz == 72 and mode.vtotal <= 3600 and 273200 <= mode.clock < 777410


@pytest.mark.parametrize("model, hz, error", [
    (DA1_9, 48, "InvalidValue"), (DA5_2, 240, "InvalidValue"), (DA5_2, 0, "InvalidValue"),
    (fast_edids.NO_EVIDENCE, 90, "NotSupported"), (b"", 120, "NotSupported"),
], ids=["too low", "too high", "zero", "no basis", "no EDID"])
def test_a_mode_without_a_basis_is_refused(bare, model, hz, error):
    with refused(error):
        started(bare, model).AddRate(hz)
    assert (installed(bare), bare.drm.events) == ([], [])


def test_the_range_and_the_modes_share_one_override_until_reset(bare):
    panel = started(bare, DA5_2)
    panel.AddRate(120)
    panel.SetSyncRange(48, 165)
    panel.AddRate(90)
    assert (bare.connector.vrr_range, bare.connector.rates) == ((48, 165), [60, 90, 120, 165])
    assert [round(rate) for rate in panel.Rates] == [60, 90, 120, 165]

    bare.panelctl("vrr", "range", "reset")
    assert bare.connector.edid == edids.datasheet(DA5_2)
    assert (installed(bare), bare.drm.edid_firmware) == ([], "")
    assert (panel.Override, panel.DriverRange) == ("none", (60, 165))


def test_a_reset_leaves_the_mode_that_it_removes(bare):
    panel = started(bare, DA5_2)
    panel.SetSyncRange(48, 120)
    assert "165 Hz" in panel.ResetOverride()[-1]
    assert bare.connector.hz == 165


def test_a_driver_that_caches_its_edid_waits_for_a_reboot(bare):
    panel = started(bare, DA5_2, caching=True)
    assert "reboot" in bare.panelctl("vrr", "range", "48-165")
    assert "reboot" in bare.panelctl("refresh", "add", 120)
    assert bare.connector.vrr_range == panel.DriverRange == (60, 165)
    assert (panel.Override, panel.PendingRange) == ("pending", (48, 165))
    assert [round(rate) for rate in panel.PendingRates] == [120]
    assert "reboot" in bare.panelctl("refresh", 120, status=2)
    bare.daemon.restart()
    assert panel.Override == "pending"

    bare.reboot()
    assert (bare.connector.vrr_range, bare.connector.rates) == ((48, 165), [60, 120, 165])
    assert (panel.Override, panel.PendingRange, panel.PendingRates) == ("active", (0, 0), [])
    assert panel.Profile == DA5_2


def test_a_reset_waits_for_a_reboot_too(bare):
    panel = started(bare, edids.generic(), caching=True)
    panel.SetSyncRange(60, 165)
    bare.reboot()
    assert "reboot" in " ".join(panel.ResetOverride())
    assert (panel.Override, panel.DriverRange, panel.PendingRange) == (
        "pending", (60, 165), (48, 165))
    bare.reboot()
    assert (panel.Override, bare.connector.vrr_range) == ("none", (48, 165))


def test_an_override_follows_a_renamed_connector(bare):
    started(bare, DA5_2).SetSyncRange(48, 165)
    bare.power_cycle()
    bare.connector.unplug()
    renamed = bare.add_connector(bare.card, "eDP-2", DA5_2)
    assert (bare.start().Override, renamed.vrr_range) == ("active", (48, 165))


def test_an_override_that_the_boot_missed_is_reported(bare):
    panel = started(bare, DA5_2)
    panel.SetSyncRange(48, 165)
    (bare.root / "etc/modprobe.d/00-paneld-edid.conf").unlink()
    bare.reboot()
    assert (panel.Override, panel.DriverRange) == ("missed", (60, 165))
    assert "repeat the command" in panel.OverrideDetail

    panel.SetSyncRange(48, 165)
    assert (panel.Override, bare.connector.vrr_range) == ("active", (48, 165))


def test_a_reset_that_an_old_initramfs_undoes_is_reported(bare):
    panel = started(bare, DA5_2, caching=True)
    panel.SetSyncRange(48, 165)
    in_the_image = {path: path.read_bytes() for path in installed(bare)}
    panel.ResetOverride()
    for path, content in in_the_image.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    bare.reboot()
    assert (panel.Override, panel.DriverRange) == ("missed", (48, 165))
    assert "vrr range reset" in panel.OverrideDetail


def test_the_users_override_of_another_connector_stays(bare):
    panel = started(bare, DA5_2)
    bare.drm.write("parameters/edid_firmware", "DP-1:edid/mine.bin")
    panel.SetSyncRange(48, 165)
    assert "DP-1:edid/mine.bin" in bare.drm.edid_firmware.split(",")
    panel.ResetOverride()
    assert bare.drm.edid_firmware == "DP-1:edid/mine.bin"


def test_a_kernel_that_refuses_the_parameter_leaves_it_pending(bare):
    panel = started(bare, DA5_2)
    bare.drm.fail("parameters/edid_firmware", errno.EPERM)
    assert "reboot" in " ".join(panel.SetSyncRange(48, 165))
    assert (panel.Override, panel.DriverRange) == ("pending", (60, 165))


def test_a_kernel_without_the_firmware_loader_is_named(bare):
    panel = started(bare, DA5_2)
    bare.drm.unplug()
    with refused("NotSupported", "CONFIG_DRM_LOAD_EDID_FIRMWARE"):
        panel.SetSyncRange(48, 165)
    assert installed(bare) == []


def test_a_slow_change_blocks_nothing_but_a_second_one(bare):
    panel = started(bare, DA5_2)
    with bare.connector.hold("status"):
        reply = panel.begin("SetSyncRange", 48, 165)
        bare.connector.wait_until_blocked()
        panel.SetBrightness(40, 0)
        assert bare.backlight.level == 400
        with refused("Busy"):
            panel.AddRate(120)
    reply.result()
    assert bare.connector.vrr_range == (48, 165)


def test_a_panel_that_vanishes_during_a_change(bare):
    panel = started(bare, DA5_2)
    with bare.connector.hold("status"):
        reply = panel.begin("SetSyncRange", 48, 165)
        bare.connector.wait_until_blocked()
        bare.card.unplug()
        wait_equal(bare.client.panel_ids, [])
    with refused("NoPanel"):
        reply.result()


def test_a_missing_helper_is_named(bare):
    panel = started(bare, DA5_2)
    bare.override.stop()
    with refused("Failed", "paneld-override"):
        panel.SetSyncRange(48, 165)


def test_a_helper_that_dies_is_no_success(bare):
    panel = started(bare, DA5_2)
    bare.override.command = ["/bin/sh", "-c", "read request; echo progress Writing"]
    with refused("Failed", "paneld-override"):
        panel.SetSyncRange(48, 165)
    assert (panel.Override, bare.card.writes("commit")) == ("none", [])
