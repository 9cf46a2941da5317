# SPDX-License-Identifier: MIT
"""The Rules page: editing, what is in force, and holds."""

from tests.sim.desk import OWN
from tests.sim.wait import wait_equal


def in_force(window):
    return {row.name for row in window.top.walk()
            if row.role == "row" and row.name and "In force" in row.texts()}


def user_rules(desk):
    return {row[:3] for row in desk.machine.manager.Rules if row[3] == "user"}


def test_a_rule_is_made_applied_changed_and_cleared(desk, window):
    desk.start()
    window.open(desk.machine, "Rules")
    window.expand("On battery")
    window.choose("On battery: Refresh rate", "Fastest")
    window.choose("On battery: Overdrive", "On")
    window.choose("On battery: Brightness", "30 %")
    wait_equal(lambda: len(user_rules(desk)), 3)
    assert desk.devices == OWN
    window.expect(lambda: in_force(window), set())

    desk.power(False)
    assert desk.devices == OWN.but(brightness=30, overdrive=True, refresh=165)
    window.expect(lambda: in_force(window), {"On battery"})

    window.choose("On battery: Overdrive", "No change")
    wait_equal(lambda: len(user_rules(desk)), 2)
    assert desk.devices == OWN.but(brightness=30, refresh=165)
    window.press("On battery: Clear")
    wait_equal(lambda: user_rules(desk), set())
    assert desk.devices == OWN
    window.expect(lambda: in_force(window), set())


def test_it_shows_rules_from_elsewhere_as_they_are(desk, window):
    desk.start("[on-ac]\nbrightness = 37.5\n")
    window.open(desk.machine, "Rules")
    window.expect(lambda: in_force(window), {"Plugged in"})
    desk.rule("game", refresh="max", vrr=True)
    window.expect_row("Game", "Fastest", "Adaptive sync: On")
    desk.set("game", True)
    window.expect(lambda: in_force(window), {"Plugged in", "Game"})

    window.expand("Plugged in")
    window.expect(lambda: window.choice("Plugged in: Brightness"), "37.5 %")
    window.expect_text("paneld.conf")
    window.turn_to("Display")
    window.expect_row("Brightness", "Plugged in")
    assert user_rules(desk) == {("game", "refresh", "max"), ("game", "vrr", "on")}


def test_a_refused_rule_returns_to_what_it_was(desk, window):
    desk.start()
    window.open(desk.machine, "Rules")
    window.expand("Plugged in")
    desk.machine.polkit.answer = "deny"
    window.choose("Plugged in: Overdrive", "On")
    window.expect_message("Plugged in: Overdrive was not changed")
    window.expect(lambda: window.choice("Plugged in: Overdrive"), "No change")
    assert (desk.devices, user_rules(desk)) == (OWN, set())


def test_a_hold_is_marked_until_its_program_ends(desk, window):
    desk.start()
    window.open(desk.machine, "Rules")
    holder = desk.hold("some-game", refresh="max", overdrive=True)
    window.expect_row("some-game", "Refresh rate: Fastest", "Overdrive: On")
    window.turn_to("Display")
    window.expect_row("Overdrive", "Held by some-game")

    window.flip("Overdrive")
    window.expect_row("Overdrive", "by hand", "some-game")
    assert desk.devices == OWN.but(refresh=165)
    window.turn_to("Rules")
    window.find("row", "some-game")
    holder.die()
    window.expect_no("row", "some-game")
    assert desk.devices == OWN

    desk.hold("", brightness=30)
    window.expect_row("A program without a name", "Brightness: 30 %")
    window.turn_to("Display")
    window.expect_row("Brightness", "Held by a program without a name")
