# SPDX-License-Identifier: MIT
"""Holds and paneld's own dimming move the slider, and the user's level comes back after them."""

import pytest

from tests.gnome.stand_in import UP


@pytest.fixture
def hold(laptop, gnome):
    """Takes a hold on the level, and returns what releases it."""
    def take(level):
        holder, _ = laptop.manager.Hold("", "game", {"brightness": str(level)})
        return lambda: laptop.manager.ReleaseHold(holder)

    return take


def test_a_key_under_a_hold_steps_from_it_and_ends_with_it(gnome, hold):
    release = hold(50)
    gnome.expect(50, 500)
    gnome.call("press", UP)
    gnome.expect(55, 550)
    release()
    gnome.expect(80, 800)
    assert (gnome.state()["displays"], gnome.saved_level()) == ([55], 80)


def test_dim_moves_the_slider_and_is_not_saved(laptop, gnome):
    laptop.manager.Dim("", 20.0)
    gnome.expect(20, 200)
    laptop.manager.Undim()
    gnome.expect(80, 800)
    laptop.manager.Dim("", 20.0)
    gnome.expect(20, 200)
    assert (gnome.state()["displays"], gnome.saved_level()) == ([], 80)


def test_a_key_ends_dim(laptop, gnome):
    laptop.manager.Dim("", 20.0)
    gnome.expect(20, 200)
    gnome.call("press", UP)
    gnome.expect(25, 250)
    laptop.manager.Undim()
    gnome.expect(25, 250)
    assert gnome.saved_level() == 25


def test_the_end_of_a_hold_leaves_an_idle_screen_dim(gnome, hold):
    release = hold(50)
    gnome.expect(50, 500)
    gnome.call("set", "dimming", True)
    gnome.expect(50, 300)
    release()
    gnome.expect(80, 300)
    gnome.call("set", "dimming", False)
    gnome.expect(80, 800)


def test_automatic_brightness_gets_its_offset_back(laptop, gnome, hold):
    gnome.call("set", "autoBrightnessTarget", 0.2)
    gnome.expect(80, 500)
    release = hold(60)
    gnome.expect(90, 600)
    release()
    gnome.expect(80, 500)
    laptop.panelctl("brightness", 30)
    gnome.expect(60, 300)
    laptop.panelctl("brightness", 80)
    gnome.expect(100, 800)
