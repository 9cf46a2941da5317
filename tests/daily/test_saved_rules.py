# SPDX-License-Identifier: MIT
"""Rules that a user sets over the bus, and rates given as min, max or toggle."""

import pytest

from tests.sim import edids
from tests.sim.client import refused
from tests.sim.desk import OWN, SITUATIONS, Values

pytestmark = pytest.mark.usefixtures("stopped_clock")

CONFIGURED = "[on-battery]\nbrightness = 30\nrefresh = 165\n"
RELEASED_STATE = """# Written by paneld. Settings belong in paneld.conf.
[state]
version = 1

[panel BOE0A1B]
brightness = 12.5
pwm-frequency = 500
ambient = on
ambient-shift = -3.25

[panel CSO1632]
brightness = 70
battery-brightness = 15
refresh = 165
vrr = on
ambient = off
feature.overdrive = on
"""


def test_a_rule_applies_and_ends_before_the_call_returns(desk, laptop):
    desk.start()
    desk.set("battery", True)
    laptop.manager.SetRule("battery", {"refresh": "max", "overdrive": "on"})
    assert desk.now == OWN.but(refresh=165, overdrive=True)
    laptop.manager.ClearRule("battery")
    assert (desk.now, laptop.manager.Rules, desk.saved) == (OWN, [], OWN)


@pytest.mark.parametrize("situation", SITUATIONS)
def test_a_rule_is_saved_when_the_call_returns(desk, laptop, situation):
    desk.power(online=situation != "ac")
    desk.start()
    laptop.manager.SetRule(situation, {"brightness": "90nits", "refresh": "max", "vrr": "on",
                                       "overdrive": "on"})
    rules = laptop.manager.Rules
    desk.restart("crash")
    assert (laptop.manager.Rules, desk.devices) == (rules, OWN)
    desk.set(situation, True)
    assert desk.devices == Values(30, True, 165, True)


def test_it_outranks_the_configuration_key_by_key(desk, laptop):
    desk.start(CONFIGURED)
    desk.rule("battery", brightness=45, vrr=True)
    desk.set("battery", True)
    assert desk.devices == OWN.but(brightness=45, refresh=165, vrr=True)
    assert sorted(laptop.manager.Rules) == [("battery", "brightness", "45", "user", True),
                                            ("battery", "refresh", "165", "configuration", True),
                                            ("battery", "vrr", "on", "user", True)]
    desk.reload(CONFIGURED.replace("30", "20"))
    assert desk.devices.brightness == 45
    desk.rule("battery", brightness="")
    assert desk.devices == OWN.but(brightness=20, refresh=165, vrr=True)
    laptop.manager.ClearRule("battery")
    assert (desk.devices, desk.saved) == (OWN.but(brightness=20, refresh=165), OWN)


def test_clearing_one_rule_leaves_the_others_and_lasts(desk, laptop):
    desk.start()
    desk.rule("battery", brightness=45)
    desk.rule("game", refresh="max")
    laptop.manager.ClearRule("battery")
    desk.restart("reboot")
    assert laptop.manager.Rules == [("game", "refresh", "max", "user", False)]


def test_the_list_is_signalled_as_rules_change_and_come_into_force(desk, laptop):
    desk.start()
    signals = laptop.manager.watch()
    desk.rule("power-saver", refresh="min")
    desk.set("power-saver", True)
    assert signals.values("Rules") == [[("power-saver", "refresh", "min", "user", in_force)]
                                       for in_force in (False, True)]


def test_a_changed_value_outranks_a_choice_by_hand_and_other_keys_do_not(desk):
    desk.start()
    desk.set("battery", True)
    desk.rule("battery", brightness=30)
    desk.choose("brightness", 55)
    desk.rule("game", brightness=100)
    assert desk.devices.brightness == 55
    desk.rule("battery", brightness=20)
    assert (desk.devices.brightness, desk.saved) == (20, OWN)


def test_rules_work_with_restoring_switched_off(desk):
    desk.start("[state]\nrestore = off\n")
    desk.rule("battery", brightness=30)
    desk.restart("reboot")
    desk.set("battery", True)
    assert desk.devices.brightness == 30


def test_the_active_user_needs_no_password_and_others_are_refused(desk, laptop, other_uid):
    desk.start()
    manager = laptop.connect(other_uid).manager
    laptop.logind.add_session("2", uid=other_uid)
    manager.SetRule("battery", {"brightness": "30"})
    laptop.logind.activate("1")
    with refused("NotAuthorized"):
        manager.SetRule("battery", {"brightness": "20"})
    with refused("NotAuthorized"):
        manager.ClearRule("battery")
    desk.set("battery", True)
    assert desk.devices.brightness == 30


@pytest.mark.parametrize("situation, settings, words", [
    ("holiday", {"brightness": "20"}, "low-battery"), ("", {}, "low-battery"),
    ("battery]\n[state", {"vrr": "on"}, "low-battery"),
    ("battery", {"vrr": "on", "brightness": "dark"}, "dark"),
    ("battery", {"vrr": "on", "volume": "11"}, "volume"),
    ("battery", {"vrr": "on", "self-test": "on"}, "self-test"),
    ("battery", {"brightness": "20\nvrr = on"}, "brightness"),
    ("battery", {"refresh": "toggle"}, "toggle")])
def test_a_bad_rule_is_refused_whole(desk, laptop, situation, settings, words):
    desk.start()
    desk.rule("battery", brightness=30)
    before = laptop.manager.Rules, laptop.state_file.read_text()
    with refused("InvalidValue", words):
        laptop.manager.SetRule(situation, settings)
    desk.rest()
    assert (laptop.manager.Rules, laptop.state_file.read_text()) == before


def test_a_rule_that_cannot_be_saved_is_refused(desk, laptop):
    desk.start()
    laptop.disk.free_bytes = 0
    with refused("Failed", "cannot save"):
        desk.rule("battery", brightness=30)
    desk.set("battery", True)
    assert (desk.devices, laptop.manager.Rules) == (OWN, [])


def test_a_released_state_file_opens_whole(desk, laptop):
    laptop.state_file.write_text(RELEASED_STATE)
    before = laptop.saved(), laptop.saved("BOE0A1B")
    desk.power(online=False)
    laptop.start_desktop()
    laptop.start("[on-battery]\nbrightness = 30\n")
    laptop.add_agent()
    assert (desk.devices, laptop.manager.Problems) == (Values(15, True, 165, True), [])
    desk.rule("game", refresh="max")
    assert (laptop.saved(), laptop.saved("BOE0A1B")) == before
    assert "version = 1\n" in laptop.state_file.read_text()
    desk.power(online=True)
    assert desk.devices.brightness == 70


def test_a_later_releases_rules_are_carried_along(desk, laptop):
    later = "[rule docked]\nrefresh = max\n"
    laptop.state_file.write_text(f"[state]\nversion = 1\n{later}[rule game]\ntint = warm\n")
    desk.start()
    desk.rule("game", vrr=True)
    text = laptop.state_file.read_text()
    assert later in text and "tint = warm" in text and laptop.manager.Problems == []


def test_a_damaged_file_keeps_the_rules_that_can_be_read(desk, laptop):
    laptop.state_file.write_text("[state]\nversion = 1\n[rule game]\nvrr = maybe\nrefresh = max\n")
    laptop.start()
    laptop.daemon.kill()
    laptop.start()
    assert laptop.manager.Rules == [("game", "refresh", "max", "user", False)]


@pytest.mark.parametrize("console", [False, True], ids=["desktop", "console"])
def test_min_max_and_toggle_are_saved_choices(desk, laptop, console):
    laptop.start() if console else desk.start()
    for word, hz in (("max", 165), ("max", 165), ("toggle", 60), ("toggle", 165), ("min", 60)):
        laptop.panel.ChooseRate(word)
        assert (desk.now.refresh, desk.saved.refresh) == (hz, hz)


def test_toggles_in_quick_succession_each_count(desk, laptop):
    desk.start()
    desk.agent.behaviour = "hang"
    replies = [laptop.panel.begin("ChooseRate", "toggle") for _ in range(3)]
    laptop.settle()
    desk.agent.catch_up()
    for reply in replies:
        reply.result()
    assert desk.agent.requests[-3:] == [("rate", 165), ("rate", 60), ("rate", 165)]


@pytest.mark.parametrize("word", ["", "fast", "60"])
def test_other_words_are_refused(desk, laptop, word):
    desk.start()
    with refused("InvalidValue", "toggle"):
        laptop.panel.ChooseRate(word)
    assert desk.devices == OWN


def test_one_rule_fits_two_panels(desk, laptop):
    second = laptop.add_connector(laptop.card, "eDP-2", edids.DA1_9)
    desk.start("[on-game]\nrefresh = max\n[on-battery]\nrefresh = min\n")
    desk.agent.outputs["eDP-2"] = second
    desk.agent.register("1")
    for situation, pick in (("battery", min), ("game", max)):
        desk.set(situation, True)
        assert [each.hz for each in (laptop.connector, second)] == [
            pick(each.rates) for each in (laptop.connector, second)]
