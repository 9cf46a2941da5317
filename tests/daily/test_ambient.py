# SPDX-License-Identifier: MIT
"""Brightness that follows the light sensor."""

import math

import pytest

from tests.sim.client import refused
from tests.sim.lightness import lightness

pytestmark = pytest.mark.usefixtures("stopped_clock")

# In lux, and the level in percent that the curve gives each.
DARK, ROOM, WINDOW = 9, 99, 999
LEVEL = {DARK: 14.5, ROOM: 34.0, WINDOW: 66.0}


def light_in(machine, lux, seconds=6):
    machine.sensor.set_light(lux)
    machine.advance(seconds)
    return machine.light


@pytest.fixture
def following(laptop):
    laptop.sensor.set_light(ROOM)
    laptop.start().SetAmbient(True)
    laptop.advance(3)
    laptop.clear_record()
    return laptop


def test_a_query_tells_whether_there_is_a_sensor_and_changes_nothing(laptop):
    panel = laptop.start()
    panel.QueryAmbient()
    assert (light_in(laptop, WINDOW), panel.Ambient, laptop.sensor.claims) == (50, False, set())

    laptop.sensor.stop()
    with refused("NoDevice", "iio-sensor-proxy is not running"):
        panel.QueryAmbient()
    laptop.sensor.start()
    panel.QueryAmbient()
    assert laptop.backlight.writes("brightness") == []


def test_a_query_leaves_a_followed_sensor_claimed(following):
    following.panel.QueryAmbient()
    assert light_in(following, WINDOW) == LEVEL[WINDOW]


def test_the_sensor_is_claimed_only_while_it_is_on(laptop):
    laptop.start()
    assert (light_in(laptop, WINDOW), laptop.panelctl("ambient")) == (50, "off")
    assert not laptop.sensor.claims

    laptop.panelctl("ambient", "on")
    assert laptop.sensor.claims
    assert light_in(laptop, WINDOW) == LEVEL[WINDOW]

    light_in(laptop, DARK, seconds=1)
    laptop.panelctl("ambient", "off")
    assert (light_in(laptop, DARK), laptop.sensor.claims) == (LEVEL[WINDOW], set())


def test_the_level_follows_the_light(either):
    either.start().SetAmbient(True)
    for lux in (DARK, WINDOW, ROOM):
        assert light_in(either, lux) == LEVEL[lux]


def test_a_change_fades_and_then_all_is_quiet(following):
    light_in(following, WINDOW)
    writes = following.backlight.writes("brightness")
    assert len(writes) >= 10 and writes == sorted(set(writes))
    assert following.clock.next_deadline_ns is None


@pytest.mark.parametrize("readings", [
    [(0, 1.5), (ROOM, 6)], [(5000, 1), (ROOM, 6)], [(30, 0.1), (300, 0.1)] * 40,
    [(75, 10), (130, 10)], [(math.nan, 6), (math.inf, 6)],
], ids=["passing hand", "flash", "flicker", "drift", "no number"])
def test_what_changes_nothing(following, readings):
    for lux, seconds in readings:
        light_in(following, lux, seconds)
    assert following.record == []


def test_the_limits_hold_in_darkness_and_in_the_sun(following):
    following.reload("[backlight]\nmin = 10\nmax = 90\n")
    assert [light_in(following, lux) for lux in (0, 1e9, -5, ROOM)] == [10, 90, 10, LEVEL[ROOM]]


def test_a_sensor_without_a_unit(laptop):
    laptop.sensor.change("LightLevelUnit", "vendor")
    laptop.start().SetAmbient(True)
    assert [light_in(laptop, share) for share in (25, 75)] == [LEVEL[DARK], LEVEL[WINDOW]]


@pytest.mark.parametrize("hand", ["request", "another program"])
def test_a_change_by_hand_shifts_the_curve(following, hand):
    if hand == "request":
        following.panel.SetBrightness(20, 0)
    else:
        following.backlight.write("brightness", 200)
    assert light_in(following, ROOM + 1, seconds=60) == 20
    assert lightness(light_in(following, WINDOW)) == pytest.approx(lightness(20) + 20, abs=0.1)
    assert light_in(following, ROOM) == 20


def test_a_change_by_hand_as_the_light_changes_is_not_undone(following):
    light_in(following, DARK, seconds=2)
    following.panel.SetBrightness(10, 0)
    assert light_in(following, DARK) == 10


def test_the_mode_and_the_shift_survive_a_reboot(following):
    following.panel.SetBrightness(20, 0)
    light_in(following, WINDOW)
    following.reboot()
    assert light_in(following, ROOM) == 20


def test_a_boot_begins_at_the_last_level_and_not_at_an_old_choice(laptop):
    panel = laptop.start()
    panel.SetBrightness(100, 0)
    laptop.sensor.set_light(DARK)
    panel.SetAmbient(True)
    laptop.advance(1)
    laptop.power_cycle()
    laptop.clear_record()
    laptop.start()
    laptop.advance(1)
    assert max(laptop.backlight.writes("brightness")) == 10 * LEVEL[DARK]


def test_off_survives_a_reboot(following):
    following.panel.SetAmbient(False)
    following.reboot()
    assert (light_in(following, WINDOW), following.sensor.claims) == (LEVEL[ROOM], set())


def test_the_battery_rule_is_its_ceiling(following):
    charger = following.add_supply(online=1)
    following.reload("[on-battery]\nbrightness = 30\n")
    charger.set(online=0)
    assert [light_in(following, lux) for lux in (ROOM, WINDOW, DARK)] == [30, 30, LEVEL[DARK]]
    charger.set(online=1)
    assert [light_in(following, lux) for lux in (DARK, WINDOW)] == [LEVEL[DARK], LEVEL[WINDOW]]


def test_a_choice_by_hand_on_battery_lifts_that_ceiling(following):
    following.add_supply(online=0)
    following.reload("[on-battery]\nbrightness = 30\n")
    following.panel.SetBrightness(50, 0)
    assert light_in(following, WINDOW) >= 50


@pytest.mark.parametrize("how", ["request", "raw zero"])
def test_it_does_not_light_a_dark_screen(following, how):
    if how == "request":
        following.panel.SetEnabled(False)
    else:
        following.backlight.write("brightness", 0)
    assert light_in(following, WINDOW) == 0
    following.panel.SetEnabled(True)
    assert following.light == LEVEL[WINDOW]


def test_it_goes_on_after_sleep_and_after_a_replug(following):
    following.suspend()
    following.resume()
    assert light_in(following, DARK) == LEVEL[DARK]
    following.card.unplug()
    following.settle()
    following.card.plug()
    assert light_in(following, WINDOW) == LEVEL[WINDOW]


@pytest.mark.parametrize("fault, named", [
    ("no proxy", "iio-sensor-proxy"), ("no sensor", "no light sensor"),
    ("refused", "Not Authorized")])
def test_a_missing_sensor_is_an_error_and_not_recorded(laptop, fault, named):
    if fault == "no proxy":
        laptop.sensor.stop()
    laptop.sensor.change("HasAmbientLight", fault != "no sensor")
    laptop.sensor.refuses_claims = fault == "refused"
    panel = laptop.start()
    with refused("NoDevice", named):
        panel.SetAmbient(True)
    laptop.settle()
    assert (panel.Ambient, laptop.sensor.claims, laptop.record) == (False, set(), [])
    assert not laptop.reboot().Ambient


@pytest.mark.parametrize("over_a_reboot", [False, True])
def test_the_proxy_leaves_and_returns(following, over_a_reboot):
    following.sensor.stop()
    if over_a_reboot:
        following.reboot()
    following.advance(10)
    assert following.panel.Ambient and "iio-sensor-proxy" in following.panel.AmbientObstacle
    assert following.light == LEVEL[ROOM]
    following.sensor.start()
    following.settle()
    assert (light_in(following, WINDOW), following.panel.AmbientObstacle) == (LEVEL[WINDOW], "")
