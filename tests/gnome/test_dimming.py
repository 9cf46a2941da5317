# SPDX-License-Identifier: MIT
"""The Shell's idle dimming and automatic brightness, whose levels are nobody's choice."""

import pytest

from tests.gnome.stand_in import UP
from tests.sim.wait import wait_equal


def test_dimming_is_undone_and_never_saved(laptop, gnome):
    for dimming, raw in (True, 300), (False, 800), (True, 300):
        gnome.call("set", "dimming", dimming)
        gnome.expect(80, raw)
        gnome.change_monitors()
        gnome.expect(80, raw)
    assert laptop.backlight.writes("brightness") == [300, 800, 300]
    assert (gnome.state()["displays"], gnome.saved_level()) == ([], 80)


def test_a_command_ends_the_dimming(laptop, gnome):
    gnome.call("set", "dimming", True)
    gnome.expect(80, 300)
    laptop.panelctl("brightness", 60)
    gnome.expect(60, 600)
    gnome.call("set", "dimming", True)
    gnome.expect(60, 300)
    assert laptop.backlight.writes("brightness") == [300, 600, 300]


@pytest.mark.parametrize("level, dimmed", [(50, 300), (20, 200)])
def test_a_rule_never_brightens_a_dimmed_screen(laptop, shell, level, dimmed):
    mains = laptop.add_supply(online=1)
    laptop.start(f"[backlight]\nfade = 0\n[on-battery]\nbrightness = {level}\n")
    laptop.panelctl("brightness", 80)
    shell.log_in()
    shell.call("set", "dimming", True)
    shell.expect(80, 300)
    laptop.clear_record()
    mains.set(online=0)
    shell.expect(level, dimmed)
    assert max(laptop.backlight.writes("brightness"), default=0) <= dimmed
    shell.call("set", "dimming", False)
    shell.expect(level, 10 * level)
    assert shell.saved_level() == 80


def test_dimming_never_brightens(laptop, gnome):
    laptop.panelctl("brightness", 20)
    gnome.expect(20, 200)
    for dimming in True, False:
        gnome.call("set", "dimming", dimming)
    gnome.call("press", UP)
    gnome.expect(25, 250)
    assert laptop.backlight.writes("brightness") == [200, 250]


def test_a_shell_that_dies_leaves_no_dim_screen(laptop, gnome):
    gnome.call("set", "dimming", True)
    gnome.expect(80, 300)
    gnome.process.kill()
    wait_equal(lambda: laptop.backlight.brightness, 800)


def test_automatic_brightness_keeps_its_offset_and_is_not_saved(laptop, gnome):
    gnome.call("set", "autoBrightnessTarget", 0.2)
    gnome.expect(80, 500)
    laptop.panelctl("brightness", 30)
    gnome.expect(60, 300)
    gnome.call("press", UP)
    gnome.expect(65, 350)
    for target, slider, raw in (0.4, 65, 550), (-1, 35, 350), (0.5, 65, 650):
        gnome.call("set", "autoBrightnessTarget", target)
        gnome.expect(slider, raw)
    assert (gnome.state()["displays"], gnome.saved_level()) == ([65], 35)


def test_automatic_brightness_does_not_undo_a_repeated_command(laptop, gnome):
    gnome.call("set", "autoBrightnessTarget", 0.4)
    gnome.expect(80, 700)
    laptop.panelctl("brightness", 80)
    gnome.expect(90, 800)
    gnome.call("set", "autoBrightnessTarget", 0.41)
    gnome.expect(90, 810)


def test_disabling_leaves_nothing_behind(laptop, gnome):
    gnome.call("set", "dimming", True)
    gnome.expect(80, 300)
    state = gnome.call("disable")
    assert (state["untouched"], state["listeners"]) == (True, 0)
    wait_equal(lambda: laptop.backlight.brightness, 800)
