# SPDX-License-Identifier: MIT
"""Holds: settings that last as long as a program does."""

import errno
import itertools

import pytest

from tests.sim.client import Mirror, refused
from tests.sim.desk import NOTHING, OWN, Desk, Values

pytestmark = pytest.mark.usefixtures("stopped_clock")

GAME = {"brightness": 100, "overdrive": True, "refresh": "max", "vrr": True}
HELD = Values(100, True, 165, True)
FOUND = Values(50, False, 60, False)
LIMIT, LIMIT_PER_USER = 32, 16
THIRD_UID = 1  # The bus admits only users who exist.


def test_the_devices_have_the_values_when_the_calls_return(desk):
    desk.start()
    holder = desk.hold(**GAME)
    assert (desk.now, holder.notes) == (HELD, [])
    holder.release()
    assert desk.now == OWN


@pytest.mark.parametrize("own, before", [(OWN, OWN), (NOTHING, FOUND)], ids=["chosen", "found"])
def test_a_hold_ends_with_its_connection(desk, own, before):
    desk.start(own=own)
    desk.hold(**GAME).die()
    assert desk.devices == before


def test_a_holder_that_dies_before_the_compositor_answers_leaves_nothing(desk, laptop):
    desk.start()
    desk.agent.behaviour = "hang"
    client = laptop.connect()
    client.manager.begin("Hold", "1", "game", {"refresh": "max", "overdrive": "on"})
    laptop.advance(1)
    client.connection.close()
    laptop.advance(10)
    desk.agent.catch_up()
    assert desk.devices == desk.saved == OWN


def test_what_a_hold_does_not_name_is_left_alone(desk, laptop):
    desk.start()
    laptop.clear_record()
    desk.hold(refresh=165).die()
    assert laptop.backlight.writes("brightness") == laptop.switch.writes("panel_od") == []
    assert desk.agent.requests[-2:] == [("rate", 165), ("rate", 60)]


@pytest.mark.parametrize("value, percent", [("40", 40), ("40%", 40), ("min", 10), ("max", 90),
                                            ("100", 90), ("150nits", 50)])
def test_brightness_takes_what_its_command_takes(desk, value, percent):
    desk.start("[backlight]\nmin = 10\nmax = 90\n")
    desk.hold(brightness=value)
    assert desk.now.brightness == percent


def test_a_hold_can_switch_the_light_sensor_off_and_on(desk, laptop):
    desk.start()
    laptop.sensor.set_light(999)
    following = desk.hold(ambient=True)
    assert desk.devices.brightness == 66
    paused = desk.hold(ambient=False)
    laptop.sensor.set_light(9)
    laptop.advance(10)
    assert not laptop.sensor.claims and laptop.light != 14.5
    paused.die()
    assert desk.devices.brightness == 14.5
    following.die()
    assert (desk.devices, desk.saved, laptop.sensor.claims) == (OWN, OWN, set())
    assert laptop.saved().get("ambient") != "on"


def test_the_light_sensor_does_not_move_a_held_level_or_learn_from_it(desk, laptop):
    desk.start()
    laptop.sensor.set_light(99)
    laptop.panel.SetAmbient(True)
    holder = desk.hold(brightness=100)
    laptop.sensor.set_light(999)
    laptop.advance(10)
    assert laptop.light == 100
    holder.die()
    assert desk.devices.brightness == 66


# Nothing of a hold is saved

def test_the_state_file_is_untouched(desk, laptop):
    desk.start()
    before = laptop.state_file.read_text()
    holder = desk.hold(**GAME)
    desk.rest()
    laptop.suspend()
    assert laptop.state_file.read_text() == before
    laptop.resume()
    assert desk.devices == HELD
    holder.die()
    assert laptop.state_file.read_text() == before


@pytest.mark.parametrize("how", ["restart", "crash", "reboot"])
@pytest.mark.parametrize("own, before", [(OWN, OWN), (NOTHING, FOUND)], ids=["chosen", "found"])
def test_a_hold_does_not_outlast_the_daemon(either, how, own, before):
    desk = Desk(either)
    desk.start(own=own)
    desk.hold(**GAME)
    desk.rest()
    desk.restart(how)
    assert desk.devices == before
    assert not set(desk.saved) & {100, True, 165}


@pytest.mark.parametrize("name", GAME)
def test_a_crash_right_after_the_first_hold_does_not_leave_its_value(desk, name):
    desk.start(own=NOTHING)
    desk.hold(**{name: GAME[name]})
    desk.restart("crash")
    assert desk.devices == FOUND


def test_a_choice_just_before_a_hold_survives_a_crash(either):
    desk = Desk(either)
    desk.start()
    desk.choose("brightness", 35)
    desk.hold(**GAME)
    desk.restart("crash")
    assert desk.devices == OWN.but(brightness=35)


@pytest.mark.parametrize("how", ["restart", "crash"])
def test_a_hold_that_is_taken_again_still_ends_in_the_users_values(either, how):
    desk = Desk(either)
    desk.start()
    holder = desk.hold(**GAME)
    desk.restart(how)
    holder.take()
    assert desk.devices == HELD
    holder.die()
    assert desk.devices == desk.saved == OWN


def test_a_clean_stop_puts_back_what_needs_no_compositor(desk, laptop):
    desk.start()
    desk.hold(**GAME)
    laptop.daemon.stop()
    assert desk.now[:2] == OWN[:2]


# Several holds, rules and choices

@pytest.mark.parametrize("order", itertools.permutations(range(3)), ids=str)
def test_the_newest_hold_wins_in_whatever_order_they_end(desk, order):
    desk.start()
    holders = {n: desk.hold(brightness=10 * (n + 1)) for n in range(3)}
    for n in order:
        assert desk.devices.brightness == 10 * (max(holders) + 1)
        holders.pop(n).die()
    assert desk.devices == desk.saved == OWN


def test_holds_combine_setting_by_setting(desk):
    desk.start()
    outer = desk.hold(refresh="max", overdrive=True)
    desk.hold(overdrive=False, vrr=True)
    assert desk.devices == OWN.but(refresh=165, vrr=True)
    outer.die()
    assert desk.devices == OWN.but(vrr=True)


def test_a_hold_outranks_a_rule_that_begins_or_ends_meanwhile(desk):
    desk.start("[on-low-battery]\nbrightness = 20\nrefresh = 60\n")
    holder = desk.hold(**GAME)
    for low in (True, False, True):
        desk.set("low-battery", low)
        assert desk.devices == HELD
    holder.die()
    assert desk.devices == OWN.but(brightness=20)


@pytest.mark.parametrize("hand", ["request", "outside"])
def test_a_choice_by_hand_stands_until_the_hold_ends(desk, laptop, hand):
    desk.start(own=HELD.but(brightness=80))
    holder = desk.hold(brightness=100, overdrive=False, refresh="min")
    if hand == "request":
        for name, value in (("brightness", 35), ("overdrive", True), ("refresh", 165)):
            desk.choose(name, value)
    else:
        laptop.backlight.write("brightness", 350)
        laptop.switch.write("panel_od", 1)
        desk.agent.configure(hz=165)
        desk.agent.update()
    desk.set("battery", True)
    laptop.manager.Reload()
    assert desk.devices == HELD.but(brightness=35)
    holder.die()
    assert desk.devices == desk.saved == HELD.but(brightness=80)


def test_a_choice_of_a_setting_that_is_not_held_lasts(desk):
    desk.start()
    holder = desk.hold(refresh="max")
    desk.choose("brightness", 35)
    holder.die()
    assert desk.devices == desk.saved == OWN.but(brightness=35)


def test_a_newer_hold_outranks_a_choice_by_hand_and_gives_it_back(desk):
    desk.start()
    desk.hold(brightness=100)
    desk.choose("brightness", 35)
    inner = desk.hold(brightness=60)
    assert desk.devices.brightness == 60
    inner.die()
    assert desk.devices.brightness == 35


def test_a_hold_does_not_light_a_dark_screen(desk, laptop):
    desk.start()
    laptop.panel.SetEnabled(False)
    desk.hold(brightness=100).die()
    assert laptop.light == 0
    laptop.panel.SetEnabled(True)
    assert laptop.light == 80


def test_a_desktop_that_falls_back_gets_the_held_rate_again(desk):
    desk.start()
    desk.hold(refresh="max")
    desk.agent.configure(hz=60)
    desk.agent.register("1")
    assert (desk.devices.refresh, desk.saved) == (165, OWN)


@pytest.mark.parametrize("device", ["card", "backlight", "switch"])
@pytest.mark.parametrize("ends", [False, True], ids=["lasts", "ends meanwhile"])
def test_a_device_that_returns_gets_what_is_in_force(desk, laptop, device, ends):
    desk.start()
    holder = desk.hold(brightness=100, overdrive=True)
    getattr(laptop, device).unplug()
    desk.rest()
    if ends:
        holder.die()
    getattr(laptop, device).plug()
    assert (desk.devices[:2], desk.saved) == (OWN[:2] if ends else HELD[:2], OWN)


# Sessions and rights

@pytest.mark.parametrize("session", ["1", ""], ids=["named", "by its user"])
def test_a_hold_rests_while_its_session_is_in_the_background(desk, laptop, other_uid, session):
    desk.start()
    laptop.logind.add_session("1", uid=other_uid, type="wayland")
    desk.hold(session=session, uid=other_uid, brightness=100, overdrive=True)
    laptop.logind.add_session("2", uid=other_uid - 1)
    assert (desk.devices[:2], laptop.panel.Reasons) == (OWN[:2], {})
    laptop.logind.activate("1")
    assert (desk.devices[:2], desk.saved) == (HELD[:2], OWN)


def test_a_hold_from_the_background_waits_for_its_session(desk, laptop):
    desk.start()
    laptop.logind.add_session("2", active=False)
    desk.hold(session="2", brightness=100)
    assert desk.devices == OWN
    laptop.logind.activate("2")
    assert desk.devices.brightness == 100


def test_naming_the_active_users_session_puts_no_hold_in_force(desk, laptop, other_uid):
    desk.start()
    laptop.polkit.answer = "allow"
    assert "background" in " ".join(desk.hold(session="1", uid=other_uid, brightness=100).notes)
    assert desk.devices == OWN


@pytest.mark.parametrize("settings", [{"brightness": 100}, {"overdrive": True}], ids=str)
def test_a_user_who_may_not_set_may_not_hold(desk, other_uid, settings):
    desk.start()
    with refused("NotAuthorized"):
        desk.hold(session="", uid=other_uid, **settings)
    assert desk.devices == OWN


def test_each_setting_needs_its_own_right(desk, laptop, other_uid):
    desk.start()
    laptop.logind.add_session("2", uid=other_uid)
    laptop.polkit.answer = "deny"
    with refused("NotAuthorized"):
        desk.hold(session="2", uid=other_uid, brightness=100, overdrive=True)
    assert desk.devices[:2] == OWN[:2]
    desk.hold(session="2", uid=other_uid, brightness=100)
    assert desk.devices.brightness == 100


def test_only_the_holder_releases_a_hold_and_only_once(desk, laptop):
    desk.start()
    holder = desk.hold(**GAME)
    with refused("InvalidValue", "no hold"):
        laptop.manager.ReleaseHold(holder.id)
    assert desk.devices == HELD
    holder.release()
    with refused("InvalidValue", "no hold"):
        holder.release()
    assert desk.devices == OWN


def test_the_number_of_holds_is_limited(desk, laptop, other_uid):
    desk.start()
    laptop.polkit.answer = "allow"
    holders = [desk.hold(brightness=30) for _ in range(LIMIT_PER_USER)]
    with refused("Busy", str(LIMIT_PER_USER)):
        desk.hold(brightness=40)
    holders += [desk.hold(session="", uid=other_uid, brightness=30)
                for _ in range(LIMIT - LIMIT_PER_USER)]
    with refused("Busy", str(LIMIT)):
        desk.hold(session="", uid=THIRD_UID, brightness=40)
    assert desk.devices.brightness == 30
    holders[0].die()
    desk.hold(brightness=40)
    assert desk.devices.brightness == 40


# What cannot be held

@pytest.mark.parametrize("name, value", [
    ("brightness", "bright"), ("brightness", "101"), ("brightness", "+5"), ("brightness", "-5"),
    ("brightness", "nan"), ("brightness", ""), ("refresh", "0"), ("refresh", "toggle"),
    ("vrr", "maybe"), ("overdrive", "toggle"), ("ambient", "max"), ("volume", "11"), ("", "on"),
    ("ambient-shift", "5"), ("battery-brightness", "5"), ("over\ndrive", "on")])
def test_a_malformed_setting_refuses_the_whole_hold(desk, laptop, name, value):
    desk.start()
    laptop.clear_record()
    with refused("InvalidValue"):
        laptop.manager.Hold("1", "game", {"vrr": "on", "brightness": "100", name: value})
    assert (desk.devices, laptop.record) == (OWN, [])


@pytest.mark.parametrize("lack, words", [("switch", "overdrive"), ("rate", "60, 165"),
                                         ("agent", "paneld-agent"), ("sync", "cannot sync"),
                                         ("a working switch", "overdrive")])
def test_what_the_machine_lacks_is_a_note_and_the_rest_is_held(desk, laptop, lack, words):
    desk.start()
    if lack == "switch":
        laptop.switch.unplug()
    elif lack == "a working switch":
        laptop.switch.fail("panel_od", errno.EIO)
    elif lack == "agent":
        desk.agent.stop()
    elif lack == "sync":
        desk.agent.sync_obstacle = "this compositor cannot sync"
        desk.agent.update()
    laptop.settle()
    holder = desk.hold(**{**GAME, "refresh": 75 if lack == "rate" else "max"})
    assert words in " ".join(holder.notes) and desk.now.brightness == 100
    holder.die()
    assert desk.devices == desk.saved == OWN


def test_a_compositor_that_refuses_is_a_note(desk):
    desk.start()
    desk.agent.behaviour = "Failed"
    assert "refused" in " ".join(desk.hold(refresh="max").notes)


def test_a_compositor_that_hangs_does_not_keep_the_holder_waiting(desk, laptop):
    desk.start()
    desk.agent.behaviour = "hang"
    reply = laptop.manager.begin("Hold", "1", "game", {"refresh": "max", "vrr": "on"})
    laptop.advance(15)
    assert "did not answer" in " ".join(reply.result()[1])


def test_a_hold_without_a_panel_is_a_note_and_applies_when_one_comes(desk, laptop):
    desk.start()
    laptop.card.unplug()
    desk.rest()
    assert desk.hold(brightness=100).notes
    laptop.card.plug()
    assert desk.devices.brightness == 100


# Reasons

def test_the_reason_names_the_holder_and_is_signalled(desk, laptop):
    desk.start("[on-battery]\nbrightness = 30\nvrr = on\n")
    mirror = Mirror(laptop.connect(), "CSO1632")
    desk.set("battery", True)
    holder = desk.hold(who="quake", brightness=100, overdrive=True)
    assert laptop.panel.Reasons == {"brightness": ("hold", "quake", False),
                                    "overdrive": ("hold", "quake", False),
                                    "vrr": ("rule", "battery", False)}
    desk.choose("brightness", 60)
    assert (laptop.panel.Reasons["brightness"], mirror.stale()) == (("hold", "quake", True), {})
    holder.die()
    assert laptop.panel.Reasons["brightness"] == ("rule", "battery", False)
    desk.set("battery", False)
    assert (laptop.panel.Reasons, mirror.stale()) == ({}, {})


@pytest.mark.parametrize("who", ["", "a\x1b[2Jb\nc", "é" * 300, "x" + "é" * 300, "%s%n"],
                         ids=["empty", "controls", "long", "long and odd", "format"])
def test_a_holders_name_stays_one_line_of_text(desk, laptop, who):
    desk.start()
    desk.hold(who=who, brightness=100)
    assert laptop.panel.Reasons["brightness"][1].isprintable()
    assert "\x1b" not in laptop.daemon.log + laptop.panelctl("status")
