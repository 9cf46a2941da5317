# SPDX-License-Identifier: MIT
"""Fades, frame by frame."""

import pytest

from tests.sim.client import FADE_DEFAULT
from tests.sim.lightness import lightness, stepped
from tests.sim.wait import wait_equal

FRAME = 1 / 60


@pytest.fixture
def fine(bare, stopped_clock):
    """A backlight at 50 % on which every frame of a fade has a raw value of its own."""
    bare.add_laptop_parts(maximum=100000)
    bare.start()
    return bare


def frames(machine):
    return [event for event in machine.record if event.what in ("brightness", "duty_cycle")]


def gaps(values):
    return [later - earlier for earlier, later in zip(values, values[1:])]


def check_pace(machine):
    assert min(gaps([event.time for event in frames(machine)])) >= 0.99 * FRAME
    assert 0 not in gaps([event.value for event in frames(machine)])


def test_a_fade_runs_on_the_real_clock(either):
    either.start().SetBrightness(10, 300)
    wait_equal(lambda: either.light, 10)


@pytest.mark.parametrize("target", [2, 100])
def test_a_fade_is_even_in_lightness_at_one_write_a_frame(fine, target):
    began = fine.clock.now
    fine.panel.SetBrightness(target, 1000)
    assert (len(frames(fine)), fine.panel.Brightness) == (1, target)
    fine.advance(2)
    check_pace(fine)
    assert len(frames(fine)) in (59, 60, 61) and fine.light == target
    assert frames(fine)[-1].time - began == pytest.approx(1, abs=1.1 * FRAME)
    steps = gaps([lightness(event.value / 1000) for event in frames(fine)])[:-1]
    assert steps == pytest.approx([(lightness(target) - lightness(50)) / 60] * len(steps), rel=0.03)


def test_a_fade_on_a_pwm(board, stopped_clock):
    panel = board.start()
    board.clear_record()
    panel.SetBrightness(1, 500)
    board.advance(1)
    check_pace(board)
    assert {event.what for event in board.record} == {"duty_cycle"}
    assert (len(frames(board)) >= 29, board.light) == (True, 1)


def test_a_coarse_backlight_gets_each_raw_value_once(bare, stopped_clock):
    bare.add_laptop_parts(maximum=7)
    bare.start().SetBrightness(100, 1000)
    bare.advance(2)
    assert bare.backlight.writes("brightness") == [4, 5, 6, 7]


def test_a_fade_to_the_present_level_leaves_it_there(fine):
    fine.panel.SetBrightness(50, 1000)
    fine.advance(2)
    assert fine.backlight.writes("brightness") in ([], [50000])


@pytest.mark.parametrize("arguments, config, seconds", [
    (["up"], "", 0.2), (["down"], "", 0.2), (["up"], "fade = 500", 0.5), (["up"], "fade = 0", 0),
    (["up", "--fade", 0], "", 0), (["80"], "fade = 500", 0), (["80", "--fade", 400], "", 0.4),
])
def test_what_fades_and_for_how_long(fine, arguments, config, seconds):
    fine.reload(f"[backlight]\n{config}\n")
    began = fine.clock.now
    fine.panelctl("brightness", *arguments)
    fine.advance(1)
    assert frames(fine)[-1].time - began == pytest.approx(seconds, abs=1.1 * FRAME)
    assert (len(frames(fine)) == 1) == (seconds == 0)


@pytest.mark.parametrize("repeat", [0.004, 0.033, 0.15])
@pytest.mark.parametrize("method, amount, target", [
    ("StepBrightness", -1, stepped(50, -8)), ("AdjustBrightness", 5, 90)], ids=["down", "+5"])
def test_a_held_key_is_smooth_and_exact(fine, method, amount, target, repeat):
    for _ in range(8):
        getattr(fine.panel, method)(amount, FADE_DEFAULT)
        fine.advance(repeat)
    fine.advance(1)
    check_pace(fine)
    steps = gaps([lightness(50)] + [lightness(event.value / 1000) for event in frames(fine)])
    assert all(0 < step * amount / abs(amount) < 4 for step in steps)
    assert fine.light == target


def test_a_fade_turns_round_from_where_it_is(fine):
    fine.panel.SetBrightness(100, 1000)
    fine.advance(0.3)
    fine.panel.SetBrightness(20, 1000)
    fine.advance(2)
    check_pace(fine)
    assert max(map(abs, gaps([lightness(event.value / 1000) for event in frames(fine)]))) < 1
    assert fine.light == 20


def test_an_absolute_value_ends_a_fade_at_once(fine):
    fine.panel.SetBrightness(100, 1000)
    fine.advance(0.3)
    fine.clear_record()
    fine.panel.SetBrightness(20, 0)
    fine.advance(2)
    assert fine.backlight.writes("brightness") == [20000]


def test_frames_that_were_missed_are_not_made_up_for(fine):
    fine.panel.SetBrightness(100, 1000)
    fine.settle()
    fine.clock.skip(0.5)
    fine.advance(0.52)
    check_pace(fine)
    assert fine.light == 100


def test_a_fade_is_one_signal_and_leaves_no_timer_running(fine):
    signals = fine.panel.watch()
    fine.panel.SetBrightness(20, 500)
    fine.advance(5)
    assert (signals.values("Brightness"), fine.clock.next_deadline_ns) == ([20], None)


def test_switching_off_in_mid_fade_keeps_the_target(either, stopped_clock):
    panel = either.start()
    panel.SetBrightness(90, 1000)
    either.advance(0.2)
    panel.SetEnabled(False)
    either.advance(2)
    assert either.light == 0
    panel.SetEnabled(True)
    assert either.light == 90


def test_stopping_in_mid_fade_leaves_the_target(fine):
    fine.panel.SetBrightness(90, 1000)
    fine.advance(0.2)
    fine.daemon.stop()
    assert (fine.light, fine.saved()["brightness"]) == (90, "90")
