# SPDX-License-Identifier: MIT
"""The status screen, in a pipe and on a terminal."""

import re

import pytest

from tests.cli.tools import on_terminal
from tests.sim import edids


def row(text, label):
    """With the lines that continue it."""
    return " ".join(re.search(rf"^{label} +(.*(\n .*)*)", text, re.MULTILINE)[1].split())


def test_a_laptop(laptop):
    panel = laptop.start()
    laptop.panelctl("brightness", "40")
    text = laptop.panelctl()
    assert text == laptop.panelctl("status")
    assert edids.DA5_1 in row(text, "Panel") and "eDP-1" in row(text, "Panel")
    assert row(text, "Profile") == f"{edids.DA5_1} {panel.ProfileReason}"
    assert row(text, "Brightness").startswith("40 %, about 120 nits and 1.4 W (estimated)")
    assert row(text, "Backlight") == f"on, intel_backlight {panel.DeviceReason}"
    assert row(text, "Overdrive").startswith("off")
    assert row(text, "Refresh") == f"{laptop.connector.hz} Hz (modes: 60, 165 Hz)"
    assert "the profile allows 48-165 Hz" in row(text, "Sync range")


def test_a_board_knows_its_duty(board):
    board.start()
    text = board.panelctl()
    assert "estimated" not in text
    assert row(text, "PWM") == "1000 Hz (allowed: 200-2000 Hz)"


def test_what_is_unavailable_says_why(bare):
    bare.add_connector(bare.add_card(), panel=b"")
    panel = bare.start()
    text = bare.panelctl()
    assert row(text, "Brightness") == f"unavailable {panel.DeviceReason}"
    assert row(text, "Overdrive") == f"unavailable {panel.Obstacles['overdrive']}"
    assert panel.SyncObstacle and panel.SyncObstacle in text

    status = bare.panelctl_json()
    assert (status["vendor"], status["product"], status["width"]) == (None, None, None)
    assert (status["backlight"]["brightness"], status["backlight"]["nits"]) == (None, None)


def test_a_fault_in_the_configuration_is_shown(laptop):
    laptop.start("[backlight]\nmaximum = 90\n")
    assert "paneld.conf:2" in laptop.panelctl()


@pytest.mark.parametrize("env, colour, bar", [
    ({}, True, "█" * 15 + "░" * 15),
    ({"NO_COLOR": "1"}, False, "█" * 15 + "░" * 15),
    ({"NO_COLOR": ""}, True, "█" * 15 + "░" * 15),
    ({"TERM": "dumb", "LC_ALL": "C"}, False, "#" * 15 + "-" * 15),
])
def test_on_a_terminal(laptop, env, colour, bar):
    laptop.start()
    text = on_terminal(lambda terminal: laptop.panelctl(stdout=terminal, env=env), columns=70)
    plain = re.sub(r"\x1b\[[0-9;]*m", "", text)
    assert (plain != text) == colour
    assert bar in plain
    assert all(len(line) <= 70 or len(line.split()) == 1 for line in plain.splitlines())
    # So a pipe gets the same words, with no colour and no bar.
    assert plain.replace(bar, "").split() == laptop.panelctl(env=env).split()


def test_values_stay_bare_on_a_terminal(laptop):
    laptop.start()
    assert on_terminal(lambda terminal: laptop.panelctl("brightness", stdout=terminal)) == "50\n"
