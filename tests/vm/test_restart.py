# SPDX-License-Identifier: MIT
"""On a wired board, systemd's descriptor store keeps the pins while the daemon is away."""

import pytest

from tests.vm.guest import wait_until
from tests.vm.laptop import DA5_2, GPIO, datasheet_edid
from tests.vm.service import BOARD_CONFIGURATION
from tests.vm.wiring import duty_percent, frequency

# Of an MNG007DA5-1 with overdrive and APOLC on.
LEVELS = {"BL_EN": "high", "OD_EN": "low", "APOLC": "high"}
INTERRUPTIONS = {
    "restart": "systemctl restart paneld",
    "crash": "systemctl kill --kill-whom=main --signal=KILL paneld",
    "upgrade": "dpkg --install /root/package.deb",
}


def interrupt(paneld, guest, how):
    before = paneld.unit_property("MainPID")
    guest.run(INTERRUPTIONS[how])
    wait_until(lambda: paneld.unit_property("MainPID") not in (before, "0"), "a new process")
    wait_until(lambda: paneld.unit_property("SubState") == "running", "the daemon to be ready")


@pytest.mark.parametrize("ways", [("restart", "crash", "crash", "restart"), ("upgrade",)], ids=str)
def test_nothing_blinks_and_no_pin_drops(paneld, lit_board, guest, ways):
    for request in ("pwm 500", "overdrive on", "feature apolc on"):
        paneld.ctl(request)
    stored = paneld.unit_property("NFileDescriptorStore")
    pins = {line: lit_board.pin(line) for line in ("ABOT", "BIST")} | LEVELS
    lit_board.mark()

    for how in ways:
        interrupt(paneld, guest, how)
        assert paneld.unit_property("NFileDescriptorStore") == stored

    assert paneld.get("Features", "States")["overdrive"]
    assert [e for e in lit_board.events("gpio") if e["level"] != pins[e["line"]]] == []
    signals = {(e["enabled"], frequency(e), duty_percent(e)) for e in lit_board.events("pwm")}
    assert signals <= {(1, 500, 40)}

    paneld.ctl("overdrive off")
    paneld.ctl("backlight off")
    assert (lit_board.pin("OD_EN"), lit_board.pin("BL_EN")) == ("high", "low")


def test_crash_keeps_changes_that_were_not_saved_yet(paneld, lit_board, guest):
    guest.run("systemctl restart paneld")
    before = paneld.unit_property("MainPID")

    # The state is written at most once in two seconds.
    guest.run(f"panelctl brightness 50; panelctl brightness 70; panelctl od on; kill -9 {before}")
    lit_board.mark()
    wait_until(lambda: paneld.unit_property("MainPID") not in (before, "0"), "a new process")

    assert (paneld.value("brightness"), paneld.value("overdrive")) == ("70", "on")
    assert (duty_percent(lit_board.last("pwm")), lit_board.pin("OD_EN")) == (70, "low")


def test_self_test_does_not_outlast_a_crash(paneld, lit_board, guest):
    paneld.ctl("feature self-test on")

    interrupt(paneld, guest, "crash")

    assert lit_board.pin("BIST") != "high"


def test_stored_pin_that_is_no_longer_configured_is_released(paneld, lit_board, guest):
    paneld.ctl("feature apolc on")
    paneld.configure(BOARD_CONFIGURATION.replace("apolc = APOLC\n", ""))

    interrupt(paneld, guest, "restart")

    lit_board.wait_for("gpio", line="APOLC", action="release")
    assert lit_board.events("gpio", line="BL_EN", action="release") == []


def test_stored_pins_of_a_vanished_chip_are_requested_afresh(paneld, lit_board, guest):
    paneld.ctl("overdrive on")
    guest.run("systemctl restart paneld && systemctl kill --signal=STOP paneld")
    lit_board.unbind(GPIO)
    lit_board.mark()
    lit_board.bind(GPIO)

    interrupt(paneld, guest, "crash")

    lit_board.wait_for("gpio", line="BL_EN", level="high")
    lit_board.wait_for("gpio", line="OD_EN", level="low")


def test_stored_pins_that_are_ground_on_a_new_panel_are_released(paneld, lit_board, guest):
    paneld.ctl("feature apolc on")
    guest.run("systemctl kill --signal=STOP paneld")
    lit_board.replace_panel(datasheet_edid(DA5_2))

    interrupt(paneld, guest, "crash")

    lit_board.wait_for("gpio", line="APOLC", action="release")
    assert lit_board.pin("ABOT") == "floating"
