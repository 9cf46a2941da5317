# SPDX-License-Identifier: MIT
"""Suspend and resume, and a panel that is switched off while the machine runs."""

import pytest

from tests.sim.board import board_config

pytestmark = pytest.mark.usefixtures("stopped_clock")


def lit_at(machine, percent):
    panel = machine.start()
    panel.SetBrightness(percent, 0)
    machine.advance(3)
    machine.clear_record()
    return panel


def switching(board):
    return [(event.what, event.value) for event in board.record
            if event.what in ("enable", "BL_EN")]


def test_the_delay_locks_are_held_whenever_the_machine_is_awake(laptop):
    laptop.start()
    for _ in range(3):
        laptop.settle()
        assert sorted(laptop.logind.locks) == [("shutdown", "delay"), ("sleep", "delay")]
        laptop.suspend()
        laptop.resume()


@pytest.mark.parametrize("event", ["Sleep", "Shutdown"])
def test_a_wired_backlight_goes_down_in_order_before_the_lock_is_released(board, event):
    lit_at(board, 40)
    with board.pwm.hold("enable"):
        board.logind.prepare_for(event, True)
        board.pwm.wait_until_blocked()
        assert board.logind.locks
    board.settle()
    assert (switching(board), board.logind.locks) == ([("BL_EN", 0), ("enable", 0)], [])


def test_a_wired_backlight_comes_up_in_order_and_as_it_was(board):
    panel = lit_at(board, 40)
    panel.SetPwmFrequency(500)
    board.suspend()
    assert not panel.Enabled
    board.clear_record()
    board.resume()
    assert [step for step in switching(board) if step[1]] == [("enable", 1), ("BL_EN", 1)]
    assert (board.scope.trace[-1], panel.Enabled) == ((True, True, 500, 40), True)


def test_the_level_is_written_again_although_sysfs_shows_it(laptop):
    lit_at(laptop, 20)
    laptop.suspend()
    assert laptop.record == []
    laptop.resume()
    assert (laptop.backlight.writes("brightness"), laptop.light) == ([200], 20)


def test_a_level_that_was_only_adopted_is_written_again_too(laptop):
    laptop.start()
    laptop.suspend()
    laptop.resume()
    assert laptop.light == 50


def test_a_level_that_the_firmware_sets_while_waking_is_not_adopted(laptop):
    panel = lit_at(laptop, 20)
    laptop.suspend()
    laptop.backlight.hotkey(1000)
    laptop.settle()
    laptop.resume()
    laptop.advance(3)
    assert (laptop.light, panel.Brightness, laptop.saved()["brightness"]) == (20, 20, "20")


@pytest.mark.parametrize("on", [True, False])
def test_overdrive_is_written_again(either, on):
    either.start().SetFeature("overdrive", on)
    either.suspend()
    either.clear_record()
    either.resume()
    assert either.overdrive == on
    assert {"panel_od", "OD_EN"} & {event.what for event in either.record}


def test_a_pin_that_nobody_switched_is_driven_again(board):
    board.start(board_config(abot="ABOT"))
    board.suspend()
    board.resume()
    assert (board.gpio.level("OD_EN"), board.gpio.level("ABOT")) == (1, 1)


def test_a_backlight_that_was_switched_off_stays_off(either):
    panel = lit_at(either, 40)
    panel.SetEnabled(False)
    either.suspend()
    either.resume()
    assert (either.light, panel.Enabled) == (0, False)
    panel.SetEnabled(True)
    assert either.light == 40


def test_a_fade_ends_at_sleep_and_its_target_comes_back(either):
    lit_at(either, 20).SetBrightness(80, 1000)
    either.advance(0.2)
    either.suspend()
    either.clear_record()
    either.advance(2)
    assert either.record == []
    either.resume()
    assert either.light == 80


def test_a_request_on_the_way_down_does_not_light_a_wired_backlight(board):
    panel = lit_at(board, 40)
    board.suspend()
    panel.SetBrightness(70, 0)
    panel.StepBrightness(1, 0)
    panel.SetBrightness(60, 0)
    assert board.light == 0
    board.resume()
    assert board.light == 60


def test_a_cancelled_shutdown_lights_it_again(board):
    lit_at(board, 40)
    for starting, percent in ((True, 0), (False, 40)):
        board.logind.prepare_for("Shutdown", starting)
        board.settle()
        assert board.light == percent


def test_a_panel_that_wakes_later_than_the_machine(either):
    lit_at(either, 20)
    either.suspend()
    either.connector.set_dpms(False)
    either.resume()
    either.advance(3)
    assert either.light != 20
    either.connector.set_dpms(True)
    either.advance(1)
    assert either.light == 20


@pytest.mark.parametrize("fade", [0, 200])
def test_a_level_set_while_the_panel_is_off_takes_effect_when_it_comes_on(either, fade):
    panel = lit_at(either, 10)
    either.connector.set_dpms(False)
    panel.SetBrightness(100, fade)
    either.advance(5)
    assert (panel.Brightness, panel.Waiting) == (100, True)
    assert either.light != 100
    either.connector.set_dpms(True)
    either.advance(1)
    assert (either.light, panel.Waiting) == (100, False)
    either.advance(3)
    assert either.clock.next_deadline_ns is None


def test_another_programs_write_while_the_panel_is_off_is_not_lost(laptop):
    """brightnessctl -s set 10%, DPMS off, brightnessctl -r, DPMS on."""
    laptop.start()
    laptop.backlight.write("brightness", 100)
    laptop.settle()
    laptop.connector.set_dpms(False)
    laptop.backlight.write("brightness", 1000)
    laptop.advance(1)
    assert laptop.light == 10
    laptop.connector.set_dpms(True)
    laptop.advance(1)
    assert laptop.light == 100


def test_a_panel_that_goes_off_in_mid_fade_gets_the_target(laptop):
    lit_at(laptop, 10).SetBrightness(90, 1000)
    laptop.advance(0.2)
    laptop.connector.set_dpms(False)
    laptop.advance(2)
    laptop.connector.set_dpms(True)
    laptop.advance(1)
    assert laptop.light == 90


def test_a_wired_backlight_is_not_lit_before_there_is_video(board):
    board.connector.modeset(None)
    board.start()
    board.advance(2)
    assert not any(signal.enable for signal in board.scope.trace)
    board.connector.modeset(60)
    board.advance(1)
    assert board.light == 50


def test_an_overdrive_that_was_found_on_is_on_again_after_sleep(laptop):
    laptop.switch.write("panel_od", 1)
    laptop.start()
    laptop.suspend()
    laptop.resume()
    laptop.advance(3)
    assert (laptop.overdrive, laptop.panel.States, laptop.saved()) == (
        True, {"overdrive": True}, {})
