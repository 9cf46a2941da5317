# SPDX-License-Identifier: MIT
"""The Refresh page: rate, adaptive sync, the picture, added rates and their trial."""

import re
import time

import pytest

from tests.sim import edids, fast_edids
from tests.sim.wait import wait_equal, wait_for


def started(machine, window, panel, needs_reboot=False):
    machine.add_laptop_parts(panel)
    machine.connector.caches_edid = needs_reboot
    machine.start()
    window.open(machine, "Refresh")
    return machine.panel


def add_rate(window, hz):
    window.press("Add a rate")
    window.answer("Add a Rate", "Add", Rate=hz)


def test_rate_and_sync_reach_the_card_and_the_picture_follows(bare, window):
    panel = started(bare, window, edids.DA5_1)
    window.find("image", "Modes: 60, 165 Hz")
    window.choose("Refresh rate", "165 Hz")
    wait_equal(lambda: bare.connector.hz, 165)
    window.choose("Adaptive sync", "On")
    wait_for(lambda: bare.connector.vrr_enabled)
    window.wait(lambda: any(name.startswith("Sync range: 48–165 Hz")
                            for name in window.names("image")))
    window.find("image", "Can be added: {}–{} Hz".format(*panel.AddableRange))
    assert len(bare.card.writes("commit")) == 2

    bare.panelctl("refresh", 60)
    bare.panelctl("vrr", "off")
    window.expect(lambda: (window.choice("Refresh rate"), window.choice("Adaptive sync")),
                  ("60 Hz", "Off"))


def test_under_a_desktop_it_needs_the_agent_and_shows_its_refusal(laptop, window):
    laptop.start_desktop()
    panel = laptop.start()
    window.open(laptop, "Refresh")
    window.expect_row("Refresh rate", "Unavailable", panel.RateObstacle[1:], "agent")
    assert not window.is_enabled("combo box", "Refresh rate")

    agent = laptop.add_agent("1")
    agent.sync_kinds = {"on", "auto"}
    window.choose("Adaptive sync", "Automatic")
    wait_equal(lambda: agent.sync, "auto")

    agent.behaviour = "DeviceFailed"
    window.choose("Refresh rate", "165 Hz")
    window.expect_message("Refresh rate was not changed", "compositor refused")
    window.expect(lambda: window.choice("Refresh rate"), "60 Hz")
    assert laptop.connector.hz == 60
    window.press("Dismiss")
    window.expect_no("alert", "Message")

    agent.configure(hz=165)
    agent.update()
    window.expect(lambda: window.choice("Refresh rate"), "165 Hz")


def test_a_rate_is_added_after_the_password_and_with_progress(bare, window):
    started(bare, window, edids.DA5_2)
    bare.polkit.answer = "pending"
    add_rate(window, 120)
    wait_for(lambda: bare.polkit.pending)
    assert (bare.polkit.checks[-1].action, bare.polkit.checks[-1].interactive) == (
        "org.paneld.change-edid", True)
    window.expect_row("Working", "password")
    assert not window.is_enabled("button", "Add a rate")
    bare.polkit.resolve("deny")
    window.expect_message("120 Hz was not added")
    assert bare.connector.edid == bare.connector.panel_edid

    bare.polkit.answer = "allow"
    steps = bare.panel.watch()
    with bare.connector.hold("status"):
        add_rate(window, 120)
        window.wait(lambda: steps.named("Progress"))
        window.wait(lambda: any(steps.named("Progress")[-1][0][1:] in text
                                for text in window.find("row", "Working").texts()))
    window.find("row", "Done")
    assert bare.connector.rates == [60, 120, 165]
    window.choose("Refresh rate", "120 Hz")
    wait_equal(lambda: bare.connector.hz, 120)


def test_the_range_is_changed_and_reset(bare, window):
    started(bare, window, edids.DA5_2)
    window.expect(lambda: window.is_enabled("button", "Reset"), False)
    window.press("Change the sync range")
    window.answer("Change the Sync Range", "Change", Lowest_rate=48, Highest_rate=165)
    window.find("row", "Done")
    assert (bare.connector.vrr_range, bare.connector.hz) == ((48, 165), 165)

    window.press("Reset")
    window.answer("Reset the EDID?", "Cancel")
    assert bare.connector.vrr_range == (48, 165)
    window.press("Reset")
    window.answer("Reset the EDID?", "Reset")
    wait_equal(lambda: bare.connector.edid, bare.connector.panel_edid)


def test_what_waits_for_a_reboot_is_shown_until_then(bare, window):
    started(bare, window, edids.DA5_2, needs_reboot=True)
    add_rate(window, 90)
    window.expect_row("Waiting for a reboot", "90 Hz")
    assert bare.connector.rates == [60, 165]
    bare.reboot()
    window.find("image", "Modes: 60, 90, 165 Hz")
    window.expect_no("row", "Waiting for a reboot")


def test_a_rate_that_cannot_be_added_is_never_sent(bare, window):
    low, high = started(bare, window, edids.DA5_2).AddableRange
    window.press("Add a rate")
    window.expect_dialog("Add a Rate")
    for text in (str(high + 1), str(low - 1), "fast", "-90", "9" * 30):
        window.find("entry", "Rate").set_text(" 90 Hz ")
        window.expect(lambda: window.is_enabled("button", "Add"), True)
        window.find("entry", "Rate").set_text(text)
        window.expect_text(f"from {low} to {high}")
        assert not window.is_enabled("button", "Add")
    window.keys("Return", "Escape")
    window.expect(lambda: len(window.toplevels), 1)
    window.close()
    assert [check for check in bare.polkit.checks if check.interactive] == []


def test_a_panel_without_evidence_says_what_is_missing(bare, window):
    panel = started(bare, window, fast_edids.NO_EVIDENCE)
    assert panel.AddObstacle
    window.expect_row("Add a rate", "Unavailable", panel.AddObstacle[1:])
    assert not window.is_enabled("button", "Add a rate")


class TestTrial:
    @pytest.fixture
    def panel(self, bare, stopped_clock, window):
        """It has an added rate of 120 Hz, for which no datasheet vouches."""
        panel = started(bare, window, fast_edids.BY_BLANKING)
        panel.AddRate(120)
        return panel

    def test_a_rate_that_is_kept_stays(self, panel, bare, window):
        window.choose("Refresh rate", "120 Hz (untried)")
        window.expect_dialog("Keep 120 Hz?")
        assert bare.connector.hz == 120
        window.answer("Keep 120 Hz?", "Keep")
        window.expect(lambda: window.choice("Refresh rate"), "120 Hz")
        bare.advance(30)
        assert (bare.connector.hz, panel.UnconfirmedRates) == (120, [])

    def test_the_seconds_count_down(self, panel, bare, window):
        def seconds():
            return int(re.search(r"in (\d+) second", window.expect_text("back to 60 Hz"))[1])

        def seconds_of_a_new_trial():
            """The window reads the real clock, so the daemon's is brought up to it."""
            panel.SetRate(60)
            window.expect(lambda: len(window.toplevels), 1)
            bare.advance(time.monotonic() - bare.clock.now)
            panel.SetRate(120)
            return seconds()

        first = wait_for(seconds_of_a_new_trial)
        assert first <= 15
        wait_for(lambda: seconds() < first)

    def test_silence_or_a_key_pressed_blindly_goes_back(self, panel, bare, window):
        for end in (lambda: bare.advance(16), lambda: window.keys("Escape"),
                    lambda: window.keys("Return")):
            panel.SetRate(120)
            window.expect_dialog("Keep 120 Hz?")
            assert bare.connector.hz == 120
            end()
            wait_equal(lambda: (bare.connector.hz, panel.TrialRate), (60, 0))
            window.expect(lambda: len(window.toplevels), 1)
            window.expect(lambda: window.choice("Refresh rate"), "60 Hz")
            assert len(panel.UnconfirmedRates) == 1

    def test_it_goes_back_when_the_window_dies(self, panel, bare, window):
        window.choose("Refresh rate", "120 Hz (untried)")
        window.expect_dialog("Keep 120 Hz?")
        window.process.kill()
        window.process.wait()
        bare.advance(16)
        assert bare.connector.hz == 60
