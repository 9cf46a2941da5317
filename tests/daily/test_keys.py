# SPDX-License-Identifier: MIT
"""The brightness keys."""

import errno

import pytest

from tests.sim.kernel.evdev import KEY_A, PRESS, RELEASE
from tests.sim.kernel.evdev import KEY_BRIGHTNESSDOWN as DOWN
from tests.sim.kernel.evdev import KEY_BRIGHTNESSUP as UP
from tests.sim.lightness import stepped

pytestmark = pytest.mark.usefixtures("stopped_clock")

ALWAYS = "[keys]\nhandle = always\n"


@pytest.fixture
def keys(laptop):
    laptop.add_keyboard((KEY_A, DOWN, UP), "AT keyboard")
    laptop.start(ALWAYS)
    return laptop.keyboard


def light_after(machine, keyboard, key, repeats=0):
    keyboard.tap(key, repeats)
    machine.advance(0.3)
    return machine.light


def test_a_press_is_one_step_and_fades(either):
    keyboard = either.add_keyboard()
    either.configure(ALWAYS)
    signals = either.start().watch()
    either.advance(1)
    keyboard.tap(UP)
    either.settle()
    assert 50 < either.light < stepped(50, 0.5)
    either.advance(0.3)
    assert either.light == stepped(50, 1)
    assert light_after(either, keyboard, DOWN) == 50
    assert len(signals.values("Brightness")) == 2


def test_each_repeat_is_a_step_until_the_floor(laptop, keys):
    assert light_after(laptop, keys, DOWN, repeats=4) == stepped(50, -5)
    assert light_after(laptop, keys, DOWN, repeats=30) == 1


def test_a_key_is_remembered_like_any_request(laptop, keys):
    light_after(laptop, keys, UP)
    laptop.reboot()
    assert laptop.light == stepped(50, 1)


def test_a_key_relights_a_backlight_that_was_switched_off(laptop, keys):
    laptop.panel.SetEnabled(False)
    assert light_after(laptop, keys, UP) >= 50


def test_only_the_two_keys_are_asked_for_and_nothing_is_grabbed(laptop, keys):
    (file,) = keys.open_files()
    assert [file.wants(key) for key in (KEY_A, DOWN, UP)] == [False, True, True]
    assert sorted(keys.writes("mask")) == [(0, [0, 1]), (1, [DOWN, UP])]
    assert keys.writes("grab") == []


def test_only_devices_with_such_a_key_are_opened(laptop):
    typewriter, half = laptop.add_keyboard([KEY_A]), laptop.add_keyboard([DOWN])
    laptop.start(ALWAYS)
    late = laptop.add_keyboard([KEY_A, DOWN - 1, UP + 1, UP + 64, UP - 64])
    assert light_after(laptop, half, DOWN) == stepped(50, -1)
    assert typewriter.events + late.events == []


def test_a_keyboard_comes_and_goes(laptop):
    laptop.start(ALWAYS)
    keyboard = laptop.add_keyboard()
    for steps in (1, 2):
        laptop.settle()
        assert light_after(laptop, keyboard, UP) == stepped(50, steps)
        keyboard.unplug()
        laptop.settle()
        keyboard.plug()
    laptop.settle()
    assert len(keyboard.open_files()) == 1


def test_a_keyboard_that_is_pulled_with_a_key_down_steps_no_further(laptop, keys):
    keys.send(UP, PRESS)
    laptop.settle()
    keys.unplug()
    laptop.advance(5)
    assert laptop.light == stepped(50, 1)


def test_one_press_that_two_devices_report_is_one_step(laptop, keys):
    video_bus = laptop.add_keyboard()
    laptop.settle()
    keys.tap(UP)
    assert light_after(laptop, video_bus, UP) == stepped(50, 1)
    assert light_after(laptop, keys, UP) == stepped(50, 2)


@pytest.mark.parametrize("held_before, held_after, steps", [(0, 0, 0), (1, 0, 1), (0, 1, 1)])
def test_keys_work_on_after_dropped_events(laptop, keys, held_before, held_after, steps):
    if held_before:
        keys.send(UP, PRESS)
        laptop.settle()
    keys.overflow(down=[UP] * held_after)
    laptop.advance(2)
    assert laptop.light == stepped(50, steps)
    keys.send(UP, RELEASE)
    assert light_after(laptop, keys, UP) == stepped(50, steps + 1)


def test_console_keys_rest_while_a_graphical_session_is_active(laptop):
    keyboard = laptop.add_keyboard()
    laptop.start("[keys]\nhandle = console\n")
    for switch, steps in [
        (lambda: None, 1),
        (lambda: laptop.logind.add_session("2", type="wayland"), 1),
        (lambda: laptop.logind.activate("1"), 2),
        (lambda: laptop.logind.add_session("1", type="x11"), 2),
        (lambda: laptop.logind.activate(None), 3),
    ]:
        switch()
        laptop.settle()
        assert light_after(laptop, keyboard, UP) == stepped(50, steps)


def test_always_means_under_a_desktop_too(laptop, keys):
    laptop.start_desktop()
    laptop.settle()
    assert light_after(laptop, keys, UP) == stepped(50, 1)


def test_a_key_without_a_panel_does_no_harm(bare):
    keyboard = bare.add_keyboard()
    bare.start(ALWAYS)
    keyboard.tap(UP)
    bare.settle()
    bare.add_laptop_parts()
    bare.settle()
    assert light_after(bare, keyboard, UP) == stepped(50, 1)


@pytest.mark.parametrize("code", [errno.EIO, errno.EINVAL, errno.EBUSY], ids=errno.errorcode.get)
@pytest.mark.parametrize("what", ["open", "mask"])
def test_a_failing_keyboard_is_named_and_the_other_works(laptop, what, code):
    broken, working = laptop.add_keyboard(), laptop.add_keyboard()
    broken.fail(what, code)
    laptop.start(ALWAYS)
    assert "event0" in laptop.daemon.log and broken.open_files() == []
    assert light_after(laptop, working, UP) == stepped(50, 1)
