# SPDX-License-Identifier: MIT
"""Desktop.SetTemporaryLevel, with which GNOME's extension dims an idle screen."""

import math

import pytest

from tests.sim.client import refused

pytestmark = pytest.mark.usefixtures("stopped_clock")


@pytest.fixture
def shell(laptop):
    """A client that has dimmed the screen from 80 % to 30 %."""
    laptop.start("[backlight]\nmin = 5\n").SetBrightness(80, 0)
    shell = laptop.connect()
    shell.panel.SetTemporaryLevel(30)
    return shell


def levels(laptop):
    laptop.advance(60)
    return (laptop.light, laptop.panel.TemporaryLevel, laptop.panel.Brightness,
            float(laptop.saved()["brightness"]))


def test_it_reaches_the_device_within_the_limits_and_is_not_saved(laptop, shell):
    assert laptop.light == 30
    shell.panel.SetTemporaryLevel(0)
    assert levels(laptop) == (5, 5, 80, 80)


@pytest.mark.parametrize("end", ["asked", "caller leaves", "session changes"])
def test_the_level_comes_back_when_it_ends(laptop, shell, end):
    signals = laptop.panel.watch()
    if end == "asked":
        shell.panel.SetTemporaryLevel(-1)
    elif end == "caller leaves":
        shell.connection.close()
        laptop.client.connection.round_trip()
    else:
        laptop.logind.add_session("2")
    assert levels(laptop) == (80, -1, 80, 80)
    assert (signals.values("TemporaryLevel"), signals.values("Brightness")) == ([-1], [])


def test_the_level_comes_back_when_the_daemon_stops(laptop, shell):
    laptop.daemon.stop()
    assert laptop.light == 80


@pytest.mark.parametrize("choose, level", [
    (lambda laptop: laptop.panel.SetBrightness(80, 0), 80),
    (lambda laptop: laptop.panel.SetBrightness(60, 500), 60),
    (lambda laptop: laptop.panel.AdjustBrightness(5, 0), 35),
    (lambda laptop: laptop.backlight.write("brightness", 450), 45)])
def test_a_choice_ends_it(laptop, shell, choose, level):
    choose(laptop)
    assert levels(laptop) == (level, -1, level, level)
    shell.connection.close()
    assert levels(laptop) == (level, -1, level, level)


def test_a_rule_waits_for_its_end(laptop, shell):
    laptop.reload("[on-ac]\nbrightness = 60\n")
    assert levels(laptop) == (30, 30, 60, 80)
    shell.panel.SetTemporaryLevel(-1)
    assert levels(laptop) == (60, -1, 60, 80)


def test_it_lasts_through_sleep(laptop, shell):
    laptop.suspend()
    laptop.resume()
    assert levels(laptop) == (30, 30, 80, 80)


def test_it_lights_nothing_dark(laptop, shell):
    laptop.panel.SetEnabled(False)
    shell.panel.SetTemporaryLevel(50)
    assert not laptop.backlight.lit


def test_only_its_holder_ends_it_and_only_the_active_user_sets_one(laptop, shell, other_uid):
    other = laptop.connect(other_uid).panel
    other.SetTemporaryLevel(-1)
    with refused("NotAuthorized"):
        other.SetTemporaryLevel(10)
    assert levels(laptop) == (30, 30, 80, 80)


@pytest.mark.parametrize("level", [101, math.inf, math.nan])
def test_a_bad_level_is_refused(laptop, shell, level):
    with refused("InvalidValue", "0 to 100"):
        shell.panel.SetTemporaryLevel(level)
    assert levels(laptop) == (30, 30, 80, 80)
