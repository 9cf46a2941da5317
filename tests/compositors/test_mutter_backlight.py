# SPDX-License-Identifier: MIT
"""The agent passes a level on to a Mutter that has claimed the backlight."""

import pytest

from tests.compositors.test_lifetime import agent_logs
from tests.sim.client import refused
from tests.sim.wait import wait_equal, wait_for


def set_backlight(registry, connector, fraction):
    registry.connection.call(registry.agent, "SetBacklight", "sd", connector, fraction)


def test_the_level_is_put_on_mutters_scale_for_that_monitor_alone(serve, registry):
    desktop = serve("mutter48", adjustable=True)
    desktop.change({"DP-1": {"adjustable": True}})
    expected = []
    for connector, fraction, value in (("eDP-1", 0.4, 24000), ("DP-1", 1, 60000)):
        set_backlight(registry, connector, fraction)
        expected.append({connector: {"brightness": value}})
        wait_equal(lambda: desktop.requests, expected)


@pytest.mark.parametrize("connector, fraction, logged", [
    ("DP-1", 0.5, "the backlight of DP-1"), ("eDP-1", 0.001, "out of range")])
def test_what_mutter_cannot_set_is_logged(laptop, serve, registry, connector, fraction, logged):
    desktop = serve("mutter48", adjustable=True)
    set_backlight(registry, connector, fraction)
    wait_for(lambda: logged in agent_logs(laptop))
    assert desktop.requests == []


@pytest.mark.parametrize("kind, fraction, error", [
    ("wlr4", 0.5, "NotSupported"), ("mutter48", float("nan"), "InvalidValue")])
def test_a_request_that_cannot_be_passed_on_is_refused(serve, registry, kind, fraction, error):
    serve(kind)
    with refused(error):
        set_backlight(registry, "eDP-1", fraction)
