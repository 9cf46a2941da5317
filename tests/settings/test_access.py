# SPDX-License-Identifier: MIT
"""By keyboard, by screen reader, in a narrow window, and in the dark."""

import re

import pytest

from tests.settings.accessible import State
from tests.settings.portal import Portal
from tests.settings.window import PAGES
from tests.sim import edids
from tests.sim.bus import Connection
from tests.sim.machines import MACHINES
from tests.sim.programs import SETTINGS, WITHOUT_LEAK_CHECK
from tests.sim.wait import TIMEOUT, wait_equal, wait_for

CONTROLS = ("button", "combo box", "entry", "slider", "spin button", "switch", "tab")


@pytest.fixture
def busy(bare):
    """Two panels, and something to show on every page."""
    MACHINES["two-screens"].add_parts(bare, edids.DA5_1)
    bare.add_supply(online=1)
    bare.connector.caches_edid = True
    bare.start().AddRate(120)
    bare.manager.SetRule("ac", {"brightness": "70", "refresh": "max", "overdrive": "on"})
    bare.manager.Hold("", "a-program-with-a-long-name-and-no-space-in-it" * 2, {"vrr": "on"})
    return bare


@pytest.fixture
def portal(bare, screen):
    portal = Portal(bare.bus)
    portal.start(Connection(screen.environment["DBUS_SESSION_BUS_ADDRESS"]))
    yield portal
    portal.stop()


def each_page(window):
    """Visits the pages once they are filled."""
    for page, text in zip(PAGES, ("nits", "Waiting for a reboot", "In force", " found")):
        window.turn_to(page)
        window.expect_text(text)
        if page == "Rules":
            window.expand("Plugged in")
            window.find("combo box", "Plugged in: Brightness")
        yield page


def test_the_keyboard_alone_works_every_kind_of_control(bare, window):
    bare.add_laptop_parts(edids.DA5_2)
    bare.start()
    window.open(bare)
    window.expect(window.level, 50)
    window.tab_to("slider Brightness")
    window.keys("Right", "Right")
    wait_equal(lambda: bare.light, 52)
    window.keys("Home")
    wait_equal(lambda: bare.light, bare.panel.MinBrightness)
    assert bare.light > 0
    window.tab_to("(row|switch) Overdrive")
    window.keys("space")
    wait_for(lambda: bare.overdrive)

    window.turn_to("Refresh")
    window.tab_to("button Refresh rate.*")
    window.keys("space")
    window.pick(window.find("combo box", "Refresh rate"), "165 Hz")
    wait_equal(lambda: bare.connector.hz, 165)
    window.tab_to("button Add a rate")
    window.keys("Return")
    window.expect_dialog("Add a Rate")
    window.keys("9", "0", "Return")
    wait_equal(lambda: bare.connector.rates, [60, 90, 165])
    window.find("row", "Done")
    window.close()


def test_every_control_has_a_name_of_its_own(busy, window):
    def faults():
        nodes = list(window.top.walk())
        names = [(node.role, node.name) for node in nodes if node.role in CONTROLS]
        # GTK 4.8 calls a widget that has no name by its class.
        return [each for each in names
                if names.count(each) > 1 or re.fullmatch(r"|(Gtk|Adw)\w+", each[1])]

    window.open(busy)
    for _ in each_page(window):
        window.expect(faults, [])
    window.turn_to("Display")
    window.wait(lambda: "nits" in window.find("slider", "Brightness").description)


def test_every_page_fits_360_pixels(busy, window):
    def cut_off():
        """The title is left out, because its label is wider than its text."""
        boxes = [(node, node.box) for node in window.top.walk()
                 if node.role in (*CONTROLS, "label", "image") and node.name != window.top.name]
        return [(node.name, box) for node, box in boxes if box.x < 0 or box.x + box.width > 360]

    window.open(busy)
    window.resize(360, 640)
    for _ in each_page(window):
        window.expect(cut_off, [])
        assert window.top.box.width == 360
        window.expect(lambda: window.names("tab"), list(PAGES))


def test_it_follows_the_desktops_light_or_dark_style(laptop, window, portal):
    def is_mostly(colours):
        """The screen behind it is black, which the window is nowhere."""
        values = b"".join(window.picture().rows[::20])
        return sum(value in colours for value in values) > 0.9 * len(values)

    laptop.start()
    portal.prefer_dark(True)
    window.open(laptop, "Refresh")
    window.find("image", "Modes: 60, 165 Hz")
    window.wait(lambda: is_mostly(range(1, 100)), "the window to be dark")
    portal.prefer_dark(False)
    window.wait(lambda: is_mostly(range(200, 256)), "the window to be light")


def test_a_second_start_turns_the_first_window(laptop, window):
    laptop.start()
    window.open(laptop)
    assert window.spawn(SETTINGS.name, "--page", "rules").wait(TIMEOUT) == 0
    window.wait(lambda: window.find("tab", "Rules").has(State.SELECTED))
    assert len(window.toplevels) == 1

    refused = laptop.run(SETTINGS, "--page", "colours", env=dict(WITHOUT_LEAK_CHECK))
    assert (refused.returncode, "doctor" in refused.stderr) == (2, True)
