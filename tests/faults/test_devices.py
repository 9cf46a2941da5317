# SPDX-License-Identifier: MIT
"""Devices that refuse, dawdle or vanish. tests/daily/test_keys.py has the keyboard's share."""

import errno
import os
from contextlib import nullcontext

import pytest

from tests.docs.pages import blocks
from tests.sim.client import Mirror, refused
from tests.sim.kernel.platform import VENDOR_SWITCHES

pytestmark = pytest.mark.usefixtures("stopped_clock")

each_error = pytest.mark.parametrize("code", [errno.EIO, errno.EINVAL, errno.EBUSY],
                                     ids=errno.errorcode.get)


def cases(*rows):
    """Each row begins with the fixture, its device, and what that device refuses."""
    return pytest.mark.parametrize("case", rows, ids=[" ".join(row[1:3]) for row in rows])


def level_device(machine):
    return (machine.pwm, "duty_cycle") if machine.wired else (machine.backlight, "brightness")


def shown(machine):
    return (machine.light, machine.overdrive, machine.wired and machine.pwm.frequency,
            machine.connector.hz, machine.connector.vrr_enabled)


def reported(panel):
    return (panel.Brightness, panel.Enabled, panel.PwmFrequency, panel.States, panel.Rate,
            panel.AdaptiveSync)


@each_error
@cases(
    ("laptop", "backlight", "brightness", "SetBrightness", 20, 500),
    ("laptop", "backlight", "bl_power", "SetEnabled", False),
    ("laptop", "switch", "panel_od", "SetFeature", "overdrive", True),
    ("laptop", "card", "open", "SetRate", 165),
    ("laptop", "card", "commit", "SetAdaptiveSync", True),
    ("board", "pwm", "duty_cycle", "SetBrightness", 20, 0),
    ("board", "pwm", "read period", "StepBrightness", 1, 0),
    ("board", "pwm", "period", "SetPwmFrequency", 500),
    ("board", "pwm", "enable", "SetEnabled", False),
    ("board", "gpio", "BL_EN", "SetEnabled", False),
    ("board", "gpio", "OD_EN", "ToggleFeature", "overdrive"),
)
def test_a_refusal_is_passed_on_and_changes_nothing(request, case, code):
    fixture, device, what, method, *arguments = case
    machine = request.getfixturevalue(fixture)
    panel = machine.start()
    panel.SetBrightness(40, 0)
    panel.Query()
    machine.advance(3)
    before = shown(machine), reported(panel), machine.saved()
    mirror = Mirror(machine.client, "CSO1632")

    getattr(machine, device).fail(what, code)
    with refused("DeviceFailed", os.strerror(code)):
        getattr(panel, method)(*arguments)
    getattr(machine, device).mend()
    machine.advance(3)
    assert (shown(machine), reported(panel), machine.saved()) == before
    assert (mirror.stale(), machine.card.master) == ({}, None)

    getattr(panel, method)(*arguments)
    assert shown(machine) != before[0]


@each_error
@cases(
    ("laptop", "backlight", "read max_brightness"), ("laptop", "backlight", "read brightness"),
    ("laptop", "switch", "read panel_od"), ("laptop", "connector", "read edid"),
    ("board", "pwm_chip", "export"), ("board", "pwm", "period"), ("board", "pwm", "enable"),
    ("board", "gpio", "open"), ("board", "gpio", "request"), ("board", "gpio", "BL_EN"),
)
def test_a_device_that_fails_at_start_is_named_and_taken_up_later(request, case, code):
    machine = request.getfixturevalue(case[0])
    device = getattr(machine, case[1])
    device.fail(case[2], code)
    panel = machine.start()
    machine.advance(60)
    explained = " ".join([panel.DeviceReason, *panel.Obstacles.values(), *panel.Warnings,
                          machine.daemon.log])
    assert os.strerror(code) in explained
    assert machine.clock.next_deadline_ns is None

    device.mend()
    machine.manager.Reload()
    panel.SetBrightness(40, 0)
    panel.SetFeature("overdrive", True)
    assert (machine.light, machine.overdrive, panel.Profile) == (40, True, "MNG007DA5-1")


def test_a_request_tries_again_to_open_a_backlight(board):
    """No event tells that a line which was busy at the start is free."""
    board.gpio.fail("request", errno.EBUSY)
    panel = board.start()
    board.gpio.mend()
    panel.SetBrightness(40, 0)
    assert board.light == 40


@each_error
def test_a_charger_that_cannot_be_read_is_not_taken_for_unplugged(laptop, code):
    charger = laptop.add_supply(online=1)
    laptop.add_supply("BAT0", "Battery", status="Charging")
    laptop.start("[on-battery]\nbrightness = 30\n")
    charger.fail("read online", code)
    charger.uevent()
    laptop.advance(1)
    assert "AC/online" in laptop.kernel.reads and laptop.record == []


@each_error
def test_an_edid_that_cannot_be_read_for_once_does_not_change_the_panel(board, code):
    panel = board.start()
    panel.SetFeature("overdrive", True)
    board.clear_record()
    board.connector.fail("read edid", code)
    board.card.uevent(HOTPLUG="1")
    board.advance(1)
    assert (panel.Profile, board.record) == ("MNG007DA5-1", [])


@each_error
def test_a_fade_that_is_refused_midway_reports_where_it_stopped(either, code):
    panel = either.start()
    mirror = Mirror(either.client, "CSO1632")
    panel.SetBrightness(100, 1000)
    either.advance(0.3)
    device, what = level_device(either)
    device.fail(what, code)
    either.advance(60)
    assert 50 < either.light == round(panel.Brightness, 1) < 100
    assert (mirror.stale(), either.clock.next_deadline_ns) == ({}, None)
    assert 1 <= either.daemon.log.count(os.strerror(code)) <= 2


@cases(("laptop", "backlight", "brightness"), ("board", "pwm", "duty_cycle"),
       ("board", "pwm", "enable"), ("board", "gpio", "BL_EN"))
def test_a_device_that_is_still_busy_on_resume_gets_its_level_soon_after(request, case):
    machine = request.getfixturevalue(case[0])
    machine.start().SetBrightness(20, 0)
    machine.suspend()
    getattr(machine, case[1]).fail(case[2], errno.EBUSY)
    machine.resume()
    getattr(machine, case[1]).mend()
    machine.advance(5)
    assert (machine.light, machine.panel.Brightness) == (20, 20)


@cases(("laptop", "switch", "panel_od"), ("board", "gpio", "OD_EN"))
def test_a_switch_that_fails_on_resume_does_not_change_the_saved_choice(request, case):
    machine = request.getfixturevalue(case[0])
    chosen = not machine.wired  # the opposite of what sleep leaves
    panel = machine.start()
    panel.SetFeature("overdrive", chosen)
    machine.suspend()
    getattr(machine, case[1]).fail(case[2], errno.EBUSY)
    machine.resume()
    getattr(machine, case[1]).mend()
    assert panel.States["overdrive"] == machine.overdrive != chosen
    machine.reboot()
    assert machine.overdrive == chosen


@cases(("board", "pwm", "enable"), ("board", "gpio", "BL_EN"))
def test_a_backlight_that_does_not_go_down_holds_up_no_sleep(board, case):
    board.start().SetBrightness(20, 0)
    device = getattr(board, case[1])
    device.fail(case[2], errno.EIO)
    board.suspend()
    assert any(event.error for event in device.events)
    device.mend()
    board.resume()
    board.advance(1)
    assert board.light == 20


@pytest.mark.parametrize("announced", [True, False], ids=["announced", "event late"])
@cases(("laptop", "backlight"), ("laptop", "card"), ("board", "pwm_chip"), ("board", "gpio"),
       ("board", "card"))
def test_a_device_that_is_lost_in_mid_fade_gets_the_target_on_its_return(request, case, announced):
    machine = request.getfixturevalue(case[0])
    device = getattr(machine, case[1])
    panel = machine.start()
    panel.SetBrightness(90, 1000)
    machine.advance(0.3)
    with machine.scope.paused() if machine.wired else nullcontext():
        with nullcontext() if announced else machine.kernel.uevents.delayed():
            device.unplug()
            machine.advance(0.05)
        machine.advance(60)
    assert machine.clock.next_deadline_ns is None
    with refused("NoPanel" if device is machine.card else "NoDevice"):
        panel.SetBrightness(20, 0)

    device.plug()
    machine.advance(1)
    assert (machine.light, panel.Brightness) == (90, 90)


def test_a_device_that_is_lost_during_a_write_gives_no_success(laptop):
    panel = laptop.start()
    with laptop.backlight.hold("brightness"):
        reply = panel.begin("SetBrightness", 20, 0)
        laptop.backlight.wait_until_blocked()
        laptop.backlight.unplug()
    with refused("NoDevice", "intel_backlight"):
        reply.result()


@cases(("laptop", "backlight"), ("laptop", "card"), ("laptop", "switch"), ("board", "pwm_chip"),
       ("board", "gpio"))
def test_a_device_that_is_back_before_its_loss_is_heard_of_gets_its_settings(request, case):
    machine = request.getfixturevalue(case[0])
    device = getattr(machine, case[1])
    panel = machine.start()
    panel.SetBrightness(20, 0)
    panel.SetFeature("overdrive", True)
    machine.settle()
    with machine.scope.paused() if machine.wired else nullcontext():
        with machine.kernel.uevents.delayed():
            machine.rebind(device)
        machine.advance(1)
    assert (machine.light, machine.overdrive) == (20, True)


@pytest.mark.parametrize("look", [lambda laptop: laptop.panel.Brightness,
                                  lambda laptop: laptop.manager.Reload()], ids=["read", "reload"])
@cases(("laptop", "backlight"), ("laptop", "card"))
def test_the_level_of_a_driver_bound_again_is_nobodys_choice(laptop, case, look):
    laptop.start().SetBrightness(20, 0)
    with laptop.kernel.uevents.delayed():
        laptop.rebind(getattr(laptop, case[1]))
        look(laptop)
    laptop.advance(3)
    assert (laptop.light, laptop.saved()["brightness"]) == (20, "20")


def test_a_request_reaches_a_driver_bound_again_before_udev_tells_of_it(laptop):
    panel = laptop.start()
    panel.SetBrightness(20, 0)
    with laptop.kernel.uevents.delayed():
        laptop.backlight.unplug()
        coarser = laptop.add_backlight(laptop.connector, maximum=200)
        panel.AdjustBrightness(10, 0)
        assert coarser.level == 60
    laptop.advance(1)
    assert (coarser.level, panel.Brightness) == (60, 30)


@pytest.mark.parametrize("kind", VENDOR_SWITCHES)
def test_the_reset_of_a_switch_bound_again_is_nobodys_choice(bare, kind):
    bare.add_laptop_parts(switch=kind)
    panel = bare.start()
    panel.SetFeature("overdrive", True)
    with bare.kernel.uevents.delayed():
        bare.rebind(bare.switch)
        assert not bare.overdrive
        assert (panel.States, bare.overdrive) == ({"overdrive": True}, True)
    bare.advance(3)
    assert (bare.overdrive, bare.saved()["feature.overdrive"]) == (True, "on")


def test_a_toggle_starts_from_the_choice_that_a_switch_bound_again_has_lost(laptop):
    panel = laptop.start()
    panel.SetFeature("overdrive", True)
    with laptop.kernel.uevents.delayed():
        laptop.rebind(laptop.switch)
        panel.ToggleFeature("overdrive")
    laptop.advance(3)
    assert (laptop.overdrive, laptop.saved()["feature.overdrive"]) == (False, "off")


def test_a_switch_that_is_lost_before_udev_tells_of_it_keeps_its_choice(laptop):
    panel = laptop.start()
    panel.SetFeature("overdrive", True)
    with laptop.kernel.uevents.delayed():
        laptop.switch.unplug()
        with refused("NotSupported", "cannot reach overdrive"):
            panel.SetFeature("overdrive", False)
    laptop.switch.power_cycle()
    laptop.switch.plug()
    laptop.advance(3)
    assert (laptop.overdrive, laptop.saved()["feature.overdrive"]) == (True, "on")


def test_requests_that_queue_behind_a_slow_write_are_merged(either):
    panel = either.start()
    either.clear_record()
    device, what = level_device(either)
    with device.hold(what):
        replies = [panel.begin("SetBrightness", 100, 0)]
        device.wait_until_blocked()
        replies += [panel.begin("SetBrightness", percent, 0) for percent in range(99, 9, -1)]
        either.client.connection.round_trip()
    assert [reply.result() for reply in replies] == [None] * len(replies)
    assert either.light == 10 and len(device.writes(what)) <= 3


def test_each_of_the_merged_requests_hears_of_a_refusal(laptop):
    panel = laptop.start()
    laptop.backlight.fail("brightness", errno.EIO)
    with laptop.backlight.hold("brightness"):
        replies = [panel.begin("AdjustBrightness", 1, 0) for _ in range(10)]
        laptop.client.connection.round_trip()
    for reply in replies:
        with refused("DeviceFailed"):
            reply.result()
    assert (laptop.light, panel.Brightness) == (50, 50)


def test_the_example_in_the_testing_manual(laptop):
    defined = {}
    exec(blocks("docs/testing.md", "python")[0], {"errno": errno}, defined)
    (example,) = defined.values()
    example(laptop, stopped_clock=None)
