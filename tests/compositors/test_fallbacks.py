# SPDX-License-Identifier: MIT
"""
A desktop's return to its stored set-up reaches the daemon as a new registration, and a change by
the user as an update.
"""

import pytest
from gi.repository import GLib

from tests.sim.client import refused
from tests.sim.services.service import Service
from tests.sim.wait import wait_for

SLOW, FAST = [2560, 1600, 60000], [2560, 1600, 165000]
ON_WAYLAND = ["mutter43", "mutter48", "muffin"]
ON_X11 = ["mutter43-x11", "muffin-x11"]


class UPower(Service):
    name = interface = "org.freedesktop.UPower"
    path = "/org/freedesktop/UPower"
    methods = {}


@pytest.fixture
def upower(laptop):
    service = UPower(laptop.bus)
    service.properties = {name: GLib.Variant("b", False) for name in ("LidIsClosed", "OnBattery")}
    service.start()
    return service


def assert_the_next_change_is_a_choice(desktop, registry):
    registry.set_rate(60000)
    count = len(registry.registrations)
    assert registry.updates == []
    desktop.change_panel(mode=FAST)
    assert registry.wait_for_updates(1)[0].rate == 165000
    assert len(registry.registrations) == count


@pytest.mark.parametrize("kind", ON_WAYLAND)
def test_a_console_switch_is_no_choice(serve, registry, kind):
    desktop = serve(kind)
    registry.set_rate(60000)
    desktop.probe(mode=FAST)
    assert registry.wait_for_registrations(2).outputs[0].rate == 165000
    assert_the_next_change_is_a_choice(desktop, registry)


@pytest.mark.parametrize("kind", ON_WAYLAND + ON_X11)
def test_the_lid_is_no_choice(serve, registry, upower, kind):
    desktop = serve(kind)
    registry.set_rate(60000)
    upower.change("LidIsClosed", True)
    desktop.change_panel(mode=FAST)
    assert registry.wait_for_registrations(2).outputs[0].rate == 165000

    # Mutter 50 and Muffin 6.6 take no layout with the panel in it while the lid is closed.
    desktop.behave("refuse")
    with refused("Failed"):
        registry.set_rate(60000)
    desktop.behave("obey")
    upower.change("LidIsClosed", False)
    desktop.change_panel(mode=FAST)
    assert registry.wait_for_registrations(3).outputs[0].rate == 165000
    assert_the_next_change_is_a_choice(desktop, registry)


def test_sync_that_a_fallback_ends_is_no_choice(serve, registry):
    desktop = serve("mutter48")
    registry.set_sync(True)
    desktop.probe(sync=0)
    assert not registry.wait_for_registrations(2).outputs[0].sync
    assert registry.updates == []


def test_a_fallback_that_changes_nothing_is_forgotten(serve, registry, upower):
    desktop = serve("mutter48")
    upower.change("LidIsClosed", True)
    desktop.probe()
    assert_the_next_change_is_a_choice(desktop, registry)
    assert len(registry.registrations) == 1


def test_a_fallback_during_a_request_is_not_hidden_by_the_reply(serve, registry):
    desktop = serve("mutter48", sync=1)
    desktop.behave("lie")
    reply = registry.begin_rate(60000)
    wait_for(lambda: desktop.requests)
    desktop.probe(mode=SLOW, sync=0)
    assert reply.result()[0][1] == 60000
    assert not registry.wait_for_registrations(2).outputs[0].sync


@pytest.mark.parametrize("kind", [*ON_WAYLAND, *ON_X11, "x11"])
def test_the_stored_rate_can_be_chosen_in_the_settings(serve, registry, upower, kind):
    desktop = serve(kind)
    upower.change("OnBattery", True)
    assert_the_next_change_is_a_choice(desktop, registry)
    assert len(registry.registrations) == 1


def test_only_upower_is_believed_about_the_lid(laptop, serve, registry):
    desktop = serve("mutter48")
    registry.set_rate(60000)
    other = UPower(laptop.bus)
    other.name, other.properties = None, {"LidIsClosed": GLib.Variant("b", False)}
    other.start()
    other.change("LidIsClosed", True)
    assert_the_next_change_is_a_choice(desktop, registry)
    assert len(registry.registrations) == 1


REARRANGEMENTS = [{"eDP-1": {"mode": [1920, 1200, 120000]}},
                  {"eDP-1": {"mode": FAST}, "DP-1": {"enabled": False}}]


def rearrange(laptop, desktop, registry, changes):
    registry.set_rate(60000)
    desktop.change(changes)
    wait_for(lambda: any("keep or revert" in log for log in laptop.logs().values()))


@pytest.mark.parametrize("changes", REARRANGEMENTS)
def test_mutter_is_left_alone_while_the_user_may_revert(laptop, serve, registry, changes):
    desktop = serve("mutter48")
    rearrange(laptop, desktop, registry, changes)
    desktop.probe(mode=FAST)
    assert registry.wait_for_registrations(2).outputs[0].rate == 165000
    assert_the_next_change_is_a_choice(desktop, registry)


def test_a_rate_chosen_right_after_a_rearrangement_is_a_choice(laptop, serve, registry):
    desktop = serve("mutter48")
    rearrange(laptop, desktop, registry, REARRANGEMENTS[0])
    desktop.change_panel(mode=[1920, 1200, 60000])
    assert [update.rate for update in registry.wait_for_updates(1)] == [60000]
    assert len(registry.registrations) == 1


def test_on_x11_a_mode_that_comes_with_switching_a_monitor_is_no_choice(serve, registry):
    desktop = serve("x11")
    registry.set_rate(60000)
    desktop.change({"eDP-1": {"mode": FAST}, "DP-1": {"enabled": False}})
    assert registry.wait_for_registrations(2).outputs[0].rate == 165000
    assert_the_next_change_is_a_choice(desktop, registry)
