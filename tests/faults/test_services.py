# SPDX-License-Identifier: MIT
"""The bus, logind, polkit and the agent go away and come back."""

import pytest

from tests.sim.bus import BusError
from tests.sim.client import refused
from tests.sim.wait import wait_for

pytestmark = pytest.mark.usefixtures("stopped_clock")


@pytest.fixture
def agent(laptop):
    laptop.start_desktop()
    laptop.start()
    return laptop.add_agent()


def test_losing_the_bus_saves_and_asks_systemd_for_a_restart(either):
    panel = either.start()
    for percent in (20, 30):
        panel.SetBrightness(percent, 0)
    panel.SetFeature("overdrive", True)
    either.restart_bus()
    assert either.daemon.wait() == 1
    assert (either.light, either.overdrive, either.saved()["brightness"]) == (30, True, "30")

    either.start().StepBrightness(100, 0)
    assert (either.light, either.overdrive) == (100, True)


def test_losing_the_bus_leaves_no_dark_screen(either):
    either.start().SetEnabled(False)
    either.restart_bus()
    assert (either.daemon.wait(), either.light) == (1, 50)


@pytest.mark.parametrize("at_start", [True, False], ids=["late", "restarted"])
def test_sleep_is_handled_again_once_logind_is_back(board, at_start):
    if not at_start:
        board.start()
        board.settle()
    board.logind.stop()
    board.logind.forget_locks()
    (board.start() if at_start else board.panel).SetBrightness(30, 0)
    assert board.light == 30

    board.logind.start()
    board.suspend()
    assert board.light == 0
    board.resume()
    assert board.light == 30


def test_locks_do_not_pile_up_when_logind_keeps_them_over_its_restart(laptop):
    laptop.start()
    for _ in range(3):
        laptop.logind.restart()
        laptop.settle()
    assert len(laptop.logind.locks) == 2


def test_a_logind_that_dies_on_the_way_to_sleep_leaves_no_dark_screen(board):
    board.start()
    board.suspend()
    board.logind.restart()
    board.advance(1)
    assert board.light == 50 and board.logind.locks


def test_a_polkit_that_dies_while_it_asks_grants_nothing(laptop, other_uid):
    laptop.logind.add_session("2", other_uid)
    laptop.start()
    panel = laptop.connect(other_uid).panel
    laptop.polkit.answer = "pending"
    reply = panel.begin("SetFeature", "overdrive", True)
    wait_for(lambda: laptop.polkit.pending)
    laptop.polkit.answer = None
    laptop.polkit.restart()
    with refused("NotAuthorized", "polkit"):
        reply.result()
    assert not laptop.overdrive
    panel.SetFeature("overdrive", True)
    assert laptop.overdrive


def test_a_caller_that_leaves_before_the_write_does_no_harm(laptop):
    laptop.start()
    caller = laptop.connect()
    with laptop.backlight.hold("brightness"):
        caller.panel.begin("SetBrightness", 20, 0)
        laptop.backlight.wait_until_blocked()
        caller.connection.close()
    laptop.settle()
    assert (laptop.light, laptop.panel.Brightness) == (20, 20)


def test_an_agent_that_restarts_takes_requests_again(laptop, agent):
    agent.stop()
    laptop.settle()
    assert laptop.panel.Controller == ""
    with refused("AgentUnavailable", "paneld-agent"):
        laptop.panel.SetRate(165)
    successor = laptop.add_agent()
    laptop.settle()
    assert successor.requests == []
    laptop.panel.SetRate(165)
    assert laptop.connector.hz == 165


def test_an_agent_that_dies_in_mid_request_is_an_error_at_once(laptop, agent):
    agent.behaviour = "hang"
    reply = laptop.panel.begin("SetRate", 165)
    wait_for(lambda: agent.requests)
    agent.stop()
    with refused("AgentUnavailable"):
        reply.result()
    laptop.advance(3)
    assert "refresh" not in laptop.saved()


def test_a_hung_agent_fails_each_request_in_five_seconds_and_blocks_nothing_else(laptop, agent):
    agent.behaviour = "hang"
    panel = laptop.panel
    replies = [panel.begin("SetRate", 165), panel.begin("SetAdaptiveSync", True)]
    panel.SetBrightness(20, 0)
    laptop.suspend()
    laptop.resume()
    assert laptop.light == 20 and not any(reply.done for reply in replies)
    laptop.advance(5)
    for reply in replies:
        with refused("AgentUnavailable"):
            reply.result()
    agent.behaviour = None
    laptop.advance(5)
    panel.SetRate(165)
    assert laptop.connector.hz == 165


@pytest.mark.parametrize("event", ["unplug", "stop"])
def test_a_request_that_waits_for_the_agent_is_answered_when_it_cannot_go_on(laptop, agent, event):
    agent.behaviour = "hang"
    reply = laptop.panel.begin("SetRate", 165)
    wait_for(lambda: agent.requests)
    (laptop.card.unplug if event == "unplug" else laptop.daemon.stop)()
    with pytest.raises(BusError):
        reply.result()


def test_the_agent_of_a_session_in_the_background_is_neither_asked_nor_believed(laptop, agent):
    laptop.logind.add_session("2", type="wayland")
    laptop.settle()
    active = laptop.add_agent("2")
    laptop.panel.SetRate(165)
    laptop.connector.modeset(60)
    agent.update()
    laptop.advance(3)
    assert (agent.requests, active.requests) == ([], [("rate", 165)])
    assert round(float(laptop.saved()["refresh"])) == 165
