# SPDX-License-Identifier: MIT
"""The Shell writes the level back as it starts, before the extension can stop it."""

import pytest

from tests.sim.wait import wait_equal


@pytest.fixture
def login(bare):
    """A backlight on which GNOME Shell 50.5 was seen to turn raw 240 into 239."""
    def log_in(level):
        bare.add_laptop_parts(maximum=400)
        bare.start().SetBrightness(level, 0)
        bare.logind.add_session("2", type="wayland")
        bare.settle()
        return bare

    return log_in


def test_its_rounding_is_no_choice(login):
    laptop = login(60)
    laptop.backlight.write("brightness", 239)
    laptop.settle()
    assert laptop.panel.Brightness == 60
    laptop.daemon.stop()
    assert (laptop.backlight.brightness, laptop.saved()["brightness"]) == (239, "60")


@pytest.mark.parametrize("level, writes", [(50, [199]), (60, [238]), (60, [300, 240, 239])])
def test_any_other_small_step_is_followed(login, level, writes):
    laptop = login(level)
    for raw in writes:
        laptop.backlight.write("brightness", raw)
        wait_equal(lambda: laptop.panel.Brightness, raw / 4)
