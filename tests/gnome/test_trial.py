# SPDX-License-Identifier: MIT
"""The menu and its dialog, while an added rate is on trial."""

import re

import pytest

from tests.sim import fast_edids
from tests.sim.wait import wait_for

UNTRIED, KEEP, GO_BACK = "120 Hz (untried)", "Keep 120 Hz", "Go Back to 165 Hz"
SWITCHES = ["Adaptive Sync", "Overdrive"]


@pytest.fixture
def laptop(bare, stopped_clock):
    """At 165 Hz under a desktop, with 120 Hz added."""
    bare.add_laptop_parts(fast_edids.BY_BLANKING)
    bare.start().AddRate(120)
    bare.connector.modeset(165)
    bare.start_desktop()
    bare.add_agent("1")
    bare.advance(1)
    return bare


@pytest.fixture
def menu(shell):
    shell.log_in()
    shell.expect_menu(entries=["165 Hz", UNTRIED, "60 Hz", *SWITCHES], greyed=[])
    return shell


@pytest.fixture
def asking(laptop, menu):
    menu.choose(UNTRIED)
    wait_for(lambda: menu.state()["dialogs"], "the dialog")
    assert laptop.connector.hz == 120
    return menu


def expect_end(shell, hz, added):
    shell.expect_menu(subtitle=f"{hz} Hz", entries=["165 Hz", added, "60 Hz", *SWITCHES])
    state = shell.state()
    assert (shell.laptop.connector.hz, state["dialogs"], state["notifications"]) == (hz, [], [])


def test_keep_confirms_the_rate(laptop, asking):
    asking.call("answer", "Keep")
    expect_end(asking, 120, "120 Hz")
    laptop.advance(20)
    assert laptop.connector.hz == 120


def test_the_default_answer_goes_back(asking):
    (dialog,) = asking.state()["dialogs"]
    assert dialog["title"] == "Keep 120 Hz?"
    assert re.fullmatch(r"Going back to 165 Hz in \d+ seconds?\.", dialog["description"])
    asking.call("answer", dialog["default"])
    expect_end(asking, 165, UNTRIED)


def test_the_dialog_closes_when_the_daemon_goes_back(laptop, asking):
    laptop.advance(16)
    expect_end(asking, 165, UNTRIED)


@pytest.mark.parametrize("command", [("disable",), ("lock", True)])
def test_the_dialog_goes_with_the_menu_and_keeps_nothing(laptop, asking, command):
    assert asking.call(*command)["dialogs"] == []
    laptop.advance(16)
    assert laptop.connector.hz == 165


@pytest.mark.parametrize("entry, hz, added", [(KEEP, 120, "120 Hz"), (GO_BACK, 165, UNTRIED)])
def test_a_trial_from_elsewhere_has_entries_and_no_dialog(laptop, menu, entry, hz, added):
    laptop.panel.SetRate(120)
    menu.expect_menu(subtitle="120 Hz, on trial", checked=[UNTRIED])
    assert menu.state()["dialogs"] == []
    menu.choose(entry)
    expect_end(menu, hz, added)
