# SPDX-License-Identifier: MIT
"""Each panel on a board that wires the connector's pins to a PWM and to GPIO lines."""

import pytest

from tests.vm.guest import wait_until
from tests.vm.laptop import DA1_9, DA5_1, DA5_2, GPIO, GPU, PANELS, PWM, datasheet_edid
from tests.vm.service import BOARD_CONFIGURATION
from tests.vm.wiring import (
    SWITCH_OFF, SWITCH_ON, assert_pwm_within_limits, backlight_sequence, duty_percent, frequency,
)

OVERDRIVE_ON = {DA5_1: "low", DA5_2: "high", DA1_9: "high"}
OPPOSITE = {"low": "high", "high": "low"}


@pytest.fixture(params=PANELS)
def model(request):
    return request.param


@pytest.fixture
def board(paneld, laptop, model):
    laptop.plug(model, board=True)
    paneld.start(BOARD_CONFIGURATION)
    return laptop


def test_brightness_is_the_duty_and_switching_keeps_the_order(paneld, board, model):
    assert paneld.get("Panel", "Profile") == model
    for value, duty in (("40", 40), ("37.5", 37.5), ("0", 1), ("100", 100), ("-30", 70)):
        paneld.ctl(f"brightness {value}")
        assert duty_percent(board.last("pwm")) == duty

    paneld.ctl("backlight off")
    paneld.ctl("backlight on")

    assert backlight_sequence(board.events()) == SWITCH_ON + SWITCH_OFF + SWITCH_ON
    assert (frequency(board.last("pwm")), duty_percent(board.last("pwm"))) == (1000, 70)
    assert_pwm_within_limits(board.events())


def test_every_step_of_a_frequency_change_is_within_limits(paneld, board):
    for duty in (1, 100):
        paneld.ctl(f"brightness {duty}")
        for hz in (200, 2000):
            paneld.ctl(f"pwm {hz}")
            assert (frequency(board.last("pwm")), duty_percent(board.last("pwm"))) == (hz, duty)
    assert_pwm_within_limits(board.events())
    assert backlight_sequence(board.events()) == SWITCH_ON

    board.mark()
    for hz in (199, 2001):
        result = paneld.ctl(f"pwm {hz}", check=False)
        assert result.status == 2
        assert "200" in result.stderr and "2000" in result.stderr
    assert board.events("pwm", "gpio") == []


def test_switches_have_the_datasheets_polarity(paneld, board, model):
    switches = [("overdrive", "OD_EN", OVERDRIVE_ON[model]), ("self-test", "BIST", "high")]
    if model == DA5_1:
        switches += [("abot", "ABOT", "low"), ("apolc", "APOLC", "high")]

    for name, line, on in switches:
        assert board.events("gpio", line=line, level=on) == []
        paneld.ctl(f"feature {name} on")
        assert board.pin(line) == on
        paneld.ctl(f"feature {name} off")
        assert board.pin(line) == OPPOSITE[on]
    assert board.events("gpio", line="FACTORY") == []


@pytest.mark.parametrize("model", [DA5_2, DA1_9])
def test_ground_pins_are_never_requested(paneld, board, guest, model):
    for name in ("abot", "apolc"):
        assert paneld.ctl(f"feature {name} on", check=False).status == 1
        assert any(name in warning for warning in paneld.get("Panel", "Warnings"))
    paneld.ctl("brightness 40")
    paneld.ctl("overdrive on")
    guest.run("systemctl reload paneld && systemctl restart paneld")

    touched = {event["line"] for event in board.events("gpio")}
    assert {"BL_EN", "OD_EN"} <= touched <= {"BL_EN", "OD_EN", "BIST"}


@pytest.mark.parametrize(
    "model, order",
    [(DA5_1, (GPU, PWM, GPIO)), (DA5_2, (GPIO, PWM, GPU)), (DA1_9, (GPU, GPIO, PWM))],
)
def test_drivers_bound_late(paneld, laptop, model, order):
    laptop.plug(model, board=True, late=order)
    paneld.start(BOARD_CONFIGURATION)

    for part in order:
        assert paneld.ctl("brightness 40", check=False).status == 1
        assert laptop.pin("BL_EN") != "high"
        laptop.bind(part)

    wait_until(lambda: paneld.ctl("brightness 40", check=False).status == 0, "the backlight")
    paneld.ctl("overdrive on")
    assert duty_percent(laptop.last("pwm")) == 40
    assert laptop.pin("OD_EN") == OVERDRIVE_ON[model]
    assert backlight_sequence(laptop.events()) == SWITCH_ON
    assert_pwm_within_limits(laptop.events())


def test_drivers_bound_again_get_the_settings_back(paneld, board, model):
    for request in ("brightness 30", "pwm 500", "overdrive on"):
        paneld.ctl(request)
    process = paneld.unit_property("MainPID")

    for part in (PWM, GPIO, GPU):
        board.unbind(part)
        wait_until(lambda: paneld.ctl("brightness 30", check=False).status == 1, f"{part} to go")
        if part == PWM:
            assert board.pin("BL_EN") != "high"
        board.mark()
        board.bind(part)

        paneld.wait_for("brightness", "30")
        if part == PWM:
            board.wait_for("gpio", line="BL_EN", level="high")
            assert backlight_sequence(board.events()) == SWITCH_ON
        if part == GPIO:
            board.wait_for("gpio", line="BL_EN", level="high")
            board.wait_for("gpio", line="OD_EN", level=OVERDRIVE_ON[model])
        pwm = board.last("pwm")
        assert (pwm["enabled"], frequency(pwm), duty_percent(pwm)) == (1, 500, 30), part
        assert (board.pin("BL_EN"), board.pin("OD_EN")) == ("high", OVERDRIVE_ON[model]), part

    assert_pwm_within_limits(board.history())
    assert paneld.unit_property("MainPID") == process


def test_replacing_the_panel_lets_go_of_pins_that_are_now_ground(paneld, lit_board):
    paneld.ctl("feature apolc on")

    lit_board.unbind(GPU)
    wait_until(lambda: paneld.get("Manager", "MainPanel") == "/", "the panel to go")
    lit_board.set_parameters(edid=datasheet_edid(DA5_2).hex())
    lit_board.bind(GPU)
    wait_until(lambda: paneld.get("Manager", "MainPanel") != "/", "the new panel")

    assert paneld.get("Panel", "Profile") == DA5_2
    assert (lit_board.pin("ABOT"), lit_board.pin("APOLC")) == ("floating", "floating")
