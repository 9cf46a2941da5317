# SPDX-License-Identifier: MIT
"""An iio-sensor-proxy that is slow, or goes at a bad moment."""

import pytest

from tests.sim.client import refused

pytestmark = pytest.mark.usefixtures("stopped_clock")

WINDOW_LUX, WINDOW_LEVEL = 999, 66


@pytest.fixture
def slow_boot(laptop):
    """The sensor is to be followed, and the claim at boot has timed out."""
    laptop.start().SetAmbient(True)
    laptop.sensor.hangs = True
    laptop.reboot()
    laptop.sensor.set_light(WINDOW_LUX)
    laptop.advance(11)
    assert "iio-sensor-proxy" in laptop.panel.AmbientObstacle and laptop.light != WINDOW_LEVEL
    return laptop


@pytest.mark.parametrize("seconds", [0, 60])
def test_a_claim_that_times_out_is_tried_again(slow_boot, seconds):
    slow_boot.advance(seconds)
    slow_boot.sensor.hangs = False
    slow_boot.advance(120)
    assert (slow_boot.light, slow_boot.panel.AmbientObstacle) == (WINDOW_LEVEL, "")


def test_a_proxy_that_never_answers_does_not_keep_the_daemon_awake(slow_boot):
    slow_boot.advance(3600)
    assert slow_boot.clock.next_deadline_ns is None
    slow_boot.sensor.hangs = False
    slow_boot.sensor.restart()
    slow_boot.advance(10)
    assert slow_boot.light == WINDOW_LEVEL


def test_switching_off_ends_the_tries(slow_boot):
    slow_boot.panel.SetAmbient(False)
    slow_boot.sensor.hangs = False
    slow_boot.advance(120)
    assert slow_boot.sensor.claims == set()


@pytest.mark.parametrize("end", ["leaves", "times out"])
def test_a_request_whose_claim_fails_is_an_error_and_is_not_saved(laptop, end):
    laptop.sensor.hangs = True
    reply = laptop.start().begin("SetAmbient", True)
    laptop.settle()
    if end == "leaves":
        laptop.sensor.stop()
    laptop.advance(11)
    with refused("NoDevice", "iio-sensor-proxy"):
        reply.result()
    laptop.sensor.hangs = False
    laptop.sensor.restart()
    laptop.advance(120)
    assert (laptop.sensor.claims, laptop.saved(), laptop.record) == (set(), {}, [])


def test_a_reading_for_a_panel_that_has_gone_does_no_harm(laptop):
    laptop.sensor.hangs = True
    reply = laptop.start().begin("SetAmbient", True)
    laptop.settle()
    laptop.card.unplug()
    with refused("NoPanel"):
        reply.result()
    laptop.sensor.unanswered.pop().return_value(None)
    laptop.advance(3)
    laptop.sensor.hangs = False
    laptop.card.plug()
    laptop.advance(3)
    laptop.sensor.set_light(WINDOW_LUX)
    laptop.panel.SetAmbient(True)
    laptop.advance(10)
    assert laptop.light == WINDOW_LEVEL
