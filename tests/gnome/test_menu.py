# SPDX-License-Identifier: MIT
"""The quick-settings menu, between the real daemon and a stand-in for the Shell."""

import errno

import pytest

from tests.sim import edids
from tests.sim.wait import wait_equal, wait_for

SYNC, OVERDRIVE, WINDOW = "Adaptive Sync", "Overdrive", "Panel Settings"
ENTRIES = ["165 Hz", "60 Hz", SYNC, OVERDRIVE]


@pytest.fixture
def agent(laptop, shell):
    """A desktop at 165 Hz, with the extension on."""
    laptop.connector.modeset(165)
    laptop.start_desktop()
    laptop.start()
    agent = laptop.add_agent()
    shell.log_in()
    shell.expect_menu(subtitle="165 Hz", greyed=[])
    return agent


def test_each_entry_reaches_the_device_and_is_saved(laptop, shell, agent):
    shell.expect_menu(title="Refresh", entries=ENTRIES, checked=["165 Hz"], notes=[])
    shell.choose("60 Hz", SYNC, OVERDRIVE)
    wait_equal(lambda: (laptop.connector.hz, laptop.connector.vrr_enabled, laptop.overdrive),
               (60, True, True))
    shell.expect_menu(subtitle="60 Hz", checked=["60 Hz", SYNC, OVERDRIVE])
    shell.choose(SYNC)
    wait_equal(lambda: [laptop.saved().get(key) for key in ("refresh", "vrr", "feature.overdrive")],
               ["60", "off", "on"])
    assert not laptop.connector.vrr_enabled


def test_the_button_switches_between_slowest_and_fastest(laptop, shell, agent):
    shell.expect_menu(lit=True)
    for hz in 60, 165:
        shell.call("click", 0)
        shell.expect_menu(subtitle=f"{hz} Hz", lit=hz == 165, open=False)
        assert laptop.connector.hz == hz


def test_outside_changes_are_shown_and_not_echoed(laptop, shell, agent):
    agent.configure(hz=60, sync="on")
    agent.update()
    laptop.panelctl("overdrive", "on")
    shell.expect_menu(checked=["60 Hz", SYNC, OVERDRIVE])
    laptop.polkit.checks.clear()
    agent.configure(sync="off")
    agent.update()
    shell.expect_menu(checked=["60 Hz", OVERDRIVE])
    shell.state()
    assert (agent.requests, laptop.polkit.checks) == ([], [])


def test_opening_it_finds_a_switch_that_changed_without_an_event(laptop, shell, agent):
    laptop.switch.show(laptop.switch.attribute, 1)
    shell.call("openQuickSettings")
    shell.expect_menu(checked=["165 Hz", OVERDRIVE])
    assert laptop.switch.writes(laptop.switch.attribute) == []


@pytest.mark.parametrize("who, shown", [("<b>game</b>",) * 2, ("", "a program without a name")])
def test_a_hold_is_named_and_is_no_choice(laptop, shell, agent, who, shown):
    hold, _ = laptop.manager.Hold("", who, {"overdrive": "on"})
    shell.expect_menu(checked=["165 Hz", OVERDRIVE], notes=[f"Held by {shown}"])
    shell.state()
    laptop.manager.ReleaseHold(hold)
    shell.expect_menu(checked=["165 Hz"], notes=[])
    assert not laptop.overdrive


def test_a_rule_is_named_until_the_user_overrides_it(laptop, shell, agent):
    laptop.add_supply(online=0)
    laptop.panelctl("rule", "battery", "refresh=min")
    shell.expect_menu(checked=["60 Hz"], notes=["Set by the rule “On battery”"])
    shell.choose("165 Hz")
    shell.expect_menu(checked=["165 Hz"], notes=[])


@pytest.mark.parametrize("entry, title", [("60 Hz", "The refresh rate"), (SYNC, "Adaptive sync")])
def test_the_compositors_refusal_is_told(laptop, shell, agent, entry, title):
    agent.behaviour = "NotSupported"
    shell.choose(entry)
    told = shell.notification()
    assert told.startswith(f"{title} was not changed: ") and "compositor refused" in told
    assert "org.paneld" not in told
    shell.expect_menu(checked=["165 Hz"])
    assert len(agent.requests) == 1


def test_a_refused_switch_goes_back(laptop, shell, agent):
    laptop.switch.fail(laptop.switch.attribute, errno.EIO)
    assert OVERDRIVE in shell.choose(OVERDRIVE)["checked"]
    assert "Input/output error" in shell.notification()
    shell.expect_menu(checked=["165 Hz"])
    assert not laptop.overdrive


def test_a_slow_change_neither_blocks_nor_jumps_back(laptop, shell, agent):
    agent.behaviour = "hang"
    shell.choose(SYNC)
    wait_for(lambda: agent.requests, "the request")
    laptop.panelctl("overdrive", "on")
    shell.expect_menu(checked=["165 Hz", SYNC, OVERDRIVE])
    assert not laptop.connector.vrr_enabled
    agent.catch_up()
    assert laptop.connector.vrr_enabled


def test_the_last_of_several_quick_presses_stands(laptop, shell, agent):
    shell.choose(*[OVERDRIVE] * 5, *[SYNC] * 4)
    wait_equal(lambda: len(agent.requests), 4)
    wait_equal(lambda: (laptop.overdrive, laptop.connector.vrr_enabled), (True, False))
    shell.expect_menu(checked=["165 Hz", OVERDRIVE])


def test_what_is_unavailable_is_greyed_with_its_reason(laptop, shell):
    laptop.switch.unplug()
    laptop.connector.modeset(165)
    laptop.start_desktop()
    panel = laptop.start()
    shell.log_in()
    shell.expect_menu(subtitle=None)
    shell.call("openQuickSettings")
    shell.expect_menu(subtitle="165 Hz", greyed=ENTRIES)
    rate_note, overdrive_note = shell.state()["menus"][0]["notes"]
    assert "paneld-agent is not running" in rate_note
    assert overdrive_note.lower() == panel.Obstacles["overdrive"].lower()
    assert shell.call("click", 0)["menus"][0]["open"]
    laptop.add_agent()
    shell.expect_menu(greyed=[OVERDRIVE], notes=[overdrive_note])


def test_the_window_is_offered_only_while_it_is_installed(shell, agent):
    shell.call("install", "org.paneld.Settings.desktop")
    shell.choose(WINDOW)
    assert shell.state()["launched"] == ["org.paneld.Settings.desktop"]
    shell.call("install")
    shell.expect_menu(entries=ENTRIES)


def test_the_menu_comes_and_goes_with_the_daemon(laptop, shell, agent):
    agent.behaviour = "hang"
    shell.choose(SYNC)
    wait_for(lambda: agent.requests, "the request")
    laptop.daemon.kill()
    assert shell.notification() == "Adaptive sync was not changed: paneld has stopped"
    wait_equal(lambda: shell.state()["menus"], [])
    laptop.start()
    shell.expect_menu(title="Refresh")
    shell.choose(OVERDRIVE)
    wait_for(lambda: laptop.overdrive)


def test_each_panel_has_a_menu_while_it_is_there(laptop, shell, agent):
    second = laptop.add_connector(laptop.card, "eDP-2", edids.generic())
    shell.expect_menu(0, title="eDP-1")
    shell.expect_menu(1, title="eDP-2")
    second.unplug()
    wait_equal(lambda: [menu["title"] for menu in shell.state()["menus"]], ["Refresh"])


def test_the_lock_screen_has_no_menu(shell, agent):
    assert shell.call("lock", True)["menus"] == []
    assert len(shell.call("lock", False)["menus"]) == 1


def test_disabling_during_a_change_leaves_nothing_behind(laptop, shell, agent):
    agent.behaviour = "hang"
    shell.choose(SYNC)
    wait_for(lambda: agent.requests, "the request")
    state = shell.call("disable")
    assert (state["menus"], state["listeners"]) == ([], 0)
    agent.catch_up()
    shell.call("enable")
    shell.expect_menu(checked=["165 Hz", SYNC])
    assert len(shell.state()["menus"]) == 1
