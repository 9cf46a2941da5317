# SPDX-License-Identifier: MIT
"""Desktops, brightnessctl and the firmware write the backlight too."""

import pytest

from tests.sim.lightness import stepped
from tests.sim.programs import PANELCTL

pytestmark = pytest.mark.usefixtures("stopped_clock")


def ours(laptop):
    return laptop.backlight.writes("brightness")


def write_outside(laptop, raw, seconds=1):
    laptop.backlight.write("brightness", raw)
    laptop.advance(seconds)


@pytest.mark.parametrize("writer", ["sysfs", "firmware"])
def test_their_value_is_adopted_signalled_and_saved(laptop, writer):
    panel = laptop.start()
    signals = panel.watch()
    if writer == "sysfs":
        laptop.backlight.write("brightness", 375)
    else:
        laptop.backlight.hotkey(375)
    laptop.advance(60)
    assert (signals.values("Brightness"), ours(laptop)) == ([37.5], [])
    laptop.reboot()
    assert laptop.light == 37.5


def test_a_monitor_shows_their_value(laptop):
    laptop.start()
    lines = laptop.spawn(PANELCTL, "monitor").stdout
    assert "brightness 50\n" in iter(lines.readline, "")
    laptop.backlight.write("brightness", 400)
    assert next(line for line in lines if line.startswith("brightness")) == "brightness 40\n"


def test_the_next_step_starts_from_their_value(laptop):
    panel = laptop.start()
    write_outside(laptop, 200)
    panel.StepBrightness(1, 0)
    assert laptop.light == stepped(20, 1)


def test_a_step_starts_from_a_value_that_came_without_an_event(laptop):
    """Some firmware changes the level without telling the kernel's listeners."""
    panel = laptop.start()
    laptop.backlight.show("brightness", 200)
    panel.AdjustBrightness(5, 0)
    assert laptop.light == 25


def test_their_write_cancels_our_fade(laptop):
    panel = laptop.start()
    panel.SetBrightness(100, 1000)
    laptop.advance(0.3)
    laptop.clear_record()
    write_outside(laptop, 200, seconds=2)
    assert (ours(laptop), laptop.light, panel.Brightness) == ([], 20, 20)


def test_their_write_cancels_our_fade_although_its_event_is_late(laptop):
    """udev passes an event on some milliseconds after the write."""
    panel = laptop.start()
    panel.SetBrightness(100, 1000)
    laptop.advance(0.3)
    with laptop.kernel.uevents.delayed():
        write_outside(laptop, 200, seconds=0.05)
    laptop.advance(2)
    assert (laptop.light, panel.Brightness) == (20, 20)


def test_our_own_writes_never_echo(bare):
    bare.add_laptop_parts(maximum=15)
    panel = bare.start()
    signals = panel.watch()
    with bare.kernel.uevents.delayed():
        for percent in (25, 91):
            panel.SetBrightness(percent, 0)
            bare.settle()
    panel.SetBrightness(33, 300)
    bare.advance(5)
    assert (signals.values("Brightness"), bare.backlight.level) == ([25, 91, 33], 5)


def test_writing_the_value_that_is_there_changes_nothing(bare):
    bare.add_laptop_parts(maximum=15)
    panel = bare.start()
    panel.SetBrightness(25, 0)
    write_outside(bare, bare.backlight.level)
    assert panel.Brightness == 25


def test_another_backlight_is_none_of_our_business(laptop):
    other = laptop.add_backlight(laptop.add_bus_device("ddc"), "ddcci1")
    panel = laptop.start()
    other.write("brightness", 1)
    laptop.advance(1)
    assert (panel.Brightness, other.level, ours(laptop)) == (50, 1, [])


@pytest.mark.parametrize("raw, limit", [(3, 100), (1000, 900)])
def test_a_value_outside_the_limits_is_brought_back_once(laptop, raw, limit):
    panel = laptop.start("[backlight]\nmin = 10\nmax = 90\n")
    write_outside(laptop, raw)
    assert (ours(laptop), panel.Brightness) == ([limit], limit / 10)
    for _ in range(8):
        write_outside(laptop, raw, seconds=3)
    assert (ours(laptop), panel.Brightness) == ([limit], raw / 10)

    write_outside(laptop, 500, seconds=60)
    write_outside(laptop, raw)
    assert ours(laptop) == [limit, limit]


def test_a_value_that_was_left_outside_the_limits_is_not_ours_to_write(laptop):
    laptop.start("[backlight]\nmin = 10\n")
    for _ in range(2):
        write_outside(laptop, 3)
    laptop.suspend()
    laptop.resume()
    laptop.reboot()
    assert set(ours(laptop)) == {100}


def test_their_fade_through_the_floor_to_off_is_not_fought(laptop):
    laptop.start("[backlight]\nmin = 10\n")
    for raw in (200, 90, 60, 30, 10, 0):
        write_outside(laptop, raw, seconds=0.05)
    laptop.advance(5)
    assert (ours(laptop), laptop.light) == ([], 0)


def test_raw_zero_is_off_and_never_the_saved_level(laptop):
    panel = laptop.start()
    panel.SetBrightness(30, 0)
    signals = panel.watch()
    write_outside(laptop, 0, seconds=60)
    assert (laptop.light, panel.Brightness, signals.values("Enabled")) == (0, 30, [False])
    assert laptop.saved()["brightness"] == "30"
    laptop.reboot()
    assert laptop.light == 30


@pytest.mark.parametrize("call, percent", [
    (("SetEnabled", True), 50), (("SetBrightness", 40, 0), 40), (("SetBrightness", 50, 300), 50),
    (("StepBrightness", 1, 0), None), (("StepBrightness", -1, 0), 0),
], ids=["on", "absolute", "fade", "up", "down"])
def test_what_relights_after_raw_zero(laptop, call, percent):
    panel = laptop.start()
    write_outside(laptop, 0)
    getattr(panel, call[0])(*call[1:])
    laptop.advance(1)
    assert laptop.light > 0 if percent is None else laptop.light == percent
    assert panel.Enabled == (percent != 0)


def test_they_relight_it_themselves(laptop):
    panel = laptop.start()
    write_outside(laptop, 0)
    write_outside(laptop, 500)
    assert (panel.Enabled, panel.Brightness, ours(laptop)) == (True, 50, [])


def test_overdrive_set_by_the_vendors_tool_is_reported(laptop):
    panel = laptop.start()
    laptop.switch.write("panel_od", 1)
    assert (panel.States["overdrive"], laptop.panelctl("overdrive")) == (True, "on")


def test_amdgpus_power_saving_is_shown_and_never_written(laptop):
    attribute = "amdgpu/panel_power_savings"
    laptop.start()
    assert "Power saving" not in laptop.panelctl("status")
    charger = laptop.add_supply(online=1)
    for online, value in ((1, 0), (0, 3)):
        laptop.connector.show(attribute, value)
        charger.set(online=online)
        laptop.advance(1)
        assert laptop.panel.PowerSavings == value
    assert "3 (amdgpu's panel_power_savings" in laptop.panelctl("status")
    laptop.reboot()
    assert laptop.connector.events == []
