# SPDX-License-Identifier: MIT
"""A wired backlight. The board fixture also holds every state of the pins to the datasheet."""

import errno
import itertools

import pytest

from tests.sim import edids
from tests.sim.board import Oscilloscope, board_config
from tests.sim.client import refused
from tests.sim.wait import wait_equal, wait_for


def lit_at(board, percent):
    panel = board.start()
    panel.SetBrightness(percent, 0)
    board.clear_record()
    return panel


def switching(board):
    return [(event.what, event.value) for event in board.record
            if event.what in ("enable", "BL_EN")]


def refusals(board):
    return [event for event in board.record if event.error]


@pytest.mark.parametrize("model", [*edids.MODELS, b""])
def test_a_fresh_channel_is_set_up_before_it_is_enabled(bare, model):
    bare.add_board_parts(model)
    scope = Oscilloscope(bare)
    panel = bare.start(board_config())
    bare.panelctl("brightness", 40)
    assert scope.trace[-1] == (True, True, 1000, 40)
    assert (scope.violations(), refusals(bare)) == ([], [])
    assert (panel.Backend, panel.Device) == ("pwm", "pwmchip0:0")
    assert (panel.PwmFrequency, panel.PwmFrequencyRange) == (1000, (200, 2000))


def test_off_and_on_follow_the_datasheets_order(board):
    panel = lit_at(board, 40)
    panel.SetEnabled(False)
    assert switching(board) == [("BL_EN", 0), ("enable", 0)]
    assert (panel.Enabled, panel.Brightness) == (False, 40)
    board.clear_record()
    panel.SetEnabled(True)
    assert switching(board) == [("enable", 1), ("BL_EN", 1)]
    assert board.pwm.duty == 40


@pytest.mark.parametrize("percent", [1, 1.5, 40, 99, 100])
def test_retuning_keeps_the_light_on_and_inside_the_limits(board, percent):
    panel = lit_at(board, percent)
    for hz in itertools.chain(*itertools.permutations([200, 333, 1999, 2000], 2)):
        panel.SetPwmFrequency(hz)
        assert board.pwm.frequency == pytest.approx(hz, abs=0.01)
        assert board.pwm.duty == pytest.approx(percent, abs=0.01)
        assert panel.PwmFrequency == hz
    assert (refusals(board), switching(board)) == ([], [])


def test_retuning_while_off_does_not_light_it(board):
    panel = lit_at(board, 90)
    panel.SetEnabled(False)
    panel.SetPwmFrequency(2000)
    assert not board.pwm.enabled and board.gpio.level("BL_EN") == 0
    panel.SetEnabled(True)
    assert board.scope.trace[-1] == (True, True, 2000, 90)
    assert refusals(board) == []


@pytest.mark.parametrize("hz", [0, 199, 2001, 2**32 - 1])
def test_a_frequency_outside_the_limits_is_refused(board, hz):
    panel = lit_at(board, 40)
    with refused("InvalidValue", "200", "2000"):
        panel.SetPwmFrequency(hz)
    assert board.record == []


def test_panelctl_pwm(board):
    lit_at(board, 40)
    board.panelctl("pwm", 500)
    assert (board.panelctl("pwm"), board.pwm.frequency) == ("500", 500)
    assert "2000" in board.panelctl("pwm", 25000, status=2)


def test_a_configured_frequency_outside_the_limits_never_reaches_the_pin(board):
    panel = board.start(board_config(frequency=25000))
    panel.SetBrightness(40, 0)
    assert 200 <= board.pwm.frequency <= 2000
    assert "25000" in " ".join(panel.Warnings + board.manager.Problems)


def test_a_backlight_that_the_boot_loader_lit_is_taken_over_without_a_blink(board):
    board.pwm.preset(period=1000000, duty_cycle=700000, enable=1)
    board.gpio.line("BL_EN").level = 1
    assert board.start().Brightness == 70
    assert all(signal == (True, True, 1000, 70) for signal in board.scope.trace[1:])


@pytest.mark.parametrize("left", [
    {"period": 40000, "duty_cycle": 20000, "enable": 1},
    {"period": 1000000, "duty_cycle": 300000, "polarity": "inversed", "enable": 1},
    {"period": 20000000, "duty_cycle": 19000000},
], ids=["25 kHz", "inverted", "long and off"])
def test_a_channel_left_in_another_state_is_put_right(bare, left):
    bare.add_board_parts()
    bare.pwm_chip.write("export", 0)
    bare.pwm.preset(**left)
    bare.start(board_config()).SetBrightness(40, 0)
    assert (bare.pwm.frequency, bare.pwm.duty, bare.gpio.level("BL_EN")) == (1000, 40, 1)
    assert [event for event in refusals(bare) if event.what != "export"] == []


def test_the_chip_is_found_by_its_parents_name(bare):
    bare.add_connector(bare.add_card())
    fan = bare.add_pwm_chip(0, "fe6f0000.pwm")
    channel = bare.add_pwm_chip(1, "fe6e0000.pwm").channels[1]
    bare.start("[pwm]\nchip = fe6e0000.pwm\nchannel = 1\n").SetBrightness(40, 0)
    assert channel.duty == 40
    assert fan.events == []


def test_the_pwm_is_used_instead_of_a_kernel_backlight(board):
    backlight = board.add_backlight(board.connector)
    lit_at(board, 40)
    assert (board.pwm.duty, backlight.level) == (40, 500)


@pytest.mark.parametrize("right, wrong, named", [
    ("pwmchip0", "pwmchip3", "pwmchip3"),
    ("channel = 0", "channel = 2", "channel"),
    ("BL_EN", "BL_ON", "BL_ON"),
])
def test_a_missing_part_is_named(board, right, wrong, named):
    panel = board.start(board_config().replace(right, wrong))
    with refused("NoDevice", named):
        panel.SetBrightness(40, 0)
    assert not board.pwm.enabled


def test_a_channel_that_a_kernel_driver_holds_is_explained(board):
    board.pwm.claimed_by_driver = True
    assert "driver" in board.start().DeviceReason
    assert "driver" in board.panelctl("brightness", 40, status=1)
    assert board.gpio.level("BL_EN") != 1


@pytest.mark.parametrize("part", ["pwm_chip", "gpio"])
def test_a_chip_that_appears_late(board, part):
    getattr(board, part).unplug()
    panel = board.start()
    assert panel.Backend == ""
    getattr(board, part).plug()
    wait_equal(lambda: panel.Backend, "pwm")
    panel.SetBrightness(40, 0)
    assert board.scope.trace[-1] == (True, True, 1000, 40)


def test_enable_stays_low_if_the_pwm_does_not_start(board):
    panel = lit_at(board, 40)
    panel.SetEnabled(False)
    board.pwm.fail("enable", errno.EIO, times=1)
    with refused("DeviceFailed", "Input/output"):
        panel.SetEnabled(True)
    assert (board.gpio.level("BL_EN"), panel.Enabled) == (0, False)
    panel.SetEnabled(True)
    assert board.gpio.level("BL_EN") == 1


def test_the_pwm_runs_on_if_enable_does_not_fall(board):
    panel = lit_at(board, 40)
    board.gpio.fail("BL_EN", errno.EIO, times=1)
    with refused("DeviceFailed"):
        panel.SetEnabled(False)
    assert board.pwm.enabled and panel.Enabled


@pytest.mark.parametrize("attribute", ["period", "duty_cycle"])
@pytest.mark.parametrize("hz", [500, 2000])
def test_a_failed_retuning_leaves_the_signal_as_it_was(board, attribute, hz):
    panel = lit_at(board, 40)
    board.pwm.fail(attribute, errno.EIO, times=1)
    with refused("DeviceFailed"):
        panel.SetPwmFrequency(hz)
    assert (board.pwm.frequency, board.pwm.duty) == (1000, 40)
    assert (panel.PwmFrequency, panel.Brightness) == (1000, 40)


@pytest.mark.parametrize("crash", [False, True], ids=["restart", "crash"])
def test_a_restart_neither_blinks_nor_drops_a_pin(board, crash):
    panel = lit_at(board, 40)
    panel.SetFeature("overdrive", True)
    wait_for(lambda: len(board.daemon.store) == 2)
    before = len(board.scope.trace)
    board.clear_record()
    if crash:
        board.daemon.kill()
        board.start()
    else:
        board.daemon.restart()
    assert (panel.Brightness, panel.States["overdrive"]) == (40, True)
    assert len(board.scope.trace) == before
    assert not [event for event in board.gpio.events if event.what == "release"]
    assert set(board.gpio.writes("OD_EN")) <= {0}


def test_a_frequency_is_taken_by_a_backlight_that_was_busy_at_start(board):
    board.gpio.fail("request", errno.EBUSY)
    panel = board.start()
    board.settle()
    board.gpio.mend()
    panel.SetPwmFrequency(500)
    assert board.pwm.frequency == 500


def test_an_edited_frequency_counts_when_the_wiring_is_edited_too(board):
    board.start().SetPwmFrequency(500)
    board.reload(board_config(frequency=1500).replace("pwmchip0", "fe6e0000.pwm"))
    assert round(board.pwm.frequency) == 1500
