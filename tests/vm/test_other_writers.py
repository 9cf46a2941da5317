# SPDX-License-Identifier: MIT
"""Other programs write the backlight, and the kernel's uevents tell the daemon."""

import pytest

from tests.vm.guest import wait_until

LOGIND_SET_BRIGHTNESS = (
    "busctl call org.freedesktop.login1 /org/freedesktop/login1/session/auto"
    " org.freedesktop.login1.Session SetBrightness ssu backlight panel_backlight"
)


@pytest.fixture
def signalled(lit_laptop, guest):
    """Returns the levels that `panelctl monitor` has printed, beginning with the present one."""
    def levels():
        lines = guest.read("/tmp/monitor").splitlines()
        return [line.split()[1] for line in lines if line.startswith("brightness ")]

    process = guest.output(": >/tmp/monitor; panelctl monitor >/tmp/monitor & echo $!")
    wait_until(levels, "the monitor's first lines")
    yield levels
    guest.run(f"kill {process}")


def test_each_writer_is_adopted_and_signalled(paneld, lit_laptop, guest, signalled, login):
    session = login("alice")
    expected = ["40"]

    for run, command, level in (
        (guest.run, "brightnessctl --class=backlight set 250", "25"),
        (guest.run, "light -S 60", "60"),
        (session.run, f"{LOGIND_SET_BRIGHTNESS} 750", "75"),
        (guest.run, "panelctl brightness +5", "80"),
    ):
        run(command)
        expected.append(level)
        wait_until(lambda: signalled()[-1] == level, f"the signal for {command}")

    assert signalled() == expected
    assert lit_laptop.levels() == [250, 600, 750, 800]


def test_own_writes_do_not_echo(paneld, lit_laptop, guest, signalled):
    paneld.ctl("brightness 90 --fade 1000")
    lit_laptop.wait_for("backlight", level=900)
    guest.run("udevadm settle")

    paneld.ctl("brightness 33.33")

    wait_until(lambda: signalled()[-1].startswith("33.3"), "the last signal")
    assert signalled()[:-1] == ["40", "90"]


def test_outside_write_cancels_a_fade(paneld, lit_laptop, guest):
    paneld.ctl("brightness 45 --fade 60000")
    lit_laptop.wait_for("backlight", by="paneld")

    guest.run("brightnessctl --class=backlight set 200")

    paneld.wait_for("brightness", "20")
    assert lit_laptop.levels()[-1] == 200


def test_level_beyond_the_limits_is_brought_back_once(paneld, lit_laptop, guest):
    guest.run("brightnessctl --class=backlight set 3")

    lit_laptop.wait_for("backlight", by="paneld")
    assert paneld.value("brightness") == "1"
    assert lit_laptop.levels() == [3, 10]


def test_raw_zero_means_off_and_keeps_the_level(paneld, lit_laptop, guest):
    guest.run("brightnessctl --class=backlight --min-value=0 set 0")

    paneld.wait_for("backlight", "off")
    assert lit_laptop.levels() == [0]
    paneld.ctl("backlight on")
    assert lit_laptop.levels()[-1] == 400
