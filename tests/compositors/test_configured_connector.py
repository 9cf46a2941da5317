# SPDX-License-Identifier: MIT
"""The real daemon and agent, with a panel on a connector that only the configuration names."""

import pytest

from tests.compositors.desktop import monitor
from tests.sim.client import BusError
from tests.sim.wait import wait_for

CONFIGURATION = "[panel]\nconnector = DP-3\n"
SLOW, FAST = [2560, 1600, 60000], [2560, 1600, 165000]


@pytest.fixture
def laptop(bare):
    bare.add_backlight(bare.add_connector(bare.add_card(), "DP-3"))
    return bare


def wait_until_served(laptop, desktop):
    """The agent first registers without the panel, and leaves once on hearing of it."""
    wait_for(lambda: "".join(laptop.logs().values()).count("has registered") >= 2,
             "the agent's second registration")
    laptop.settle()
    return desktop.monitors


@pytest.mark.parametrize("kind", ["wlr4", "sway1.12", "kwin6.7", "mutter48"])
def test_it_is_served_like_a_built_in_panel(laptop, start_desktop, kind):
    desktop = start_desktop(kind, built_in=False)
    laptop.start(CONFIGURATION)
    desktop.start_agent()
    before = wait_until_served(laptop, desktop)

    laptop.panel.SetRate(60)

    assert laptop.connector.hz == 60
    assert desktop.monitors == before | {"DP-3": before["DP-3"] | {"mode": SLOW}}
    desktop.change_panel(mode=FAST)
    wait_for(lambda: laptop.panel.Rate == 165, "the change in the desktop's settings")


def test_a_reload_reaches_a_running_agent(laptop, start_desktop):
    desktop = start_desktop("sway1.12", sync=1)
    laptop.start()
    desktop.start_agent()
    wait_for(lambda: any("registered with" in log for log in laptop.logs().values()))

    laptop.reload(CONFIGURATION)

    wait_until_served(laptop, desktop)
    assert laptop.panel.AdaptiveSync == "on"


def test_on_x11_a_monitor_with_the_kernels_name_for_it_is_left_alone(laptop, start_desktop):
    desktop = start_desktop("x11", output="DP-4")
    desktop.change({"DP-3": monitor(2560, 1600, 165000, 60000, x=4000)})
    laptop.start(CONFIGURATION)
    desktop.start_agent()
    before = wait_until_served(laptop, desktop)

    laptop.panel.SetRate(60)

    assert desktop.monitors == before | {"DP-4": before["DP-4"] | {"mode": SLOW}}


@pytest.mark.parametrize("name", ["DP-1; exec true", "DP-" + "1" * 80])
def test_only_a_connectors_name_is_taken(serve, registry, name):
    serve("sway1.12")
    with pytest.raises(BusError, match="Invalid"):
        registry.connection.call(registry.agent, "SetConnector", "s", name)
