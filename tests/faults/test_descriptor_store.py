# SPDX-License-Identifier: MIT
"""A GPIO line that is needed again while systemd still holds its copy of the descriptor."""

import pytest

from tests.sim.board import board_config
from tests.sim.client import refused

pytestmark = pytest.mark.usefixtures("stopped_clock")


def replug_and_wait(board, device, seconds):
    with board.scope.paused():
        device.unplug()
        board.settle()
        device.plug()
        board.advance(seconds)


@pytest.mark.parametrize("device", ["pwm_chip", "card"])
def test_a_board_lights_up_once_systemd_has_let_go_of_its_lines(board, device):
    panel = board.start()
    panel.SetBrightness(20, 0)
    panel.SetFeature("overdrive", True)
    with board.daemon.store_slow_to_close():
        replug_and_wait(board, getattr(board, device), 5)
        assert board.light == 0
    board.advance(0.5)
    assert (board.light, board.overdrive) == (20, True)
    board.advance(5)
    assert board.clock.next_deadline_ns is None


def test_a_pin_that_is_configured_again_is_driven_once_systemd_has_let_go_of_it(board):
    board.start(board_config(apolc="APOLC")).SetFeature("apolc", True)
    with board.daemon.store_slow_to_close():
        board.reload(board_config())
        board.reload(board_config(apolc="APOLC"))
    board.advance(0.5)
    assert (board.gpio.line("APOLC").consumer, board.gpio.level("APOLC")) == ("paneld", 1)


def test_a_line_that_is_never_let_go_is_not_asked_for_without_end(board):
    panel = board.start()
    with board.daemon.store_slow_to_close():
        replug_and_wait(board, board.pwm_chip, 60)
        assert board.clock.next_deadline_ns is None
        with refused("NoDevice", "BL_EN is in use"):
            panel.SetBrightness(20, 0)
    panel.SetBrightness(20, 0)
    assert board.light == 20
