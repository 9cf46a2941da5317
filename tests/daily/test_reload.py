# SPDX-License-Identifier: MIT
"""Reading the configuration again."""

import signal

import pytest

from tests.sim.board import board_config
from tests.sim.client import refused
from tests.sim.kernel.evdev import KEY_BRIGHTNESSUP
from tests.sim.lightness import stepped
from tests.sim.wait import wait_equal, wait_for

pytestmark = pytest.mark.usefixtures("stopped_clock")


@pytest.mark.parametrize("line, percent", [("max = 40", 40), ("min = 60", 60), ("max = 90", 50)])
def test_new_limits_apply_at_once(either, line, percent):
    panel = either.start()
    either.configure(f"[backlight]\n{line}\n")
    either.manager.Reload()
    either.advance(1)
    assert (either.light, panel.Brightness) == (percent, percent)


def test_new_limits_hold_a_running_fade(laptop):
    laptop.start().SetBrightness(100, 1000)
    laptop.advance(0.1)
    laptop.reload("[backlight]\nmax = 70\n")
    laptop.advance(2)
    assert max(laptop.backlight.writes("brightness")) == laptop.backlight.level == 700


def test_sighup_reloads_too(laptop):
    laptop.start()
    laptop.configure("[backlight]\nmax = 40\n")
    laptop.daemon.send_signal(signal.SIGHUP)
    wait_equal(lambda: laptop.panel.MaxBrightness, 40)
    laptop.configure("min = 5\nmax = abc\n")
    laptop.daemon.send_signal(signal.SIGHUP)
    wait_for(lambda: "paneld.conf:4" in laptop.daemon.log)
    assert (laptop.panel.MinBrightness, laptop.panel.MaxBrightness) == (1, 40)


def test_an_unchanged_file_touches_no_device(either):
    panel = either.start()
    panel.SetBrightness(40, 0)
    panel.SetFeature("overdrive", True)
    either.clear_record()
    either.manager.Reload()
    either.advance(1)
    assert either.record == []


@pytest.mark.parametrize("line, named", [
    ("maximum = 40", "maximum"), ("max = 140", "140"), ("max", "max"), ("[keys", "[keys"),
    ("max = 4", "min")])
def test_a_bad_file_is_reported_and_none_of_it_applies(laptop, line, named):
    panel = laptop.start("[backlight]\nmax = 80\n")
    with refused("InvalidValue", str(laptop.config) + ":3", named):
        laptop.reload(f"[backlight]\nmin = 60\n{line}\n")
    for percent in (0, 100):
        panel.SetBrightness(percent, 0)
    assert laptop.backlight.writes("brightness") == [10, 800]


def test_mending_the_file_clears_the_problem(laptop):
    laptop.start("[backlight]\nmaximum = 40\n")
    assert laptop.manager.Problems
    laptop.reload("[backlight]\nmax = 40\n")
    assert laptop.manager.Problems == []


def test_removing_the_file_brings_the_defaults_back(laptop):
    panel = laptop.start("[backlight]\nmax = 80\n")
    laptop.config.unlink()
    laptop.manager.Reload()
    panel.SetBrightness(100, 0)
    assert laptop.light == 100


def test_keys_are_taken_up_and_let_go(laptop):
    keyboard = laptop.add_keyboard()
    laptop.start()
    for handle, files in (("always", 1), ("never", 0)):
        laptop.reload(f"[keys]\nhandle = {handle}\n")
        keyboard.tap(KEY_BRIGHTNESSUP)
        laptop.advance(1)
        assert (laptop.light, len(keyboard.open_files())) == (stepped(50, 1), files)


def test_a_power_rule_applies_only_if_it_changed(laptop):
    charger = laptop.add_supply(online=0)
    panel = laptop.start()
    laptop.reload("[on-battery]\nbrightness = 40\n")
    laptop.advance(1)
    assert laptop.light == 40
    laptop.reload("[on-battery]\nbrightness = 20\n")
    laptop.advance(1)
    assert laptop.light == 20
    charger.set(online=1)
    laptop.advance(1)
    assert laptop.light == 50

    charger.set(online=0)
    laptop.advance(1)
    panel.SetBrightness(70, 0)
    laptop.reload("[on-battery]\nbrightness = 20\n[on-ac]\nbrightness = 90\n")
    laptop.advance(1)
    assert laptop.light == 70


def test_a_new_rule_goes_by_the_limits_that_come_with_it(laptop):
    laptop.start("[backlight]\nmax = 60\n")
    laptop.reload("[on-ac]\nbrightness = 90\n")
    laptop.advance(1)
    assert laptop.light == 90


def test_another_device_takes_over(laptop):
    other = laptop.add_backlight("virtual", "acpi_video0", maximum=100, type="firmware")
    panel = laptop.start("[backlight]\ndevice = intel_backlight\n")
    laptop.reload("[backlight]\ndevice = acpi_video0\n")
    panel.SetBrightness(30, 0)
    assert (other.level, laptop.backlight.level) == (30, 500)


def test_a_device_that_is_given_up_is_not_left_dark(laptop):
    laptop.add_backlight("virtual", "acpi_video0", maximum=100, type="firmware")
    laptop.start("[backlight]\ndevice = intel_backlight\n").SetEnabled(False)
    laptop.reload("[backlight]\ndevice = acpi_video0\n")
    assert laptop.backlight.lit


def test_a_new_frequency_applies_without_a_blink(board):
    board.start().SetPwmFrequency(500)
    before = len(board.scope.trace)
    board.reload(board_config(frequency=2000))
    assert board.scope.trace[-1] == (True, True, 2000, 50)
    assert all(each.enable for each in board.scope.trace[before:])
    board.reboot()
    assert board.pwm.frequency == 2000


def test_pins_are_added_moved_and_let_go_without_a_blink(board):
    board.start(board_config(abot="ABOT")).SetFeature("overdrive", True)
    before = len(board.scope.trace)
    board.reload(board_config(overdrive="STATUS_LED", apolc="APOLC"))
    held = {line.name: board.gpio.level(line.name) for line in board.gpio.lines
            if board.gpio.line(line.name).consumer}
    assert held == {"BL_EN": 1, "STATUS_LED": 0, "APOLC": 0}
    assert len(board.scope.trace) == before


def test_two_pins_swap_their_lines(board):
    panel = board.start(board_config(overdrive="OD_EN", abot="ABOT"))
    panel.SetFeature("overdrive", True)
    board.reload(board_config(overdrive="ABOT", abot="OD_EN"))
    assert (board.gpio.level("ABOT"), board.gpio.level("OD_EN")) == (0, 1)
