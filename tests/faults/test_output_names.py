# SPDX-License-Identifier: MIT
"""A compositor that has its own name for the panel's output, while other panels come and go."""

import pytest

from tests.sim import edids
from tests.sim.client import refused

pytestmark = pytest.mark.usefixtures("stopped_clock")


@pytest.fixture
def second(laptop):
    return laptop.add_connector(laptop.card, "eDP-2", edids.DA5_2, connected=False)


def start_agent(laptop):
    laptop.start_desktop()
    laptop.start()
    agent = laptop.add_agent()
    agent.outputs = {"eDP-1-1": laptop.connector}
    agent.register()
    laptop.settle()
    return agent


def connect(laptop, connector, connected):
    connector.set_connected(connected)
    laptop.advance(3)


def assert_both_settings_work(laptop):
    for hz, vrr in ((165, True), (60, False)):
        laptop.panel.SetRate(hz)
        laptop.panel.SetAdaptiveSync(vrr)
        assert (laptop.connector.hz, laptop.connector.vrr_enabled) == (hz, vrr)


def test_requests_work_while_a_second_panel_comes_and_goes(laptop, second):
    start_agent(laptop)
    for connected in (True, False):
        connect(laptop, second, connected)
        assert_both_settings_work(laptop)


def test_no_obstacle_is_left_when_the_second_panel_has_gone(laptop, second):
    second.set_connected(True)
    start_agent(laptop)
    with refused("NotSupported", "eDP-1"):
        laptop.panel.SetRate(165)
    connect(laptop, second, False)
    assert laptop.panel.RateObstacle == ""
    assert_both_settings_work(laptop)


def test_a_waiting_request_outlasts_the_second_panels_arrival(laptop, second):
    agent = start_agent(laptop)
    agent.behaviour = "hang"
    replies = [laptop.panel.begin("SetRate", 165), laptop.panel.begin("SetAdaptiveSync", True)]
    connect(laptop, second, True)
    agent.catch_up()
    for reply in replies:
        reply.result()
    assert (laptop.connector.hz, laptop.connector.vrr_enabled) == (165, True)


def test_each_panel_gets_only_its_own_output(laptop, second):
    agent = start_agent(laptop)
    connect(laptop, second, True)
    other = laptop.client.panel_of(*set(laptop.client.panel_ids()) - {"CSO1632"})
    with refused("NotSupported", "eDP-2"):
        other.SetRate(165)

    agent.outputs["eDP-1-2"] = second
    agent.register()
    second.modeset(60)
    agent.update()
    other.SetRate(165)
    assert (laptop.connector.hz, second.hz) == (60, 165)


def test_the_output_of_a_panel_that_has_gone_is_given_to_no_other(laptop, second):
    agent = start_agent(laptop)
    connect(laptop, second, True)
    connect(laptop, laptop.connector, False)
    agent.outputs = {}
    agent.update()
    with refused("NotSupported", "eDP-2"):
        laptop.panel.SetRate(165)
    assert agent.requests == []
