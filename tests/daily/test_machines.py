# SPDX-License-Identifier: MIT
"""The everyday jobs, on each of the whole machines."""

import pytest

from tests.sim import edids
from tests.sim.board import Oscilloscope
from tests.sim.kernel.backlight import Backlight
from tests.sim.kernel.evdev import KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP
from tests.sim.machines import MACHINES, log_in, reboot

CONFIG = "[keys]\nhandle = always\n[on-battery]\nbrightness = 30\nrefresh = 60\noverdrive = off\n"


@pytest.fixture(params=MACHINES)
def machine(request, bare, stopped_clock):
    """Logged in. Afterwards checks that no dead backlight was written, and that all is quiet."""
    bare.name = request.param
    MACHINES[bare.name].add_parts(bare, edids.DA5_1)
    bare.charger = bare.add_supply(online=1)
    bare.add_keyboard()
    bare.configure(CONFIG)
    scope = Oscilloscope(bare) if bare.wired else None
    bare.start()
    start_desktop(bare)
    yield bare
    bare.advance(60)
    assert bare.clock.next_deadline_ns is None
    assert not scope or scope.violations() == []
    if bare.name.startswith("mux"):
        assert other_backlight(bare).writes("brightness") == []


def start_desktop(machine):
    machine.agent = log_in(machine, MACHINES[machine.name].desktop or "wayland")
    machine.advance(3)


def other_backlight(machine):
    other, = (device for device in machine.kernel.devices
              if isinstance(device, Backlight) and device is not machine.backlight)
    return other


def choose(machine):
    machine.panel.SetBrightness(80, 0)
    machine.panel.SetRate(165)
    machine.panel.SetFeature("overdrive", True)


def devices(machine):
    machine.advance(3)
    return machine.light, machine.connector.hz, machine.overdrive


def test_the_panel_is_known_and_its_brightness_is_set(machine):
    assert (machine.panel.Profile, machine.panel.Connector) == (edids.DA5_1,
                                                                machine.connector.output)
    machine.panelctl("brightness", 40, "--fade", 0)
    assert (machine.light, machine.panelctl("brightness")) == (40, "40")
    if machine.name == "two-screens":
        assert other_backlight(machine).writes("brightness") == []


def test_a_fade_passes_through_the_levels_between(machine):
    machine.panel.SetBrightness(90, 400)
    levels = []
    for _ in range(5):
        machine.advance(0.1)
        levels.append(machine.light)
    assert 50 < levels[0] < levels[1] < levels[2] < levels[4] == 90


def test_the_keys_step_every_screen(machine):
    for key, direction in ((KEY_BRIGHTNESSUP, 1), (KEY_BRIGHTNESSDOWN, -1)):
        before = machine.light
        machine.keyboard.tap(key)
        machine.advance(1)
        assert 2 < direction * (machine.light - before) < 10
        if machine.name == "two-screens":
            assert other_backlight(machine).percent == pytest.approx(machine.light, abs=0.5)


def test_a_rule_applies_and_the_choices_come_back(machine):
    choose(machine)
    for online, expected in ((0, (30, 60, False)), (1, (80, 165, True))):
        machine.charger.set(online=online)
        assert devices(machine) == expected


def test_the_choices_survive_a_sleep(machine):
    choose(machine)
    machine.suspend()
    machine.resume()
    assert devices(machine) == (80, 165, True)


def test_the_choices_survive_a_reboot_and_the_level_is_there_before_the_login(machine):
    choose(machine)
    reboot(machine, machine.agent)
    assert machine.light == 80
    start_desktop(machine)
    assert devices(machine) == (80, 165, True)


def test_off_is_dark_or_an_error(machine):
    if machine.wired or machine.backlight.honours_bl_power:
        machine.panelctl("backlight", "off")
        assert machine.light == 0
        machine.panelctl("backlight", "on")
    else:
        assert "cannot switch the backlight off" in machine.panelctl("backlight", "off", status=1)
    assert machine.light == 50


def test_status_shows_the_rate_and_doctor_finds_no_fault(machine):
    machine.panelctl("refresh", 165)
    assert (machine.connector.hz, machine.panelctl("refresh")) == (165, "165")
    checks = machine.panelctl_json("doctor")["checks"]
    assert [check for check in checks if check["result"] == "fault"] == []
