# SPDX-License-Identifier: MIT
"""Each panel in a laptop: a kernel backlight, and the firmware's overdrive switch."""

from contextlib import contextmanager

import pytest

from tests.vm.guest import wait_until
from tests.vm.laptop import ASUS, DA1_9, DA5_1, DA5_2, DRIVERS, GPU, PANELS

each_panel = pytest.mark.parametrize("model", PANELS)


@pytest.mark.parametrize(
    "model, identity, sync_range",
    [(DA5_1, "CSO1632", [48, 165]), (DA5_2, "CSW1652", [48, 165]), (DA1_9, "CSO160B", [60, 165])],
)
def test_start_finds_the_profile_and_touches_nothing(paneld, laptop, model, identity, sync_range):
    laptop.plug(model)
    paneld.start()

    assert paneld.get("Panel", "Id") == identity
    assert paneld.get("Panel", "Profile") == model
    assert paneld.get("Backlight", "Device") == "panel_backlight"
    assert paneld.get("Refresh", "AllowedRange") == sync_range
    assert tuple(paneld.get("Refresh", "DriverRange")) == laptop.vrr_range()
    assert laptop.events(by="paneld") == []


@pytest.mark.parametrize(
    "model, max_brightness, raw_levels",
    [
        (DA5_1, 255, [102, 115, 3, 255]),
        (DA5_2, 96000, [38400, 43200, 960, 96000]),
        (DA1_9, 15, [6, 7, 1, 15]),
    ],
)
def test_brightness_reaches_the_backlight(paneld, laptop, model, max_brightness, raw_levels):
    laptop.plug(model, max_brightness=max_brightness)
    paneld.start()

    for value in ("40", "+5", "0", "100"):
        paneld.ctl(f"brightness {value}")
    assert paneld.ctl("brightness 101", check=False).status == 2

    assert laptop.levels(by="paneld") == raw_levels


@each_panel
def test_firmware_overdrive_has_no_polarity(paneld, laptop, model):
    laptop.plug(model)
    paneld.start()

    paneld.ctl("overdrive on")
    assert paneld.value("overdrive") == "on"
    paneld.ctl("overdrive off")

    assert [event["on"] for event in laptop.events("panel_od")] == [1, 0]


def test_firmware_refusal_is_passed_on(paneld, lit_laptop):
    lit_laptop.set_parameters(firmware_refuses=1)

    result = paneld.ctl("overdrive on", check=False)

    assert result.status == 1
    assert "Input/output error" in result.stderr
    assert paneld.value("overdrive") == "off"


def test_backlight_off_keeps_the_level(paneld, lit_laptop):
    paneld.ctl("backlight off")
    assert not lit_laptop.last("backlight")["lit"]

    paneld.ctl("backlight on")
    assert lit_laptop.last("backlight")["lit"]
    assert set(lit_laptop.levels(lit=1)) == {400}


def test_fade_ends_on_its_target_and_repeats_no_level(paneld, lit_laptop):
    paneld.ctl("brightness 80 --fade 1000")
    lit_laptop.wait_for("backlight", level=800)

    levels = lit_laptop.levels()
    assert len(levels) > 1
    assert levels == sorted(set(levels))
    assert paneld.value("brightness") == "80"


def test_panel_without_an_edid_still_gets_brightness(paneld, laptop):
    laptop.plug(b"")
    paneld.start()

    paneld.ctl("brightness 40")

    assert laptop.levels(by="paneld") == [400]
    assert paneld.get("Panel", "Profile") == "generic"


@each_panel
def test_drivers_bound_late(paneld, laptop, model):
    laptop.plug(model, late=(GPU, ASUS))
    paneld.start()
    result = paneld.ctl("brightness 40", check=False)
    assert result.status == 1
    assert "panel" in result.stderr.removeprefix("panelctl")

    laptop.bind(GPU)
    paneld.wait_for("brightness", "50")
    assert paneld.get("Panel", "Profile") == model
    paneld.ctl("brightness 40")
    assert laptop.last("backlight")["level"] == 400
    assert paneld.ctl("overdrive on", check=False).status == 1

    laptop.bind(ASUS)
    paneld.wait_for("overdrive", "off")
    paneld.ctl("overdrive on")
    assert laptop.last("panel_od")["on"]


@each_panel
def test_drivers_bound_again_get_the_settings_back(paneld, laptop, model):
    laptop.plug(model)
    paneld.start()
    paneld.ctl("brightness 30")
    paneld.ctl("overdrive on")
    process = paneld.unit_property("MainPID")

    laptop.unbind(GPU, ASUS)
    wait_until(lambda: paneld.get("Manager", "MainPanel") == "/", "the panel to go")
    laptop.set_parameters(max_brightness=200)
    laptop.mark()
    laptop.bind(GPU, ASUS)

    laptop.wait_for("backlight", level=60, by="paneld")
    laptop.wait_for("panel_od", on=1)
    assert paneld.value("brightness") == "30"
    assert laptop.last("backlight")["level"] == 60
    assert paneld.unit_property("MainPID") == process


@contextmanager
def bound_again_before_udev_tells(guest, driver):
    guest.run("udevadm control --stop-exec-queue")
    try:
        for action in ("unbind", "bind"):
            guest.write(f"{DRIVERS}/{driver}/{action}", driver)
        yield
    finally:
        guest.run("udevadm control --start-exec-queue && udevadm settle")


def test_a_backlight_bound_again_while_udev_is_behind(guest, paneld, laptop):
    laptop.plug()
    paneld.start()
    paneld.ctl("brightness 30")
    laptop.set_parameters(max_brightness=200)

    with bound_again_before_udev_tells(guest, GPU):
        assert laptop.last("backlight")["level"] == 100
        assert paneld.value("brightness") == "30"

    wait_until(lambda: laptop.last("backlight")["level"] == 60, "the level to come back")
    assert paneld.value("brightness") == "30"


def test_a_switch_bound_again_while_udev_is_behind(guest, paneld, laptop):
    laptop.plug()
    paneld.start()
    paneld.ctl("overdrive on")
    laptop.mark()

    with bound_again_before_udev_tells(guest, ASUS):
        laptop.wait_for("panel_od", on=0)
        assert paneld.value("overdrive") == "on"
        assert laptop.last("panel_od")["on"]

    assert paneld.value("overdrive") == "on"
    assert laptop.last("panel_od")["on"]
