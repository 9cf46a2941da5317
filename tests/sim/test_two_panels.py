# SPDX-License-Identifier: MIT
"""Two built-in panels, and one panel that two GPUs claim."""

import pytest

from tests.sim import edids
from tests.sim.board import board_config

pytestmark = pytest.mark.usefixtures("stopped_clock")


def replug(machine):
    for connected in (False, True):
        machine.connector.set_connected(connected)
        machine.advance(3)


def test_the_main_panel_is_the_main_one_again_when_it_returns(laptop):
    second = laptop.add_backlight(laptop.add_connector(laptop.card, "eDP-2", edids.generic()),
                                  "card0-eDP-2-backlight")
    panel = laptop.start()
    replug(laptop)
    panel.SetBrightness(20, 0)
    assert (panel.Connector, laptop.backlight.percent, second.events) == ("eDP-1", 20, [])


def test_the_other_panel_never_inherits_the_pins(board):
    """The DA5-1's ABOT pin is ground on the DA5-2."""
    board.connector.set_connected(True, edids.datasheet(edids.DA5_2))
    board.add_connector(board.card, "eDP-2", edids.DA5_1)
    panel = board.start(board_config(abot="ABOT"))
    replug(board)
    assert [event for event in board.gpio.events if "ABOT" in str(event)] == []
    assert (panel.Profile, board.gpio.level("OD_EN"), board.light) == (edids.DA5_2, 0, 50)


@pytest.fixture
def muxed(bare):
    """The first GPU sees the panel too, but the second drives it."""
    bare.phantom = bare.add_connector(bare.add_card(), "eDP-1")
    bare.add_backlight(bare.phantom)
    card = bare.add_card(1, "0000:01:00.0", "amdgpu")
    bare.real = bare.add_connector(card, "eDP-2")
    bare.real_backlight = bare.add_backlight(card.gpu, "amdgpu_bl1")
    bare.phantom.modeset(None)
    return bare


def test_a_gpu_that_only_sees_the_panel_is_passed_over(muxed):
    muxed.start().SetBrightness(20, 0)
    assert (muxed.client.panel_ids(), muxed.real_backlight.percent) == (["CSO1632"], 20)


def test_the_gpu_that_lights_the_panel_later_takes_over(muxed):
    muxed.real.modeset(None)
    panel = muxed.start()
    muxed.real.modeset(60)
    panel.SetBrightness(30, 0)
    muxed.advance(1)
    assert (muxed.client.panel_ids(), muxed.real_backlight.percent) == (["CSO1632"], 30)
