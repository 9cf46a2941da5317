# SPDX-License-Identifier: MIT
"""The trial of an added rate, with the real daemon and agent."""

import pytest

from tests.sim import edids
from tests.sim.wait import wait_equal, wait_for


@pytest.fixture
def laptop(bare):
    bare.add_laptop_parts(edids.generic())
    bare.start().AddRate(120)
    return bare


@pytest.mark.parametrize("kind", ["wlr4", "sway1.12", "kwin6.7", "mutter48", "x11"])
def test_every_way_out_of_a_trial_reaches_the_desktop(laptop, start_desktop, kind):
    desktop, panel = start_desktop(kind), laptop.panel
    desktop.start_agent()

    def begin():
        wait_for(lambda: panel.Controller not in ("", "console"), "the agent")
        panel.SetRate(120)
        assert (desktop.hz, round(panel.TrialRate)) == (120, 120)

    begin()
    panel.RevertRate()
    assert laptop.connector.hz == 165

    begin()
    laptop.daemon.kill()
    laptop.start()
    wait_equal(lambda: laptop.connector.hz, 165)

    begin()
    laptop.daemon.stop()
    assert desktop.hz == 165
