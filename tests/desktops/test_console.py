# SPDX-License-Identifier: MIT
"""The laptop under Debian testing's kernel and systemd, with no desktop."""

import pytest

from tests.vm.guest import wait_until
from tests.vm.keyboard import KEY_BRIGHTNESSDOWN
from tests.vm.laptop import MONITOR, PANEL
from tests.vm.session import Session

pytestmark = pytest.mark.xdist_group("console")


@pytest.fixture
def console(seat, paneld, laptop):
    seat.clear()
    session = Session(laptop.guest, "bob")
    laptop.mark()
    yield session
    session.close()


def test_the_user_changes_the_panel_and_the_monitor_is_left_alone(console, paneld, laptop):
    paneld.start()
    laptop.plug_monitor()
    laptop.wait_for_screen(MONITOR, width=1024, hz=60)
    laptop.mark()

    console.run("panelctl brightness 40 && panelctl refresh 60 && panelctl vrr on")

    assert laptop.level() == 400
    laptop.wait_for_screen(PANEL, hz=60, vrr=1)
    console.run("panelctl vrr off && panelctl refresh 165")
    laptop.wait_for_screen(PANEL, hz=165, vrr=0)
    assert laptop.commits(MONITOR) == []


def test_a_brightness_key_reaches_the_backlight(console, paneld, laptop):
    paneld.start("[keys]\nhandle = always\n")
    console.run("panelctl brightness 50")

    laptop.press(KEY_BRIGHTNESSDOWN)

    wait_until(lambda: laptop.level() < 500, "a lower level")


def test_logind_sees_the_lid(console, laptop):
    def lid():
        return console.run("busctl get-property org.freedesktop.login1 /org/freedesktop/login1"
                           " org.freedesktop.login1.Manager LidClosed").stdout

    laptop.close_lid()
    wait_until(lambda: lid() == "b true\n", "a closed lid")
    laptop.open_lid()
    wait_until(lambda: lid() == "b false\n", "an open lid")
