# SPDX-License-Identifier: MIT
"""Brightness keys through the kernel's input core."""

import pytest

from tests.vm.guest import wait_until
from tests.vm.keyboard import INPUT_EVENT, KEY_A, KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP, Keyboard

ALL_KEYS = [KEY_A, KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP]


@pytest.fixture
def plug_keyboard(guest):
    keyboards = []

    def plug(keys=ALL_KEYS):
        keyboards.append(Keyboard(guest, f"keyboard-{len(keyboards)}", keys))
        return keyboards[-1]

    yield plug
    for keyboard in keyboards:
        keyboard.unplug()


def handle_keys(paneld, guest, when):
    paneld.configure(f"[keys]\nhandle = {when}\n")
    guest.run("systemctl reload paneld")


def open_keyboards(paneld, guest):
    files = guest.run(f"readlink /proc/{paneld.unit_property('MainPID')}/fd/*", check=False).stdout
    return [path for path in files.splitlines() if path.startswith("/dev/input/")]


def wait_until_opened(paneld, guest, *keyboards):
    nodes = [keyboard.node for keyboard in keyboards]
    wait_until(lambda: open_keyboards(paneld, guest) == nodes, f"the daemon to hold {nodes}")


def raw_after_steps(steps):
    """From 40 % of 1000, where a step is 5 in CIE L*."""
    lightness = 116 * 0.4 ** (1 / 3) - 16 + 5 * steps
    return round(1000 * ((lightness + 16) / 116) ** 3)


def test_keys_are_left_to_the_desktop_by_default(paneld, lit_laptop, guest, plug_keyboard):
    plug_keyboard().press(KEY_BRIGHTNESSUP)

    assert open_keyboards(paneld, guest) == []
    assert paneld.value("brightness") == "40"
    assert lit_laptop.levels() == []


def test_presses_and_repeats_each_make_one_step(paneld, lit_laptop, guest, plug_keyboard):
    keyboard = plug_keyboard()
    handle_keys(paneld, guest, "always")

    keyboard.press(KEY_BRIGHTNESSUP)
    lit_laptop.wait_for("backlight", level=raw_after_steps(1))
    keyboard.press(KEY_A)
    keyboard.press(KEY_BRIGHTNESSDOWN, repeats=4)
    lit_laptop.wait_for("backlight", level=raw_after_steps(-4))

    assert round(10 * paneld.get("Backlight", "Brightness")) == raw_after_steps(-4)


def test_only_keyboards_with_the_keys_are_held(paneld, lit_laptop, guest, plug_keyboard):
    handle_keys(paneld, guest, "always")
    plug_keyboard([KEY_A])

    for steps in (1, 2):
        keyboard = plug_keyboard()
        wait_until_opened(paneld, guest, keyboard)
        keyboard.press(KEY_BRIGHTNESSUP)
        lit_laptop.wait_for("backlight", level=raw_after_steps(steps))
        keyboard.unplug()
        wait_until_opened(paneld, guest)


def test_other_readers_still_get_the_keys(paneld, lit_laptop, guest, plug_keyboard):
    keyboard = plug_keyboard()
    handle_keys(paneld, guest, "always")
    guest.run(f"exec 3<{keyboard.node} >/tmp/key; head --bytes={INPUT_EVENT.size} <&3 &")

    keyboard.press(KEY_BRIGHTNESSUP)

    lit_laptop.wait_for("backlight", level=raw_after_steps(1))
    event = wait_until(lambda: guest.read_bytes("/tmp/key"), "the other reader")
    assert INPUT_EVENT.unpack(event)[1] == KEY_BRIGHTNESSUP


def test_keys_work_after_the_kernel_dropped_events(paneld, lit_laptop, guest, plug_keyboard):
    keyboard = plug_keyboard()
    handle_keys(paneld, guest, "always")

    guest.run("systemctl kill --signal=STOP paneld")
    keyboard.press(KEY_BRIGHTNESSUP, repeats=500)
    guest.run("systemctl kill --signal=CONT paneld")
    paneld.ctl("brightness 40")
    lit_laptop.mark()
    keyboard.press(KEY_BRIGHTNESSDOWN)

    lit_laptop.wait_for("backlight", level=raw_after_steps(-1))
    assert round(10 * paneld.get("Backlight", "Brightness")) == raw_after_steps(-1)


def test_console_keys_rest_in_a_graphical_session(paneld, lit_laptop, guest, plug_keyboard, login):
    keyboard = plug_keyboard()
    handle_keys(paneld, guest, "console")

    login("alice", vt=1, env={"XDG_SESSION_TYPE": "wayland"})
    keyboard.press(KEY_BRIGHTNESSUP)
    assert paneld.value("brightness") == "40"

    login("alice", vt=2)
    wait_until_opened(paneld, guest, keyboard)
    keyboard.press(KEY_BRIGHTNESSDOWN)
    lit_laptop.wait_for("backlight", level=raw_after_steps(-1))
    assert max(lit_laptop.levels()) < 400
