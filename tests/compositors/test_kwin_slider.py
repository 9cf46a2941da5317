# SPDX-License-Identifier: MIT
"""The agent's part in keeping Plasma's brightness slider and paneld's level the same."""

import pytest

from tests.sim.bus import BUS_DRIVER, Connection
from tests.sim.client import refused
from tests.sim.wait import wait_equal, wait_for

POWERDEVIL = "org.kde.ScreenBrightness"
NONE = ("", 0, 0, False)


@pytest.fixture
def plasma(serve, registry):
    """Starts KWin with the slider at 80 %, then PowerDevil. Returns KWin."""
    connections = []

    def start(kind="kwin6.7", powerdevil=True, **fields):
        desktop = serve(kind, **{"adjustable": True, "brightness": 8000, **fields})
        if powerdevil:
            desktop.bus = Connection(desktop.environment["DBUS_SESSION_BUS_ADDRESS"])
            connections.append(desktop.bus)
            desktop.bus.call(BUS_DRIVER, "RequestName", "su", POWERDEVIL, 0)
        return desktop

    yield start
    for connection in connections:
        connection.close()


def move(registry, position):
    registry.connection.call(registry.agent, "MoveSlider", "u", position)


def reported(registry, position, backlight=None, by_user=False):
    backlight = position if backlight is None else backlight
    wait_equal(lambda: registry.sliders[-1:], [("eDP-1", position, backlight, by_user)])


@pytest.mark.parametrize("kind", ["kwin6.3", "kwin6.7"])
def test_only_the_panels_brightness_is_set_and_it_is_no_choice(plasma, registry, kind):
    desktop = plasma(kind)
    reported(registry, 8000)
    move(registry, 2000)
    reported(registry, 2000)
    assert desktop.requests == [{"eDP-1": {"brightness": 2000}}]
    assert (len(registry.sliders), registry.updates) == (2, [])


@pytest.mark.parametrize("kind", ["kwin6.3", "kwin6.7"])
@pytest.mark.parametrize("change, expected", [
    ({"brightness": 7500}, (7500, 7500, True)),
    ({"dimming": 3000}, (8000, 2400, False)),
    ({"hdr": True}, (8000, 10000, False))])
def test_the_users_move_is_told_from_dimming_and_hdr(plasma, registry, kind, change, expected):
    desktop = plasma(kind)
    reported(registry, 8000)
    desktop.change({"DP-1": {"adjustable": True, "brightness": 100, "dimming": 5}})
    desktop.change_panel(**change)
    reported(registry, *expected)
    assert len(registry.sliders) == 2


def test_moves_behind_a_busy_kwin_become_one(plasma, registry):
    desktop = plasma()
    reported(registry, 8000)
    desktop.freeze()
    for position in (7000, 6000, 5000):
        move(registry, position)
    desktop.thaw()
    reported(registry, 5000)
    assert [each["eDP-1"]["brightness"] for each in desktop.requests] == [7000, 5000]
    assert len(registry.sliders) == 2


def test_the_user_is_heard_while_kwin_has_not_answered(plasma, registry):
    desktop = plasma()
    reported(registry, 8000)
    desktop.behave("ignore")
    move(registry, 2000)
    wait_for(lambda: desktop.requests)
    desktop.change_panel(brightness=9000)
    reported(registry, 9000, by_user=True)


def test_after_a_refusal_the_same_position_can_be_the_users(plasma, registry):
    desktop = plasma()
    reported(registry, 8000)
    desktop.behave("refuse")
    move(registry, 2000)
    wait_for(lambda: desktop.requests)
    desktop.change_panel(brightness=2000)
    reported(registry, 2000, by_user=True)


@pytest.mark.parametrize("options", [
    {"powerdevil": False}, {"adjustable": False}, {"kind": "kwin5"}])
def test_a_slider_that_does_not_drive_the_backlight_is_left_alone(plasma, registry, options):
    desktop = plasma(**options)
    registry.set_rate(60000)
    with refused("NotSupported", "slider"):
        move(registry, 2000)
    assert (registry.sliders, len(desktop.requests)) == ([], 1)


def test_the_slider_counts_from_when_kwin_gets_the_backlight(plasma, registry):
    """PowerDevil need not have its name yet."""
    desktop = plasma(powerdevil=False, adjustable=False)
    desktop.change_panel(adjustable=True, brightness=6000)
    reported(registry, 6000)


@pytest.mark.parametrize("cause", ["PowerDevil leaves", "the panel goes off"])
def test_the_daemon_hears_that_the_slider_has_gone(plasma, registry, cause):
    desktop = plasma()
    reported(registry, 8000)
    if cause == "PowerDevil leaves":
        desktop.bus.close()
    else:
        desktop.change_panel(enabled=False)
    wait_equal(lambda: registry.sliders[-1], NONE)


def test_a_new_daemon_is_told_of_the_slider(plasma, registry):
    plasma()
    reported(registry, 8000)
    registry.restart()
    wait_equal(lambda: registry.sliders, [("eDP-1", 8000, 8000, False)] * 2)
