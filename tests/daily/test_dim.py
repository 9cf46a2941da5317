# SPDX-License-Identifier: MIT
"""Dimming for idleness, on behalf of swayidle or hypridle."""

import pytest

from tests.sim.client import refused
from tests.sim.desk import NOTHING, OWN, Desk
from tests.sim.kernel.evdev import KEY_BRIGHTNESSUP

pytestmark = pytest.mark.usefixtures("stopped_clock")


def dim(machine, percent=10, session="1", uid=None):
    """As a command does it: the caller is gone at once."""
    client = machine.connect(uid)
    client.manager.Dim(session, percent)
    client.connection.close()
    machine.advance(4)


def test_dimming_fades_outlasts_its_caller_and_is_not_saved(desk, laptop):
    desk.start()
    before = laptop.state_file.read_text()
    laptop.clear_record()
    dim(laptop)
    writes = laptop.backlight.writes("brightness")
    assert len(writes) > 5 and writes == sorted(writes, reverse=True) and writes[-1] == 100
    assert (laptop.state_file.read_text(), laptop.panel.Reasons["brightness"][0]) == (before, "dim")
    laptop.manager.Undim()
    assert (desk.devices, laptop.panel.Reasons) == (OWN, {})


@pytest.mark.parametrize("low_by", ["choice", "rule", "hold", "an earlier dim"])
def test_it_never_brightens(desk, laptop, low_by):
    desk.start("[on-battery]\nbrightness = 5\n")
    {"choice": lambda: desk.choose("brightness", 5), "rule": lambda: desk.set("battery", True),
     "hold": lambda: desk.hold(brightness=5), "an earlier dim": lambda: dim(laptop, 5)}[low_by]()
    laptop.clear_record()
    dim(laptop, 30)
    assert (laptop.light, laptop.backlight.writes("brightness")) == (5, [])


def test_one_undim_ends_several_dims_and_another_does_nothing(desk, laptop):
    desk.start()
    for percent in (40, 20, 10):
        dim(laptop, percent)
        assert laptop.light == percent
    laptop.manager.Undim()
    assert desk.devices == OWN
    laptop.clear_record()
    laptop.manager.Undim()
    assert (desk.devices, laptop.record) == (OWN, [])


def test_undim_in_mid_fade_returns_to_the_level(desk, laptop):
    desk.start()
    laptop.manager.begin("Dim", "1", 10)
    laptop.advance(0.1)
    assert 10 < laptop.light < 80
    laptop.manager.Undim()
    assert desk.devices == desk.saved == OWN


@pytest.mark.parametrize("hand", ["request", "outside", "key"])
def test_a_choice_by_hand_ends_it_and_lasts(desk, laptop, hand):
    laptop.add_keyboard()
    desk.start("[keys]\nhandle = always\n")
    dim(laptop)
    {"request": lambda: desk.choose("brightness", 45),
     "outside": lambda: laptop.backlight.write("brightness", 450),
     "key": lambda: laptop.keyboard.tap(KEY_BRIGHTNESSUP)}[hand]()
    chosen = desk.devices
    assert chosen.brightness not in (10, 80) and laptop.panel.Reasons == {}
    laptop.manager.Undim()
    assert desk.devices == desk.saved == chosen


def test_another_setting_does_not_end_it(desk, laptop):
    desk.start()
    dim(laptop)
    desk.choose("refresh", 165)
    laptop.manager.Reload()
    assert desk.devices.brightness == 10


@pytest.mark.parametrize("session", ["1", ""], ids=["named", "by its user"])
def test_it_ends_with_the_login(desk, laptop, other_uid, session):
    desk.start()
    laptop.logind.add_session("1", uid=other_uid, type="wayland")
    dim(laptop, session=session, uid=other_uid)
    assert laptop.light == 10
    laptop.logind.remove_session("1")
    assert desk.devices.brightness == 80
    laptop.logind.add_session("2", uid=other_uid)
    assert desk.devices.brightness == 80


def test_a_session_in_the_background_dims_nobodys_screen(desk, laptop):
    desk.start()
    laptop.logind.add_session("2", active=False)
    with refused("NotAuthorized", "background"):
        dim(laptop, session="2")
    assert desk.devices == OWN
    dim(laptop, session="1")
    laptop.logind.add_session("3")
    assert desk.devices.brightness == 80


def test_rules_come_and_go_beneath_it(desk, laptop):
    desk.start("[on-battery]\nbrightness = 30\n[on-ac]\nbrightness = 90\n")
    dim(laptop)
    laptop.clear_record()
    for on_battery in (True, False, True):
        desk.set("battery", on_battery)
    assert laptop.backlight.writes("brightness") == []
    laptop.manager.Undim()
    assert (desk.devices.brightness, desk.saved) == (30, OWN)


def test_it_dims_a_held_level_and_gives_that_back(desk, laptop):
    desk.start()
    desk.hold(brightness=100)
    dim(laptop)
    assert laptop.light == 10
    laptop.manager.Undim()
    assert desk.devices.brightness == 100


def test_a_level_chosen_under_a_rule_comes_back(desk, laptop):
    desk.start("[on-battery]\nbrightness = 30\n")
    desk.set("battery", True)
    desk.choose("brightness", 60)
    dim(laptop)
    laptop.manager.Undim()
    assert desk.devices.brightness == 60


def test_the_light_sensor_neither_lifts_it_nor_learns_from_it(desk, laptop):
    desk.start()
    laptop.sensor.set_light(99)
    laptop.panel.SetAmbient(True)
    assert desk.devices.brightness == 34
    dim(laptop)
    laptop.sensor.set_light(999)
    laptop.advance(10)
    assert laptop.light == 10
    laptop.manager.Undim()
    assert desk.devices.brightness == 66 and float(laptop.saved().get("ambient-shift", 0)) == 0


def test_undim_after_a_sleep_gives_the_level_back(desk, laptop):
    desk.start()
    dim(laptop)
    laptop.suspend()
    laptop.resume()
    laptop.manager.Undim()
    assert desk.devices == desk.saved == OWN


@pytest.mark.parametrize("how", ["restart", "crash", "reboot"])
@pytest.mark.parametrize("own, percent", [(OWN, 80), (NOTHING, 50)], ids=["chosen", "found"])
def test_it_does_not_outlast_the_daemon(either, how, own, percent):
    desk = Desk(either)
    desk.start(own=own)
    dim(either)
    desk.restart(how)
    assert desk.devices.brightness == percent and desk.saved.brightness in (percent, None)


def test_it_keeps_to_the_limits_and_leaves_a_dark_screen_dark(desk, laptop):
    desk.start("[backlight]\nmin = 20\n")
    dim(laptop, 0)
    assert laptop.light == 20
    laptop.panel.SetEnabled(False)
    laptop.manager.Undim()
    assert desk.devices.brightness == 0
    laptop.panel.SetEnabled(True)
    assert desk.devices == desk.saved == OWN


@pytest.mark.parametrize("percent", [-1, 101, float("nan"), float("inf")])
def test_a_bad_percentage_is_refused(desk, laptop, percent):
    desk.start()
    with refused("InvalidValue"):
        laptop.manager.Dim("1", percent)
    assert desk.devices == OWN


def test_it_needs_the_right_to_set_brightness(desk, laptop, other_uid):
    desk.start()
    with refused("NotAuthorized"):
        dim(laptop, session="", uid=other_uid)
    assert desk.devices == OWN


def test_without_a_backlight_it_is_an_error(desk, laptop):
    desk.start()
    laptop.backlight.unplug()
    desk.rest()
    with refused("NoDevice"):
        dim(laptop)
    laptop.backlight.plug()
    assert desk.devices == OWN
