# SPDX-License-Identifier: MIT
"""Levels that another program only passes through, or undoes, such as an idle script's."""

import pytest

from tests.sim.desk import OWN

pytestmark = pytest.mark.usefixtures("stopped_clock")


def write(laptop, *levels, pause=60):
    for percent in levels:
        laptop.backlight.write("brightness", round(10 * percent))
        laptop.advance(pause)


@pytest.mark.parametrize("situation", ["battery", "power-saver", "game", "low-battery"])
@pytest.mark.parametrize("dimmed", [40, 10])
def test_dimming_that_is_undone_under_a_rule_leaves_no_trace(desk, laptop, situation, dimmed):
    desk.start(f"[on-{situation}]\nbrightness = 30\n")
    write(laptop, dimmed)
    assert laptop.panel.Brightness == dimmed
    desk.set(situation, True)
    write(laptop, 80)
    desk.set(situation, False)
    assert desk.devices == desk.saved == OWN
    assert "battery-brightness" not in laptop.saved()


def test_dimming_that_is_undone_under_a_hold_leaves_no_trace(desk, laptop):
    desk.start()
    write(laptop, 40)
    holder = desk.hold(brightness=100)
    write(laptop, 80)
    holder.die()
    assert desk.devices == desk.saved == OWN


@pytest.mark.parametrize("by", ["rule", "hold"])
def test_a_script_that_puts_back_a_passing_level_does_not_make_it_the_choice(desk, laptop, by):
    desk.start("[on-battery]\nbrightness = 30\n")
    holder = desk.hold(brightness=30) if by == "hold" else desk.set("battery", True)
    write(laptop, 10)
    holder.die() if holder else desk.set("battery", False)
    write(laptop, 30)
    assert desk.devices == desk.saved == OWN


@pytest.mark.parametrize("down, up, pause", [
    ((40, 10), (80,), 60), ((40, 0), (80,), 60), ((40, 10), (40, 80), 60),
    (range(78, 38, -2), range(42, 82, 2), 0.02)],
    ids=["two stages", "off", "back by stages", "fades"])
def test_other_ways_down_and_back(desk, laptop, down, up, pause):
    desk.start("[on-battery]\nbrightness = 30\n")
    write(laptop, *down, pause=pause)
    laptop.advance(60)
    desk.set("battery", True)
    write(laptop, *up, pause=pause)
    laptop.advance(60)
    desk.set("battery", False)
    assert desk.devices == desk.saved == OWN


def test_a_sleep_in_between_changes_nothing(desk, laptop):
    desk.start("[on-battery]\nbrightness = 30\n")
    write(laptop, 40)
    laptop.suspend()
    desk.set("battery", True)
    laptop.resume()
    desk.rest()
    write(laptop, 80)
    desk.set("battery", False)
    assert desk.devices == desk.saved == OWN


def test_the_passing_level_is_signalled_while_it_lasts(desk, laptop):
    desk.start()
    signals = laptop.panel.watch()
    write(laptop, 40, 80)
    assert signals.values("Brightness") == [40, 80]


def test_a_level_that_is_not_undone_is_a_choice(desk, laptop):
    desk.start("[on-battery]\nbrightness = 30\n")
    write(laptop, 40)
    desk.set("battery", True)
    write(laptop, 70)
    desk.set("battery", False)
    assert desk.devices == desk.saved == OWN.but(brightness=40)


def test_a_choice_made_through_us_meanwhile_is_not_undone(desk, laptop):
    desk.start("[on-battery]\nbrightness = 30\n")
    write(laptop, 40)
    desk.choose("brightness", 60)
    desk.set("battery", True)
    write(laptop, 80)
    desk.set("battery", False)
    assert desk.devices == desk.saved == OWN.but(brightness=60)


@pytest.mark.parametrize("rule", ["", "[on-ac]\nbrightness = 90\n"], ids=["no rule", "mains rule"])
def test_keys_that_step_down_and_up_again_are_not_fought(desk, laptop, rule):
    desk.start(rule)
    start = laptop.light
    laptop.clear_record()
    for percent in (start - 5, start - 10, start - 5, start, start + 5):
        write(laptop, percent, pause=3)
        assert laptop.light == percent
    assert (desk.saved.brightness, laptop.backlight.writes("brightness")) == (start + 5, [])


@pytest.mark.parametrize("lux_meanwhile, percent", [(99, 34), (999, 66)])
def test_the_ambient_curve_learns_nothing(desk, laptop, lux_meanwhile, percent):
    desk.start()
    laptop.sensor.set_light(99)
    laptop.panel.SetAmbient(True)
    assert desk.devices.brightness == 34
    write(laptop, 10)
    laptop.sensor.set_light(lux_meanwhile)
    laptop.advance(60)
    write(laptop, 34)
    assert laptop.light == percent and float(laptop.saved().get("ambient-shift", 0)) == 0
