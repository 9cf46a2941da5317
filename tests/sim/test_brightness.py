# SPDX-License-Identifier: MIT
"""Value forms, steps and limits, on both backends."""

import errno
import math

import pytest

from tests.sim.client import FADE_DEFAULT, refused
from tests.sim.wait import wait_equal

NO_FADE = "[backlight]\nfade = 0\n"
RANGES = [7, 15, 100, 189, 255, 496, 65535, 120000]


@pytest.fixture(params=["laptop", "board"])
def machine(request):
    """Either backend at 50 %; percent() is what the LEDs get."""
    machine = request.getfixturevalue(request.param)
    on_board = request.param == "board"
    machine.percent = lambda: round(machine.pwm.duty if on_board else machine.backlight.percent, 1)
    machine.start(machine.config.read_text() + NO_FADE).SetBrightness(50, 0)
    machine.clear_record()
    return machine


def lightness(percent):
    return 116 * (percent / 100) ** (1 / 3) - 16


@pytest.mark.parametrize("value, percent", [
    ("40", 40), ("40%", 40), ("37.5", 37.5), ("+5", 55), ("-5", 45), ("+5%", 55), ("5%+", 55),
    ("5%-", 45), ("150nits", 50), ("75nits", 25), ("up", 58.6), ("down", 42.3),
    ("0", 1), ("0.2", 1), ("100", 100), ("+100", 100), ("-100", 1), ("0nits", 1),
])
def test_each_value_form(machine, value, percent):
    machine.panelctl("brightness", value)
    assert machine.percent() == percent
    assert round(float(machine.panelctl("brightness")), 1) == percent


def test_bad_values_are_named_and_change_nothing(machine):
    for value, named in [("101", "100"), ("abc", "abc"), ("301nits", "300"), ("nan", "nan")]:
        assert named in machine.panelctl("brightness", value, status=2)
    assert (machine.record, machine.panel.Brightness) == ([], 50)


def test_bad_values_over_the_bus_change_nothing(machine):
    for method, too_low, too_high in [("SetBrightness", -0.01, 100.01), ("SetLuminance", -1, 301),
                                      ("AdjustBrightness", -101, 101)]:
        for value in (math.nan, math.inf, -math.inf, too_low, too_high):
            with refused("InvalidValue"):
                getattr(machine.panel, method)(value, 0)
    for steps in (101, -101, -2**31, 2**31 - 1):
        with refused("InvalidValue", "100"):
            machine.panel.StepBrightness(steps, 0)
    with refused("InvalidValue", "60000"):
        machine.panel.SetBrightness(40, 60001)
    assert (machine.record, machine.panel.Brightness) == ([], 50)


def test_an_absolute_value_is_one_write_although_fades_are_on(laptop):
    laptop.start()
    laptop.panelctl("brightness", 40)
    assert [str(event) for event in laptop.record] == ["intel_backlight: brightness = 400"]


@pytest.mark.parametrize("maximum", RANGES)
def test_every_range_gets_the_nearest_value_and_reads_back_as_set(bare, maximum):
    bare.add_laptop_parts(maximum=maximum)
    panel = bare.start()
    for percent in (25, 37.5, 99, 100):
        panel.SetBrightness(percent, 0)
        assert abs(bare.backlight.level - percent * maximum / 100) <= 0.5
        bare.settle()
        assert panel.Brightness == percent
    panel.SetBrightness(0, 0)
    assert bare.backlight.level == math.ceil(maximum / 100)


@pytest.mark.parametrize("maximum", RANGES)
def test_each_step_moves_the_device_until_the_limit(bare, maximum):
    bare.add_laptop_parts(maximum=maximum)
    panel = bare.start()
    panel.SetBrightness(100, 0)
    floor = math.ceil(maximum / 100)
    for direction, limit in ((-1, floor), (1, maximum)):
        while (before := bare.backlight.level) != limit:
            panel.StepBrightness(direction, 0)
            assert (bare.backlight.level - before) * direction > 0
        panel.StepBrightness(direction, 0)
        assert bare.backlight.level == limit


def test_steps_are_even_in_lightness(bare):
    bare.add_laptop_parts(maximum=120000)
    panel = bare.start()
    for step in range(1, 10):
        panel.StepBrightness(-1, 0)
        expected = lightness(50) - 5 * step
        assert lightness(bare.backlight.percent) == pytest.approx(expected, abs=0.01)


def test_a_drivers_own_curve_is_not_applied_twice(bare):
    bare.add_backlight(bare.add_connector(bare.add_card()), "amdgpu_bl0", scale="non-linear")
    bare.start().StepBrightness(1, 0)
    assert bare.backlight.level == 550


def test_a_tiny_adjustment_moves_one_raw_level(bare):
    bare.add_laptop_parts(maximum=7)
    panel = bare.start()
    panel.AdjustBrightness(0.1, 0)
    panel.AdjustBrightness(-0.1, 0)
    assert bare.backlight.writes("brightness") == [4, 3]


def test_stepping_down_never_blacks_out_the_screen(laptop):
    panel = laptop.start()
    for _ in range(15):
        panel.AdjustBrightness(-5, 0)
    assert min(laptop.backlight.writes("brightness")) == 10
    assert laptop.backlight.lit


@pytest.mark.parametrize("edid, lowest", [(b"", 0), ("MNG007DA5-1", 10)])
def test_the_floor_can_be_lowered_only_where_no_datasheet_sets_it(bare, edid, lowest):
    bare.add_laptop_parts(edid)
    panel = bare.start("[backlight]\nmin = 0\n")
    panel.SetBrightness(0, 0)
    assert bare.backlight.level == lowest
    assert any("min" in warning for warning in panel.Warnings) == (lowest > 0)


def test_rounding_does_not_accumulate(bare):
    bare.add_laptop_parts(maximum=255)
    panel = bare.start(NO_FADE)
    panel.SetBrightness(50, 0)
    for _ in range(4):
        bare.panelctl("brightness", "10%+")
    assert (bare.panelctl("brightness"), bare.backlight.level) == ("90", 230)
    panel.StepBrightness(-3, FADE_DEFAULT)
    panel.StepBrightness(3, FADE_DEFAULT)
    assert (panel.Brightness, bare.backlight.level) == (90, 230)


def test_no_request_passes_the_configured_limits(bare):
    """On some amdgpu machines, 64268 and above wraps to dark."""
    bare.add_laptop_parts(maximum=65535)
    panel = bare.start("[backlight]\nmin = 7\nmax = 98\n")
    assert (panel.MinBrightness, panel.MaxBrightness) == (7, 98)
    for request, low, high in [(panel.SetBrightness, 0, 100), (panel.AdjustBrightness, -100, 100),
                               (panel.StepBrightness, -100, 100), (panel.SetLuminance, 0, 300)]:
        request(low, 0)
        request(high, 0)
    assert bare.backlight.writes("brightness") == [4588, 64224] * 4


def test_a_lit_backlight_below_the_floor_is_raised_at_start(laptop):
    laptop.backlight.write("brightness", 3)
    laptop.start()
    wait_equal(lambda: laptop.backlight.writes("brightness"), [10])


def test_actual_brightness_is_never_believed(laptop):
    laptop.backlight.curve = lambda raw: 34481
    laptop.backlight.write("brightness", 250)
    assert laptop.start().Brightness == 25
    assert "intel_backlight/actual_brightness" not in laptop.kernel.reads


def test_one_key_press_is_one_step_when_the_firmware_acts_on_it(laptop):
    keyboard = laptop.add_keyboard()
    panel = laptop.start()
    keyboard.tap(max(keyboard.keys))
    laptop.backlight.hotkey(600)
    wait_equal(lambda: panel.Brightness, 60)
    assert keyboard.events == []
    assert laptop.backlight.writes("brightness") == []


@pytest.mark.parametrize("code, text", [(errno.EIO, "Input/output"), (errno.EBUSY, "busy")])
def test_a_refused_write_is_an_error_and_not_a_change(laptop, code, text):
    panel = laptop.start()
    signals = panel.watch()
    laptop.backlight.fail("brightness", code)
    assert text in laptop.panelctl("brightness", 40, status=1)
    assert (panel.Brightness, laptop.backlight.level) == (50, 500)
    assert signals.values("Brightness")[-1:] in ([], [50])


def test_off_keeps_the_level(laptop):
    panel = laptop.start()
    laptop.panelctl("backlight", "off")
    assert not laptop.backlight.lit
    assert (laptop.panelctl("backlight"), panel.Brightness) == ("off", 50)
    laptop.panelctl("backlight", "on")
    assert laptop.backlight.lit and laptop.backlight.level == 500


def test_off_is_refused_where_the_driver_would_ignore_it(bare):
    bare.add_backlight(bare.add_connector(bare.add_card(driver="amdgpu")), "amdgpu_bl0")
    panel = bare.start()
    with refused("NotSupported", "amdgpu"):
        panel.SetEnabled(False)
    assert panel.Enabled and bare.record == []


def test_stopping_leaves_no_dark_screen(laptop):
    laptop.start().SetEnabled(False)
    laptop.daemon.stop()
    assert laptop.backlight.lit


def test_the_frequency_is_the_drivers_on_a_laptop(laptop):
    panel = laptop.start()
    with refused("NotSupported", "driver"):
        panel.SetPwmFrequency(1000)
    assert (panel.Backend, panel.PwmFrequency, panel.PwmFrequencyRange) == ("kernel", 0, (0, 0))
