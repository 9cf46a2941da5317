# SPDX-License-Identifier: MIT
"""Adaptive sync that the compositor switches on when it thinks fit."""

import pytest

from tests.sim.client import refused
from tests.sim.services.agent import Agent

pytestmark = pytest.mark.usefixtures("stopped_clock")

PLASMA, GNOME, SWAY = {"on", "auto"}, {"auto"}, {"on"}


def log_in(laptop, kinds, sync="off", config=""):
    laptop.start_desktop()
    laptop.start(config)
    agent = Agent(laptop.bus, laptop.connector)
    agent.sync_kinds = kinds
    agent.configure(sync=sync)
    agent.start()
    agent.register()
    laptop.advance(1)
    return agent


def state(laptop, agent):
    """The compositor's, the daemon's and the saved mode."""
    laptop.advance(10)
    laptop.panel.Query()
    return agent.sync, laptop.panel.AdaptiveSyncMode, laptop.saved().get("vrr")


def test_each_mode_is_applied_and_saved(laptop):
    agent = log_in(laptop, PLASMA)
    for mode in ("auto", "on", "auto", "off"):
        laptop.panel.SetAdaptiveSyncMode(mode)
        assert state(laptop, agent) == (mode, mode, mode)
        assert laptop.panel.AdaptiveSync == ("off" if mode == "off" else "on")
        assert laptop.connector.vrr_enabled == (mode == "on")


def test_auto_is_restored_after_a_reboot(laptop):
    first = log_in(laptop, PLASMA)
    laptop.panel.SetAdaptiveSyncMode("auto")
    first.stop()
    laptop.power_cycle()
    assert state(laptop, log_in(laptop, PLASMA, "on")) == ("auto", "auto", "auto")


def test_the_desktops_default_is_shown_and_not_saved(laptop):
    agent = log_in(laptop, PLASMA, "auto")
    agent.register()
    laptop.connector.modeset(60, vrr=True)  # A game goes into full screen.
    assert (state(laptop, agent), agent.requests) == (("auto", "auto", None), [])


def test_a_choice_in_the_desktop_is_saved(laptop):
    agent = log_in(laptop, PLASMA)
    laptop.panel.SetAdaptiveSync(True)
    for mode in ("auto", "on"):
        agent.configure(sync=mode)
        agent.update()
        assert state(laptop, agent) == (mode, mode, mode)


@pytest.mark.parametrize("before, rule", [("on", "auto"), ("auto", "off"), ("auto", "on")])
def test_plugging_in_undoes_a_rule(laptop, before, rule):
    charger = laptop.add_supply(online=1)
    agent = log_in(laptop, PLASMA, before, f"[on-battery]\nvrr = {rule}\n")
    for online, mode in ((0, rule), (1, before)):
        charger.set(online=online)
        assert state(laptop, agent) == (mode, mode, before)


def test_on_succeeds_where_there_is_only_auto_and_says_what_it_got(laptop):
    agent = log_in(laptop, GNOME)
    laptop.panel.SetAdaptiveSync(True)
    assert state(laptop, agent) == ("auto", "auto", "on")
    agent.configure(hz=165)
    agent.update()
    assert (state(laptop, agent), agent.requests) == (("auto", "auto", "on"), [("vrr", True)])


def test_auto_for_a_rules_on_is_not_saved(laptop):
    charger = laptop.add_supply(online=1)
    agent = log_in(laptop, GNOME, config="[on-battery]\nvrr = on\n")
    agent.behaviour = "late"
    for online in (0, 1):
        charger.set(online=online)
        laptop.advance(10)
    agent.catch_up()
    assert state(laptop, agent) == ("off", "off", "off")


def test_auto_is_refused_where_there_is_none(laptop):
    agent = log_in(laptop, SWAY)
    with refused("NotSupported"):
        laptop.panel.SetAdaptiveSyncMode("auto")
    assert state(laptop, agent) == ("off", "off", None)


def test_a_saved_auto_outlasts_a_desktop_that_has_none(laptop):
    laptop.state_file.write_text("[state]\nversion = 1\n[panel CSO1632]\nvrr = auto\n")
    agent = log_in(laptop, SWAY)
    agent.update()
    assert (state(laptop, agent), len(agent.requests)) == (("off", "off", "auto"), 1)


def test_auto_is_refused_on_a_console(laptop):
    with refused("NotSupported", "compositor"):
        laptop.start().SetAdaptiveSyncMode("auto")
    assert laptop.card.writes("commit") == []


@pytest.mark.parametrize("word", ["", "unknown", "sometimes"])
def test_other_words_are_refused(laptop, word):
    agent = log_in(laptop, PLASMA)
    with refused("InvalidValue", "auto"):
        laptop.panel.SetAdaptiveSyncMode(word)
    assert agent.requests == []
