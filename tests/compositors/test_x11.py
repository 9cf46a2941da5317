# SPDX-License-Identifier: MIT
"""X11: finding the panel under the driver's name for it, and knowing a real server."""

import pytest

from tests.compositors.desktop import monitor
from tests.sim.client import refused
from tests.sim.wait import TIMEOUT, wait_for

SLOW, FAST = [2560, 1600, 60000], [2560, 1600, 165000]
UNAVAILABLE = 69


def connectors(registration):
    return [output.connector for output in registration.outputs]


@pytest.mark.parametrize("kind, name", [
    ("x11", "eDP"), ("x11", "eDP-1-1"), ("x11", "DP-4"), ("muffin-x11", "DP-4")])
def test_the_panel_is_reported_under_the_kernels_name(serve, registry, kind, name):
    desktop = serve(kind, output=name, transform=3)
    assert connectors(registry.registrations[0]) == ["eDP-1"]
    before = desktop.monitors
    registry.set_rate(60000)
    assert desktop.monitors == before | {name: before[name] | {"mode": SLOW}}


def test_an_edid_from_before_an_override_still_matches(laptop, serve, registry):
    edid = laptop.connector.edid
    serve("x11", output="DP-4", edid=(edid[:54] + bytes(74)).hex())
    assert connectors(registry.registrations[0]) == ["eDP-1"]


@pytest.mark.parametrize("name, reported", [("eDP-1-1", ["eDP-1-1"]), ("DP-4", [])])
def test_without_an_edid_only_the_name_counts(serve, registry, name, reported):
    serve("x11", output=name, edid="")
    assert connectors(registry.registrations[0]) == reported


def test_a_monitor_with_the_panels_edid_is_not_taken_for_it(laptop, serve, registry):
    desktop = serve("x11", output="eDP")
    desktop.change({"DP-2": monitor(2560, 1600, 165000, 60000, x=4000,
                                    edid=laptop.connector.edid.hex())})
    assert connectors(registry.wait_for_registrations(2)) == ["eDP"]
    registry.set_rate(60000, "eDP")
    assert (desktop.hz, desktop.monitors["DP-2"]["mode"]) == (60, FAST)


def test_a_crtc_that_also_drives_another_monitor_is_left_alone(serve, registry):
    desktop = serve("x11")
    desktop.change({"DP-2": monitor(2560, 1600, 165000, 60000, y=40)})
    registry.wait_for_registrations(2)
    with refused("Failed", "another monitor"):
        registry.set_rate(60000)
    assert desktop.requests == []


def test_a_refusal_is_passed_on(serve, registry):
    serve("x11").behave("refuse")
    with refused("Failed", "refused 60 Hz", "X server"):
        registry.set_rate(60000)


def test_sync_is_not_claimed_to_be_off(serve, registry):
    serve("x11")
    with refused("NotSupported", "VariableRefresh"):
        registry.set_sync(False)


def test_a_late_answer_is_not_taken_for_that_of_the_next_request(serve, registry):
    desktop = serve("x11", **monitor(2560, 1600, 165000, 120000, 60000))
    desktop.freeze()
    with refused("DeviceFailed", "did not answer"):
        registry.set_rate(120000)
    reply = registry.begin_rate(60000)
    desktop.thaw()
    assert reply.result()[0][1] == 60000
    assert (desktop.hz, registry.updates) == (60, [])


def test_a_server_that_hangs_from_the_start_does_not_hold_the_agent(start_desktop, registry):
    desktop = start_desktop("x11")
    desktop.freeze()
    agent = desktop.start_agent()
    wait_for(lambda: any("muffin does not fit" in log for log in desktop.laptop.logs().values()))
    agent.terminate()
    assert agent.wait(TIMEOUT) == 0


def test_a_wayland_display_from_an_earlier_login_is_no_obstacle(start_desktop, registry):
    start_desktop("x11").start_agent(WAYLAND_DISPLAY="wayland-0")
    assert registry.wait_for_registrations(1).backend == "x11"


def test_xwayland_is_never_used(start_desktop, registry):
    recent, old = start_desktop("xwayland"), start_desktop("x11", "2")
    old.change(dict.fromkeys(old.monitors) | {"XWAYLAND0": monitor(2560, 1600, 165000)})
    unmarked = start_desktop("x11", "3")
    agents = [recent.start_agent(WAYLAND_DISPLAY=""), old.start_agent(),
              recent.start_agent(DISPLAY=unmarked.environment["DISPLAY"])]
    assert [agent.wait(TIMEOUT) for agent in agents] == [UNAVAILABLE] * 3
    assert registry.registrations == []
