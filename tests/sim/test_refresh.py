# SPDX-License-Identifier: MIT
"""Refresh rate and adaptive sync: what is reported, the console, and the way to an agent."""

import errno
import math

import pytest

from tests.sim import edids
from tests.sim.client import refused
from tests.sim.wait import wait_equal, wait_for


def commits(machine):
    return machine.card.writes("commit")


def test_the_ranges_and_the_state_are_reported_apart(bare):
    bare.add_laptop_parts(edids.DA5_2)
    bare.connector.modeset(165, vrr=True)
    panel = bare.start()
    assert (panel.AllowedRange, panel.DriverRange) == ((48, 165), (60, 165))
    assert (panel.Rate, panel.AdaptiveSync, panel.VrrCapable) == (0, "unknown", "unknown")
    assert bare.card.writes("open") == []

    panel.Query()
    assert (round(panel.Rate), panel.AdaptiveSync, panel.VrrCapable) == (165, "on", "yes")
    assert [round(rate) for rate in panel.Rates] == [60, 165]
    assert (panel.Controller, panel.RateObstacle, panel.SyncObstacle) == ("console", "", "")
    assert (panel.Override, panel.PendingRange, panel.PendingRates) == ("none", (0, 0), [])


def test_the_modes_rate_is_the_ceiling(laptop):
    panel = laptop.start()
    panel.Query()
    assert (panel.DriverRange, panel.SyncRange) == ((48, 165), (48, 60))
    panel.SetRate(165)
    assert panel.SyncRange == (48, 165)


def test_a_mode_at_the_floor_leaves_no_range(bare):
    bare.add_laptop_parts(edids.DA5_2)
    bare.start()
    assert (bare.connector.hz, bare.panelctl("vrr", "range")) == (60, "60-60")
    assert "no room" in bare.panelctl("status")


def test_a_query_gives_master_up_at_once_and_probes_nothing(laptop):
    laptop.start().Query()
    assert [(event.what, event.value) for event in laptop.record] == [
        ("open", None), ("master", True), ("master", False), ("close", None)]


def test_only_the_panels_card_is_opened(laptop):
    sleeping = laptop.add_card(1, "0000:01:00.0", "nvidia")
    laptop.add_connector(sleeping, "DP-1")
    laptop.start()
    laptop.panelctl("status")
    laptop.panelctl("refresh", 165)
    assert sleeping.events == []


@pytest.mark.parametrize("model", edids.MODELS)
def test_the_console_gets_the_mode_and_sync(bare, model):
    bare.add_laptop_parts(model)
    bare.start()
    for command, value in [("refresh", "165"), ("vrr", "on"), ("vrr", "off"), ("refresh", "60")]:
        bare.panelctl(command, value)
        assert bare.card.master is None
        assert bare.panelctl(command) == value
    assert commits(bare) == [{"hz": 165, "vrr": False}, {"hz": 165, "vrr": True},
                             {"hz": 165, "vrr": False}, {"hz": 60, "vrr": False}]
    assert bare.card.writes("probe") == []


def test_another_monitor_is_left_alone(bare):
    card = bare.add_card()
    monitor = bare.add_connector(card, "DP-1", edids.generic())
    internal = bare.add_connector(card)
    panel = bare.start()
    panel.SetRate(165)
    panel.SetAdaptiveSync(True)
    assert (internal.hz, internal.vrr_enabled) == (165, True)
    assert (monitor.hz, monitor.vrr_enabled) == (60, False)


def test_a_compositor_that_starts_afterwards_gets_the_card(laptop):
    panel = laptop.start()
    panel.SetRate(165)
    laptop.start_desktop()
    assert laptop.connector.hz == 165


def test_a_saved_choice_does_not_race_a_compositor_at_boot(laptop):
    laptop.start().SetRate(165)
    laptop.power_cycle()
    laptop.clear_record()
    laptop.start()
    laptop.settle()
    assert laptop.card.events == []

    laptop.start_desktop()
    laptop.add_agent()
    wait_equal(lambda: laptop.connector.hz, 165)


def test_a_saved_choice_reaches_a_console_that_is_configured_so(laptop):
    panel = laptop.start("[refresh]\nconsole = yes\n")
    panel.SetRate(165)
    panel.SetAdaptiveSync(True)
    laptop.reboot()
    wait_equal(lambda: (laptop.connector.hz, laptop.connector.vrr_enabled), (165, True))
    wait_equal(lambda: laptop.card.master, None)


def test_the_console_works_again_after_a_compositor_has_left(laptop):
    laptop.card.start_compositor()
    panel = laptop.start()
    panel.Query()
    laptop.card.stop_compositor()
    panel.SetRate(165)
    assert laptop.connector.hz == 165


def test_a_rate_is_matched_within_one_hertz(laptop):
    laptop.start().SetRate(164.2)
    assert laptop.connector.hz == 165


@pytest.mark.parametrize("hz", [120, 163, 0, -60, 1e300, math.inf, math.nan])
def test_a_rate_that_is_no_mode_is_refused(laptop, hz):
    panel = laptop.start()
    with refused("InvalidValue", *(("60", "165") if 0 < hz < 1000 else ())):
        panel.SetRate(hz)
    assert commits(laptop) == [] and laptop.card.master is None


@pytest.mark.parametrize("method, value", [("SetRate", 165), ("SetAdaptiveSync", True)])
@pytest.mark.parametrize("fault", ["refuses", "ignores"])
def test_a_commit_that_does_not_take_is_an_error(laptop, method, value, fault):
    panel = laptop.start()
    if fault == "refuses":
        laptop.card.fail("commit", errno.EINVAL)
    laptop.card.ignores_commits = fault == "ignores"
    with refused("DeviceFailed"):
        getattr(panel, method)(value)
    assert (round(panel.Rate), panel.AdaptiveSync, laptop.card.master) == (60, "off", None)


def test_a_card_that_cannot_be_opened_is_named(laptop):
    laptop.start()
    laptop.card.fail("open", errno.EACCES)
    assert "card0" in laptop.panelctl("refresh", 165, status=1)
    assert "Brightness" in laptop.panelctl("status")


def test_a_driver_without_atomic_commits_is_named(laptop):
    laptop.card.fail("atomic", errno.EOPNOTSUPP)
    with refused("NotSupported", "atomic"):
        laptop.start().SetRate(165)
    assert laptop.card.master is None


def test_a_panel_that_is_off_is_not_switched_on(laptop):
    laptop.connector.modeset(None)
    laptop.card.start_compositor()
    laptop.card.drop_master(laptop.card.master)
    laptop.start()
    assert "off" in laptop.panelctl("refresh", 165, status=1)
    assert (commits(laptop), laptop.panel.Rate) == ([], 0)


def test_sync_stays_off_because_of_the_edid(bare):
    bare.add_laptop_parts(edids.with_descriptor(edids.generic(), 0xFD, 0x10))
    panel = bare.start()
    with refused("NotSupported", "EDID"):
        panel.SetAdaptiveSync(True)
    assert (panel.DriverRange, panel.VrrCapable, panel.AdaptiveSync) == ((0, 0), "no", "off")
    assert commits(bare) == []


def test_sync_stays_off_because_of_the_driver(laptop):
    laptop.connector.driver_has_vrr = False
    panel = laptop.start()
    with refused("NotSupported", "driver"):
        panel.SetAdaptiveSync(True)
    assert (panel.DriverRange, panel.VrrCapable, panel.AdaptiveSync) == ((48, 165), "no", "off")
    assert "driver" in panel.SyncObstacle
    assert commits(laptop) == []


@pytest.mark.parametrize("graphical", [True, False], ids=["desktop", "master on a console"])
def test_a_compositor_without_an_agent_is_the_obstacle(laptop, graphical):
    if graphical:
        laptop.start_desktop()
    else:
        laptop.card.start_compositor()
    panel = laptop.start()
    with refused("AgentUnavailable", "paneld-agent"):
        panel.SetRate(165)
    assert laptop.panelctl("refresh") == "60"
    assert panel.Controller == "" and "paneld-agent" in panel.RateObstacle
    assert commits(laptop) == []


def test_the_same_command_goes_to_the_agent_under_a_compositor(laptop):
    laptop.start_desktop()
    panel = laptop.start()
    agent = laptop.add_agent()
    laptop.panelctl("refresh", 165)
    laptop.panelctl("vrr", "on")
    assert agent.requests == [("rate", 165), ("vrr", True)]
    assert (panel.Controller, round(panel.Rate), panel.AdaptiveSync) == ("wlr", 165, "on")
    assert commits(laptop) == []


def test_an_agent_that_changes_nothing_is_not_believed(laptop):
    laptop.start_desktop()
    panel = laptop.start()
    laptop.add_agent().behaviour = "ignore"
    with refused("DeviceFailed"):
        panel.SetRate(165)
    assert round(panel.Rate) == 60


def test_a_lower_rate_on_battery_goes_through_the_compositor(laptop):
    charger = laptop.add_supply(online=1)
    laptop.add_supply("BAT0", "Battery", status="Unknown")
    laptop.connector.modeset(165)
    laptop.start_desktop()
    laptop.start("[on-battery]\nrefresh = 60\n")
    agent = laptop.add_agent()
    for online, hz in ((0, 60), (1, 165)):
        charger.set(online=online)
        wait_equal(lambda: laptop.connector.hz, hz)
    assert (agent.requests, commits(laptop)) == ([("rate", 60), ("rate", 165)], [])


def test_a_battery_rule_uses_only_existing_modes(laptop):
    laptop.add_supply(online=0)
    laptop.add_supply("BAT0", "Battery", status="Discharging")
    laptop.start_desktop()
    laptop.start("[on-battery]\nrefresh = 90\n")
    agent = laptop.add_agent()
    wait_for(lambda: "90 Hz" in laptop.daemon.log)
    assert (agent.requests, laptop.override.runs) == ([], [])
