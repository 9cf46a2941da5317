# SPDX-License-Identifier: MIT
"""The situations that rules can name, their order, and what watching them costs."""

import json

import pytest

from tests.sim.client import refused
from tests.sim.desk import NOTHING, OWN, SITUATIONS, Desk, Values
from tests.sim.programs import PANELCTL

pytestmark = pytest.mark.usefixtures("stopped_clock")

EVERYTHING = "brightness = 30\noverdrive = on\nrefresh = max\nvrr = on\n"
RULED = Values(30, True, 165, True)
SAVING_POWER = ("battery", "power-saver", "low-battery")


def start_outside(desk, situation, rule, own=OWN):
    """Starts with a rule whose situation does not hold."""
    desk.power(online=situation != "ac")
    desk.start(f"[on-{situation}]\n{rule}", own)


def wake_ups(laptop):
    """Leaves out the questions that the test itself asks to find the daemon at rest."""
    laptop.bus.flush_services()
    with open(f"/proc/{laptop.daemon.process.pid}/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("voluntary"))


@pytest.mark.parametrize("situation", SITUATIONS)
def test_a_rule_applies_while_its_situation_holds_and_is_not_saved(desk, laptop, situation):
    start_outside(desk, situation, EVERYTHING)
    assert desk.devices == OWN
    for _ in range(2):
        desk.set(situation, True)
        assert (desk.devices, desk.saved) == (RULED, OWN)
        assert laptop.panel.Reasons == dict.fromkeys(Values._fields, ("rule", situation, False))
        desk.set(situation, False)
        assert (desk.devices, desk.saved, laptop.panel.Reasons) == (OWN, OWN, {})


@pytest.mark.parametrize("situation", SITUATIONS)
@pytest.mark.parametrize("own, before", [(OWN, OWN), (NOTHING, OWN.but(brightness=50))],
                         ids=["chosen", "found"])
def test_a_restart_under_a_rule_keeps_the_way_back(desk, situation, own, before):
    start_outside(desk, situation, EVERYTHING, own)
    desk.set(situation, True)
    desk.restart("crash")
    assert desk.devices == RULED
    desk.set(situation, False)
    assert desk.devices == before


@pytest.mark.parametrize("how", ["restart", "crash"])
@pytest.mark.parametrize("situation", ["ac", "battery", "power-saver"])
def test_a_rule_that_ends_while_the_daemon_is_away_is_not_saved(either, situation, how):
    desk = Desk(either)
    start_outside(desk, situation, EVERYTHING)
    desk.set(situation, True)
    desk.stop(how)
    desk.set(situation, False)
    desk.start_again()
    assert desk.devices == desk.saved == OWN


def test_a_boards_pins_keep_a_choice_through_restarts_under_one_rule(board):
    desk = Desk(board)
    desk.start("[on-ac]\nbrightness = 90\n")
    desk.choose("brightness", 55)
    for _ in range(2):
        desk.restart("crash")
        assert desk.devices.brightness == desk.saved.brightness == 55


@pytest.mark.parametrize("situation", SITUATIONS)
def test_only_the_rules_that_save_power_never_raise_brightness(desk, situation):
    start_outside(desk, situation, "brightness = max\n")
    desk.set(situation, True)
    assert desk.devices.brightness == (80 if situation in SAVING_POWER else 100)


def test_a_rule_that_saves_power_does_not_raise_another_rules_level(desk):
    desk.start("[on-battery]\nbrightness = 20\n[on-power-saver]\nbrightness = 40\n"
               "[on-low-battery]\nbrightness = 60\n")
    for situation in SAVING_POWER:
        desk.set(situation, True)
        assert desk.devices.brightness == 20


def test_a_rule_that_saves_power_does_not_raise_a_level_chosen_under_another(desk):
    desk.start("[on-battery]\nbrightness = 50\n[on-low-battery]\nbrightness = 30\n")
    desk.set("battery", True)
    desk.choose("brightness", 10)
    desk.set("low-battery", True)
    assert desk.devices.brightness == 10


@pytest.mark.parametrize("profile", ["power-saver", "performance"])
@pytest.mark.parametrize("upward", [True, False], ids=["lowest first", "highest first"])
def test_the_order_is_source_profile_game_low_battery(desk, profile, upward):
    desk.start(f"[on-battery]\nbrightness = 60\n[on-{profile}]\nbrightness = 50\nvrr = on\n"
               "[on-game]\nbrightness = 70\n[on-low-battery]\nbrightness = 20\n")
    steps = [("battery", 60), (profile, 50), ("game", 70), ("low-battery", 20)]
    for situation, percent in steps if upward else reversed(steps[1:]):
        desk.set(situation, True)
        assert desk.devices.brightness == (percent if upward else 20)
    assert desk.devices.vrr
    desk.power(online=False, percent=50)
    assert desk.devices.brightness == 70
    for situation, percent in (("game", 50), (profile, 60), ("battery", 80)):
        desk.set(situation, False)
        assert desk.devices.brightness == percent


@pytest.mark.parametrize("situation", SITUATIONS[1:])
def test_a_choice_by_hand_stands_until_the_situation_ends(desk, laptop, situation):
    start_outside(desk, situation, EVERYTHING)
    desk.set(situation, True)
    desk.choose("brightness", 55)
    desk.choose("refresh", 60)
    laptop.suspend()
    laptop.resume()
    laptop.manager.Reload()
    desk.hold(brightness=100).die()
    assert desk.devices == RULED.but(brightness=55, refresh=60)
    assert laptop.panel.Reasons["brightness"] == ("rule", situation, True)
    desk.set(situation, False)
    assert desk.devices == desk.saved == OWN
    desk.set(situation, True)
    assert desk.devices == RULED


def test_an_unrelated_situation_does_not_end_a_choice_by_hand(desk):
    desk.start("[on-battery]\nbrightness = 30\n[on-game]\nrefresh = max\n")
    desk.set("battery", True)
    desk.choose("brightness", 55)
    for playing in (True, False):
        desk.set("game", playing)
        assert desk.devices.brightness == 55


def test_a_choice_on_mains_is_saved_as_in_the_first_release(desk):
    desk.start("[on-ac]\nbrightness = 90\n")
    desk.choose("brightness", 55)
    assert desk.devices == desk.saved == OWN.but(brightness=55)


def test_a_rule_switches_the_light_sensor(desk, laptop):
    desk.start("[on-battery]\nambient = on\n")
    laptop.sensor.set_light(99)
    desk.set("battery", True)
    assert desk.devices.brightness == 34
    desk.set("battery", False)
    assert (desk.devices, desk.saved, laptop.sensor.claims) == (OWN, OWN, set())


# Power profiles and games

def test_the_profile_ends_with_its_service_and_returns_with_it(desk, laptop):
    desk.start("[on-power-saver]\nbrightness = 30\n")
    desk.set("power-saver", True)
    laptop.power_profiles.stop()
    assert desk.devices == OWN
    laptop.power_profiles.start()
    assert desk.devices.brightness == 30


def test_one_profile_gives_way_to_the_other_without_a_flash(desk, laptop):
    desk.start("[on-power-saver]\nbrightness = 30\n[on-performance]\nbrightness = 40\n")
    desk.set("power-saver", True)
    laptop.clear_record()
    desk.set("performance", True)
    assert max(laptop.backlight.writes("brightness")) == 400


def test_a_game_ends_with_its_agent(desk):
    desk.start("[on-game]\noverdrive = on\n")
    desk.set("game", True)
    desk.agent.stop()
    assert desk.devices == OWN


def test_a_game_in_the_background_is_not_in_force(desk, laptop):
    desk.start("[on-game]\noverdrive = on\n")
    desk.set("game", True)
    laptop.logind.add_session("2")
    assert not desk.devices.overdrive
    laptop.logind.activate("1")
    assert desk.devices.overdrive


def test_a_new_rule_applies_to_a_game_that_is_running(desk):
    desk.start()
    desk.set("game", True)
    desk.rule("game", overdrive=True)
    assert desk.devices.overdrive


def test_a_game_that_ended_while_nobody_watched_is_forgotten(desk, laptop):
    desk.start()
    desk.rule("game", overdrive=True)
    desk.set("game", True)
    laptop.manager.ClearRule("game")
    laptop.settle()
    desk.set("game", False)
    laptop.clear_record()
    desk.rule("game", overdrive=True)
    assert laptop.switch.writes("panel_od") == []


def test_only_an_agent_reports_a_game(desk, laptop):
    desk.start("[on-game]\noverdrive = on\n")
    with refused("NotAuthorized"):
        laptop.manager.ReportGame(True)
    assert desk.devices == OWN


# Low battery

@pytest.mark.parametrize("config, limit", [("", 20), ("[power]\nlow-battery = 35\n", 35)])
def test_the_battery_is_low_from_the_configured_percentage_down(desk, config, limit):
    desk.start(config + "[on-low-battery]\nbrightness = 30\n")
    for percent, level in ((limit + 1, 80), (limit, 30), (1, 30)):
        desk.power(online=False, percent=percent)
        assert desk.devices.brightness == level
    desk.power(online=True, percent=1)
    assert desk.devices == OWN


def test_a_reload_moves_the_percentage(desk):
    rule = "[on-low-battery]\nbrightness = 30\n"
    desk.start(rule)
    desk.power(online=False, percent=40)
    desk.reload(rule + "[power]\nlow-battery = 50\n")
    assert desk.devices.brightness == 30


@pytest.mark.parametrize("value", ["101", "-1", "low", ""])
def test_a_bad_percentage_is_refused_with_its_line(desk, value):
    desk.start()
    with refused("InvalidValue", "paneld.conf:2", "low-battery"):
        desk.reload(f"[power]\nlow-battery = {value}\n")


# Cost

def test_nothing_is_watched_while_no_rule_names_it(desk, laptop):
    laptop.upower.start()
    desk.start("[on-game]\nvrr = on\n[on-power-saver]\nvrr = on\n[on-low-battery]\nvrr = on\n")
    assert desk.agent.watches_games
    desk.reload("")
    assert not desk.agent.watches_games

    before = wake_ups(laptop)
    for percent in range(30, 0, -1):
        desk.battery.set(status="Discharging", capacity=percent)
        laptop.upower.announce(percent)
        laptop.power_profiles.set_profile(("power-saver", "performance")[percent % 2])
        desk.agent.play(percent % 2 == 0)
    # The daemon may still have been on its way back to sleep when the count was taken.
    assert wake_ups(laptop) - before <= 2


@pytest.mark.parametrize("online", [True, False], ids=["mains", "battery"])
def test_an_idle_daemon_has_no_timer_whatever_is_in_force(desk, laptop, online):
    laptop.upower.start()
    desk.start("".join(f"[on-{situation}]\n{EVERYTHING}" for situation in SITUATIONS))
    desk.power(online, percent=50)
    desk.set("game", True)
    desk.set("performance", True)
    desk.hold(vrr=False)
    laptop.manager.Dim("1", 10)
    laptop.advance(10)
    assert laptop.clock.next_deadline_ns is None


# A rule that cannot work

def complaints(laptop):
    checks = json.loads(laptop.run(PANELCTL, "doctor", "--json").stdout)["checks"]
    return " ".join(check["message"] for check in checks if check["result"] != "ok")


@pytest.mark.parametrize("source", ["configuration", "user"])
@pytest.mark.parametrize("situation", ["battery", "game"])
def test_a_rate_that_the_panel_lacks_is_told_beforehand(desk, laptop, source, situation):
    desk.start(f"[on-{situation}]\nrefresh = 75\n" if source == "configuration" else "")
    if source == "user":
        assert "60, 165" in " ".join(desk.rule(situation, refresh=75))
    for text in (" ".join(laptop.panel.Warnings), laptop.panelctl("status"), complaints(laptop)):
        assert all(word in " ".join(text.split()) for word in (situation, "75", "60, 165")), text
    desk.rule(situation, refresh=60)
    assert laptop.panel.Warnings == []


@pytest.mark.parametrize("rule, words", [
    ("overdrive = on", "overdrive"), ("vrr = on", "cannot sync"), ("brightness = 900nits", "300")])
def test_other_rules_that_cannot_work_are_told_too(desk, laptop, rule, words):
    desk.start(f"[on-performance]\n{rule}\n")
    laptop.switch.unplug()
    desk.agent.sync_obstacle = "this compositor cannot sync"
    desk.agent.update()
    desk.rest()
    assert words in " ".join(laptop.panel.Warnings)


def test_the_rest_of_such_a_rule_works(desk):
    desk.start("[on-battery]\nrefresh = 75\nbrightness = 30\n")
    desk.set("battery", True)
    assert desk.devices == OWN.but(brightness=30)
    desk.set("battery", False)
    assert desk.devices == desk.saved == OWN
