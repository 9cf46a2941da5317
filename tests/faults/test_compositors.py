# SPDX-License-Identifier: MIT
"""Compositors that are late, say yes and do nothing, or fall back to their stored set-up."""

import pytest

from tests.sim.bus import BusError
from tests.sim.client import refused

pytestmark = pytest.mark.usefixtures("stopped_clock")

RULE = "[on-battery]\nrefresh = 60\nvrr = on\n"
REQUESTS = [("SetRate", 60), ("SetAdaptiveSync", True)]
FAST = (165, False)
BEFORE_THE_RULE = [(165, "off"), (165, None)]  # None, if the rule's turn never came

# Either the agent gives the compositor up and says so, or the agent itself is silent.
each_delay = pytest.mark.parametrize("delay", ["late", "hang"])


@pytest.fixture
def agent(laptop):
    """On mains, at 165 Hz and without adaptive sync. Nothing has been chosen."""
    laptop.charger = laptop.add_supply(online=1)
    laptop.connector.modeset(165)
    laptop.start_desktop()
    laptop.start(RULE)
    agent = laptop.add_agent()
    laptop.settle()
    return agent


def plug(laptop, online):
    laptop.charger.set(online=int(online))
    laptop.advance(10)


def mode(laptop):
    laptop.advance(10)
    return laptop.connector.hz, laptop.connector.vrr_enabled


def saved(laptop):
    laptop.advance(10)
    values = laptop.saved()
    return round(float(values["refresh"])) if "refresh" in values else None, values.get("vrr")


def outcome(laptop, reply):
    laptop.advance(10)
    return reply.result()


@each_delay
@pytest.mark.parametrize("chosen", [True, False], ids=["chosen", "found"])
def test_a_rule_applied_after_the_charger_returned_is_undone(laptop, agent, delay, chosen):
    if chosen:
        laptop.panel.SetRate(165)
    agent.behaviour = delay
    plug(laptop, False)
    plug(laptop, True)
    agent.catch_up()
    assert mode(laptop) == FAST and saved(laptop) in BEFORE_THE_RULE


@pytest.mark.parametrize("meanwhile", ["a sleep", "a new agent", "another session"])
def test_a_late_rule_is_undone_whatever_came_between(laptop, agent, meanwhile):
    agent.register("1")
    agent.behaviour = "late"
    plug(laptop, False)
    plug(laptop, True)
    if meanwhile == "a sleep":
        laptop.suspend()
        laptop.resume()
    elif meanwhile == "a new agent":
        agent.restart()
        agent.register("1")
    else:
        laptop.logind.add_session("2")
    laptop.advance(10)
    agent.catch_up()
    laptop.logind.activate("1")
    assert mode(laptop) == FAST and saved(laptop) in BEFORE_THE_RULE


@each_delay
def test_a_rule_applied_late_but_in_time_stays_until_mains(laptop, agent, delay):
    agent.behaviour = delay
    plug(laptop, False)
    agent.catch_up()
    assert mode(laptop) == (60, True)
    plug(laptop, True)
    assert mode(laptop) == FAST and saved(laptop) in BEFORE_THE_RULE


@each_delay
def test_a_charger_that_comes_and_goes_meanwhile_leaves_no_trace(laptop, agent, delay):
    agent.behaviour = delay
    for online in (False, True) * 3:
        plug(laptop, online)
    agent.catch_up()
    assert mode(laptop) == FAST and saved(laptop) in BEFORE_THE_RULE


@each_delay
def test_the_user_can_choose_the_rules_rate_afterwards(laptop, agent, delay):
    agent.behaviour = delay
    plug(laptop, False)
    plug(laptop, True)
    agent.catch_up()
    assert mode(laptop) == FAST
    agent.configure(hz=60)
    agent.update()
    assert (mode(laptop), saved(laptop)[0]) == ((60, False), 60)


@each_delay
@pytest.mark.parametrize("method, value", REQUESTS)
def test_a_request_that_failed_is_undone_if_it_happens_later(laptop, agent, delay, method, value):
    agent.behaviour = delay
    with pytest.raises(BusError):
        outcome(laptop, laptop.panel.begin(method, value))
    agent.catch_up()
    assert (mode(laptop), saved(laptop)) == (FAST, (None, None))


def test_a_request_that_times_out_in_the_queue_is_neither_applied_nor_saved(laptop, agent):
    agent.behaviour = "hang"
    first = laptop.panel.begin("SetRate", 165)
    laptop.advance(1)
    second = laptop.panel.begin("SetAdaptiveSync", True)
    laptop.advance(4.6)
    for reply in (first, second):
        with refused("AgentUnavailable"):
            reply.result()
    agent.catch_up()
    assert (mode(laptop), saved(laptop)) == (FAST, (None, None))


def test_a_request_that_waits_behind_a_slow_one_is_carried_out(laptop, agent):
    agent.behaviour = "hang"
    replies = [laptop.panel.begin(*request) for request in REQUESTS]
    laptop.advance(3)
    agent.catch_up()
    for reply in replies:
        outcome(laptop, reply)
    assert (mode(laptop), saved(laptop)) == ((60, True), (60, "on"))


def test_what_was_refused_outright_is_the_users_choice_in_the_desktop(laptop, agent):
    agent.behaviour = "Failed"
    with refused("DeviceFailed", "refused"):
        laptop.panel.SetRate(60)
    agent.behaviour = None
    agent.configure(hz=60)
    agent.update()
    assert (mode(laptop), saved(laptop)) == ((60, False), (60, None))


@pytest.mark.parametrize("method, value", REQUESTS)
def test_a_yes_that_never_reaches_the_kernel_is_a_failure(laptop, agent, method, value):
    agent.behaviour = "lie"
    with refused("DeviceFailed", "accepted"):
        outcome(laptop, laptop.panel.begin(method, value))
    agent.update()
    assert (mode(laptop), saved(laptop)) == (FAST, (None, None))


def test_status_shows_what_the_kernel_has(laptop, agent):
    laptop.connector.modeset(60, vrr=True)
    assert (laptop.panelctl("refresh"), laptop.panelctl("vrr")) == ("60", "on")
    assert "60 Hz" in laptop.panelctl("status")
    assert saved(laptop) == (None, None)


def test_success_waits_for_the_frame_that_carries_the_change(laptop, agent):
    agent.behaviour = "lie"
    reply = laptop.panel.begin("SetRate", 60)
    laptop.advance(0.5)
    assert not reply.done
    agent.configure(hz=60)
    outcome(laptop, reply)
    assert (mode(laptop), saved(laptop)) == ((60, False), (60, None))


def test_a_rule_that_never_reaches_the_kernel_is_not_repeated(laptop, agent):
    agent.behaviour = "lie"
    plug(laptop, False)
    laptop.advance(60)
    assert agent.requests == [("rate", 60), ("vrr", True)]
    assert (laptop.panelctl("refresh"), laptop.panelctl("vrr")) == ("165", "off")


@pytest.mark.parametrize("wanted_by", ["request", "desktop", "rule"])
def test_a_fallback_gets_our_choice_again_and_is_not_saved(laptop, agent, wanted_by):
    if wanted_by == "request":
        for method, value in REQUESTS:
            getattr(laptop.panel, method)(value)
    elif wanted_by == "desktop":
        agent.configure(60, "on")
        agent.update()
    else:
        plug(laptop, False)
    before = saved(laptop)
    for _ in range(2):
        agent.configure(165, "off")
        agent.register()
        assert (mode(laptop), saved(laptop)) == ((60, True), before)


def test_a_fallback_stands_if_nothing_was_chosen(laptop, agent):
    agent.configure(60, "on")
    agent.register()
    assert (mode(laptop), saved(laptop), agent.requests) == ((60, True), (None, None), [])


def test_a_fallback_in_mid_request_does_not_lose_the_request(laptop, agent):
    laptop.panel.SetAdaptiveSync(True)
    agent.behaviour = "hang"
    reply = laptop.panel.begin("SetRate", 60)
    laptop.settle()
    agent.configure(sync="off")
    agent.register()
    agent.catch_up()
    outcome(laptop, reply)
    assert (mode(laptop), saved(laptop)) == ((60, True), (60, "on"))


def test_an_output_that_comes_on_again_gets_our_choice(laptop, agent):
    laptop.panel.SetRate(60)
    for hz in (None, 165):
        laptop.connector.modeset(hz)
        agent.update()
    assert (mode(laptop), saved(laptop)) == ((60, False), (60, None))
