# SPDX-License-Identifier: MIT
"""The Doctor page: its findings, and the saved report."""

import json

from tests.sim.wait import TIMEOUT


def expect_the_doctors_findings(window):
    """Returns the faults among them."""
    findings = json.load(window.spawn("panelctl", "--json", "doctor").stdout)["checks"]
    parts = [part for each in findings for part in (each["message"], each.get("remedy")) if part]

    def missing():
        shown = "\n".join(window.top.texts())
        return [part for part in parts if part not in shown]

    window.expect(missing, [])
    return [each for each in findings if each["result"] == "fault"]


def save_report(window, path):
    window.press("Save Report")
    name = window.wait(lambda: next((
        node for node in window.top.walk()
        if node.role == "entry" and node.text == "paneld-report.txt"), None), "the file chooser")
    name.set_text(str(path))
    window.press("Save")


def test_it_shows_the_findings_and_follows_a_mended_fault(bare, window):
    connector = bare.add_connector(bare.add_card())
    bare.start()
    window.open(bare, "Doctor")
    assert len(expect_the_doctors_findings(window)) == 1
    window.expect_text("1 fault found")

    bare.add_backlight(connector)
    window.expect_text("No faults found")
    assert expect_the_doctors_findings(window) == []

    bare.daemon.stop()
    assert expect_the_doctors_findings(window)


def test_the_saved_report_is_the_one_that_panelctl_writes(laptop, window):
    laptop.start()
    window.open(laptop, "Doctor")
    saved, expected = window.home / "R&D <b> report.txt", window.home / "expected.txt"
    save_report(window, saved)
    window.expect_message("Saved", str(saved))
    assert window.spawn("panelctl", "doctor", "--report", expected).wait(TIMEOUT) == 0
    assert saved.read_text() == expected.read_text()


def test_without_panelctl_it_says_so(laptop, window):
    laptop.start()
    window.open(laptop, "Doctor", PATH="/nonexistent")
    window.expect_row("The doctor could not be run", "panelctl", "not found")
    save_report(window, window.home / "report.txt")
    window.expect_message("not saved", "panelctl")
    assert not (window.home / "report.txt").exists()
