# SPDX-License-Identifier: MIT
"""Overdrive and the other switches, through GPIO lines and through the firmware."""

import errno

import pytest

from tests.sim import edids
from tests.sim.board import board_config
from tests.sim.client import refused
from tests.sim.edids import DA1_9, DA5_1, DA5_2
from tests.sim.kernel.platform import VENDOR_SWITCHES
from tests.sim.wait import wait_equal, wait_for

EVERY_PIN = board_config(self_test="BIST", abot="ABOT", apolc="APOLC")


@pytest.mark.parametrize("model, feature, line, active", [
    (DA5_1, "overdrive", "OD_EN", 0), (DA5_2, "overdrive", "OD_EN", 1),
    (DA1_9, "overdrive", "OD_EN", 1), (DA5_1, "abot", "ABOT", 0), (DA5_1, "apolc", "APOLC", 1),
    *((model, "self-test", "BIST", 1) for model in edids.MODELS),
])
def test_a_pin_has_the_profiles_polarity(bare, model, feature, line, active):
    bare.add_board_parts(model)
    panel = bare.start(EVERY_PIN)
    assert active not in bare.gpio.writes(line)
    assert panel.States[feature] is False
    assert line in panel.Sources[feature]
    for word, level in (("on", active), ("off", 1 - active)):
        bare.panelctl("feature", feature, word)
        assert (bare.gpio.level(line), bare.panelctl("feature", feature)) == (level, word)


@pytest.mark.parametrize("model", [DA5_2, DA1_9])
def test_a_ground_pin_is_never_requested_and_the_rest_runs(bare, model):
    bare.add_board_parts(model)
    panel = bare.start(EVERY_PIN)
    for feature in ("abot", "apolc"):
        with refused("NotSupported", feature, model):
            panel.SetFeature(feature, True)
        assert any(feature in warning for warning in panel.Warnings)
    panel.SetFeature("overdrive", True)
    panel.SetBrightness(40, 0)
    assert set(bare.gpio.writes("request")) == {"BL_EN", "OD_EN", "BIST"}
    assert (bare.gpio.level("OD_EN"), bare.pwm.duty) == (1, 40)


@pytest.mark.parametrize("edid", [edids.generic(), b""], ids=["unlisted", "no EDID"])
def test_a_generic_panel_gets_only_its_enable_pin(bare, edid):
    bare.add_board_parts(edid)
    panel = bare.start(EVERY_PIN)
    with refused("NotSupported"):
        panel.SetFeature("overdrive", True)
    assert bare.gpio.writes("request") == ["BL_EN"]


def test_a_pin_is_let_go_when_the_next_panel_has_ground_there(bare):
    bare.add_board_parts(DA5_1)
    panel = bare.start(EVERY_PIN)
    panel.SetFeature("apolc", True)
    bare.connector.set_connected(True, edids.datasheet(DA5_2))
    wait_equal(bare.client.panel_ids, ["CSW1652"])
    wait_for(lambda: bare.gpio.line("APOLC").consumer is None)
    wait_for(lambda: bare.gpio.line("ABOT").consumer is None)
    assert (panel.States["overdrive"], bare.gpio.level("OD_EN")) == (False, 0)


def test_a_pin_is_given_as_chip_and_offset(board):
    second = board.add_gpio_chip(1, ["", "", ""])
    board.start(board_config(overdrive="gpiochip1:2")).SetFeature("overdrive", True)
    assert [line.level for line in second.lines] == [None, None, 0]


@pytest.mark.parametrize("line", ["NO_SUCH_LINE", "gpiochip0:8", "gpiochip5:0"])
def test_a_missing_line_is_named(board, line):
    panel = board.start(board_config(overdrive=line))
    assert line.partition(":")[0] in panel.Obstacles["overdrive"]
    assert line.partition(":")[0] in board.panelctl("overdrive", "on", status=1)
    assert board.gpio.writes("request") == ["BL_EN"]


def test_a_line_that_another_driver_holds_is_explained(board):
    board.gpio.line("OD_EN").consumer = "regulator-lcd"
    assert "regulator-lcd" in board.start().Obstacles["overdrive"]


def test_a_failing_pin_is_not_reported_as_switched(board):
    panel = board.start()
    board.gpio.fail("OD_EN", errno.EIO)
    with refused("DeviceFailed", "Input/output"):
        panel.SetFeature("overdrive", True)
    assert panel.States["overdrive"] is False


def test_stopping_ends_the_self_test(board):
    board.gpio.keeps_released_levels = True
    board.start(EVERY_PIN).SetFeature("self-test", True)
    board.daemon.stop()
    assert board.gpio.writes("BIST")[-2:] == [1, 0]


@pytest.mark.parametrize("kind", VENDOR_SWITCHES)
def test_each_vendors_switch(bare, kind):
    bare.add_laptop_parts(switch=kind)
    bare.start()
    for command, value in (("on", 1), ("off", 0), ("toggle", 1), ("toggle", 0)):
        bare.panelctl("overdrive", command)
        assert (bare.switch.value, bare.panelctl("od")) == (value, ["off", "on"][value])


@pytest.mark.parametrize("model", [DA5_2, edids.generic(), b""], ids=["DA5-2", "unlisted", "none"])
def test_the_firmware_switch_has_no_polarity_and_needs_no_profile(bare, model):
    bare.add_laptop_parts(model)
    bare.start().SetFeature("overdrive", True)
    assert bare.switch.writes("panel_od") == [1]


def test_of_both_asus_interfaces_one_is_written(laptop):
    armoury = laptop.add_switch("asus-armoury")
    laptop.start().SetFeature("overdrive", True)
    assert armoury.value + laptop.switch.value == 1


def test_a_switch_that_is_on_at_start_stays_on(bare):
    bare.add_laptop_parts(switch=None)
    bare.add_switch(value=1)
    assert bare.start().States["overdrive"] is True
    assert bare.record == []


def test_toggle_goes_by_the_device(laptop):
    panel = laptop.start()
    laptop.switch.write("panel_od", 1)
    panel.ToggleFeature("overdrive")
    assert laptop.switch.value == 0


@pytest.mark.parametrize("fault", ["refuses", "ignores"])
def test_a_refusal_by_the_firmware_is_passed_on_and_not_recorded(bare, fault):
    bare.add_laptop_parts(switch="legion")
    panel = bare.start()
    signals = panel.watch()
    if fault == "refuses":
        bare.switch.fail("overdrive", errno.EIO, times=1)
    bare.switch.ignores_writes = fault == "ignores"
    with refused("DeviceFailed"):
        panel.SetFeature("overdrive", True)
    assert panel.States["overdrive"] is False
    assert signals.values("States") == []

    bare.switch.ignores_writes = False
    bare.reboot()
    assert bare.switch.value == 0


def test_acers_unrecognised_value_is_not_taken_for_on(bare):
    bare.add_laptop_parts(switch=None)
    bare.add_switch("acer-predator", value=-1).ignores_writes = True
    assert not bare.start().States.get("overdrive")
    bare.panelctl("overdrive", "on", status=1)


def test_with_no_way_to_reach_overdrive_it_says_how_one_could(bare):
    bare.add_laptop_parts(switch=None)
    panel = bare.start()
    with refused("NotSupported", "ASUS", "Legion", "Acer", "[pins]"):
        panel.SetFeature("overdrive", True)
    assert "overdrive" not in panel.States
    assert "[pins]" in panel.Obstacles["overdrive"]


@pytest.mark.parametrize("kind", ["asus-wmi", "asus-armoury"])
def test_a_vendors_driver_that_loads_late_and_unloads(bare, kind):
    bare.add_laptop_parts(switch=None)
    panel = bare.start()
    switch = bare.add_switch(kind)
    wait_for(lambda: "overdrive" in panel.States)
    panel.SetFeature("overdrive", True)
    assert switch.value == 1
    switch.unplug()
    wait_for(lambda: "overdrive" in panel.Obstacles)


@pytest.mark.parametrize("name", ["turbo", "", "backlight", "../panel_od", "x" * 5000],
                         ids=lambda name: name[:12])
def test_an_unknown_feature_is_refused_with_the_known_ones(board, name):
    panel = board.start()
    board.clear_record()
    with refused("InvalidValue", "overdrive"):
        panel.SetFeature(name, True)
    with refused("InvalidValue"):
        panel.ToggleFeature(name)
    assert board.record == []
