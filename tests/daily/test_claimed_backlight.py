# SPDX-License-Identifier: MIT
"""A compositor has claimed the backlight, so the kernel refuses all other writes with EBUSY."""

import errno

import pytest

from tests.sim.client import refused
from tests.sim.services.agent import Agent
from tests.sim.services.plasma import Plasma

pytestmark = pytest.mark.usefixtures("stopped_clock")


class Mutter(Agent):
    """It writes only in draw(), so that a test sees the wait."""

    methods = Agent.methods | {"SetBacklight": ("s d", "")}

    def __init__(self, laptop):
        super().__init__(laptop.bus, laptop.connector)
        self.laptop = laptop
        self.asked = []
        self._drawn = 0
        self.start(laptop.connect().connection)

    def on_SetBacklight(self, call, connector, fraction):
        self.asked.append((connector, fraction))
        call.return_value(None)

    def draw(self):
        self.laptop.settle()
        if self._drawn < len(self.asked):
            self._drawn = len(self.asked)
            self.laptop.backlight.write("brightness", round(1000 * self.asked[-1][1]))


@pytest.fixture
def claimed(laptop):
    laptop.start_desktop()
    laptop.start().SetBrightness(80, 0)
    laptop.advance(3)
    laptop.backlight.fail("brightness", errno.EBUSY)
    return laptop


def log_in(laptop, kind):
    desktop = Mutter(laptop) if kind == "mutter" else Plasma(laptop, 7998)
    desktop.register(backend=kind)
    if kind == "kwin":
        desktop.report()
    laptop.advance(60)
    return desktop


def run(laptop, desktop):
    for _ in range(20):
        laptop.advance(0.1)
        desktop.draw()
    laptop.advance(60)


def levels(laptop):
    return laptop.light, laptop.panel.Brightness, float(laptop.saved()["brightness"])


def test_without_an_agent_the_error_names_the_compositor(claimed):
    assert "compositor owns the backlight" in claimed.panelctl("brightness", 20, status=1)
    assert levels(claimed) == (80, 80, 80)


@pytest.mark.parametrize("kind", ["mutter", "kwin"])
@pytest.mark.parametrize("fade_ms", [0, 500])
def test_the_compositor_sets_the_level(claimed, kind, fade_ms):
    desktop = log_in(claimed, kind)
    for _ in range(2):
        reply = claimed.panel.begin("SetBrightness", 20, fade_ms)
        run(claimed, desktop)
        reply.result()
        assert levels(claimed) == (20, 20, 20)


@pytest.mark.parametrize("kind", ["mutter", "kwin"])
def test_a_rule_goes_the_same_way_and_is_not_saved(claimed, kind):
    desktop = log_in(claimed, kind)
    claimed.reload("[on-ac]\nbrightness = 30\n")
    run(claimed, desktop)
    assert levels(claimed) == (30, 30, 80)


@pytest.mark.parametrize("kind", ["mutter", "kwin"])
def test_a_compositor_that_does_nothing_is_no_success(claimed, kind):
    log_in(claimed, kind)
    reply = claimed.panel.begin("SetBrightness", 20, 0)
    for _ in range(10):
        claimed.advance(1)
    with refused("DeviceFailed", "compositor owns the backlight"):
        reply.result()
    assert levels(claimed) == (80, 80, 80)


def test_a_driver_that_is_busy_after_a_resume_still_gets_the_level_again(claimed):
    desktop = log_in(claimed, "mutter")
    claimed.suspend()
    claimed.backlight.fail("brightness", errno.EBUSY, times=1)
    claimed.resume()
    claimed.advance(3)
    assert (claimed.light, desktop.asked) == (80, [])
