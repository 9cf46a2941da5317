# SPDX-License-Identifier: MIT
"""Finding the panel and the backlight that drives it."""

import pytest

from tests.sim import edids
from tests.sim.client import ROOT, refused
from tests.sim.wait import wait_equal, wait_for

NVIDIA = {"slot": "0000:01:00.0", "driver": "nvidia"}
AMD = {"slot": "0000:05:00.0", "driver": "amdgpu"}


def assert_drives(machine, backlight):
    """The main panel's brightness reaches this device and no other."""
    machine.clear_record()
    machine.panel.SetBrightness(80, 0)
    assert machine.panel.Device == backlight.name
    assert [(event.device, event.value) for event in machine.record] == [
        (backlight.name, round(0.8 * backlight.maximum))]


@pytest.mark.parametrize("name", ["eDP-1", "eDP-2", "LVDS-1", "DSI-1", "DPI-1"])
def test_each_kind_of_internal_connector(bare, name):
    backlight = bare.add_backlight(bare.add_connector(bare.add_card(1), name))
    panel = bare.start()
    assert (panel.Card, panel.Connector, panel.Id) == ("card1", name, "CSO1632")
    assert_drives(bare, backlight)


def test_external_and_disconnected_connectors_are_not_panels(bare):
    card = bare.add_card()
    bare.add_connector(card, "DP-1")
    bare.add_connector(card, "HDMI-A-1")
    bare.add_connector(card, "eDP-1", connected=False)
    bare.start()
    assert bare.client.panel_ids() == []


def test_starting_touches_no_device(laptop):
    assert laptop.start().Brightness == 50
    laptop.client.managed_objects()
    laptop.daemon.stop()
    assert laptop.record == []


@pytest.mark.parametrize("nvidia_index", [0, 1])
@pytest.mark.parametrize("dead_name", ["nvidia_0", "amdgpu_bl0"], ids=["sorts-last", "sorts-first"])
def test_a_dead_backlight_of_the_discrete_gpu_does_not_win(bare, nvidia_index, dead_name):
    discrete = bare.add_card(nvidia_index, **NVIDIA)
    bare.add_connector(discrete, "eDP-2", connected=False)
    bare.add_backlight(discrete.gpu, dead_name, maximum=100)
    real = bare.add_backlight(bare.add_connector(bare.add_card(1 - nvidia_index)), maximum=496)
    panel = bare.start()
    assert_drives(bare, real)
    assert "eDP-1" in panel.DeviceReason
    assert "intel_backlight" in bare.panelctl("status")


def test_the_backlight_of_a_disconnected_connector_does_not_win(bare):
    bare.add_backlight(bare.add_connector(bare.add_card(), connected=False))
    card = bare.add_card(1, **NVIDIA)
    bare.add_connector(card, "eDP-2")
    real = bare.add_backlight(card.gpu, "nvidia_0", maximum=100)
    bare.start()
    assert_drives(bare, real)


def test_a_backlight_whose_parent_is_the_gpu(bare):
    bare.add_backlight(bare.add_card(0, "0000:03:00.0", "amdgpu").gpu, "amdgpu_bl0", maximum=255)
    card = bare.add_card(1, **AMD)
    bare.add_connector(card)
    real = bare.add_backlight(card.gpu, "amdgpu_bl1", maximum=255)
    assert "GPU" in bare.start().DeviceReason
    assert_drives(bare, real)


def test_a_firmware_backlight_on_the_gpu(bare):
    bare.add_connector(bare.add_card())
    real = bare.add_backlight(bare.card.gpu, "acpi_video0", maximum=15, type="firmware")
    assert "firmware" in bare.start().DeviceReason
    assert_drives(bare, real)


def test_the_embedded_controllers_backlight_wins_over_the_other_gpus(bare):
    bare.add_connector(bare.add_card(0, **AMD))
    bare.add_backlight(bare.add_card(1, **NVIDIA).gpu, "nvidia_0", maximum=100)
    real = bare.add_backlight(bare.add_bus_device("603E9613-EF25", "wmi"),
                              "nvidia_wmi_ec_backlight", maximum=100, type="firmware")
    bare.start()
    assert_drives(bare, real)


def test_a_device_tree_backlight(bare):
    bare.add_connector(bare.add_card(driver="soc-drm"), "DSI-1")
    real = bare.add_backlight(bare.add_bus_device("backlight"), "backlight", maximum=255)
    bare.start()
    assert_drives(bare, real)


def test_a_second_screens_backlight_is_never_the_panels(bare):
    bare.add_connector(bare.add_card())
    bare.add_backlight(bare.add_switch(), "asus_screenpad", maximum=255)
    with refused("NoDevice"):
        bare.start().SetBrightness(80, 0)
    assert bare.record == []


def test_the_configuration_overrules_the_choice(laptop):
    other = laptop.add_backlight(laptop.add_card(1, **NVIDIA).gpu, "nvidia_0", maximum=100)
    assert "configur" in laptop.start("[backlight]\ndevice = nvidia_0\n").DeviceReason
    assert_drives(laptop, other)


def test_a_missing_configured_device_is_named_and_not_replaced(laptop):
    panel = laptop.start("[backlight]\ndevice = amdgpu_bl1\n")
    with refused("NoDevice", "amdgpu_bl1"):
        panel.SetBrightness(80, 0)
    assert laptop.record == []


def test_without_a_backlight_no_led_is_driven(bare):
    bare.add_connector(bare.add_card())
    bare.add_led("tpacpi::kbd_backlight")
    assert bare.start().Backend == ""
    assert "backlight" in bare.panelctl("brightness", "50%", status=1)
    assert bare.record == []


def test_with_no_panel_the_daemon_waits_and_says_so(bare):
    panel = bare.start()
    assert bare.manager.MainPanel == "/"
    with refused("NoPanel"):
        panel.SetBrightness(40, 0)
    assert "panel" in bare.panelctl("brightness", 40, status=1).removeprefix("panelctl")

    bare.add_laptop_parts()
    wait_equal(lambda: bare.manager.MainPanel, f"{ROOT}/panel/CSO1632")
    wait_for(lambda: panel.Device)
    assert_drives(bare, bare.backlight)


def test_a_backlight_that_appears_late(bare):
    connector = bare.add_connector(bare.add_card())
    signals = bare.start().watch()
    backlight = bare.add_backlight(connector)
    wait_equal(lambda: signals.values("Device"), ["intel_backlight"])
    assert_drives(bare, backlight)


def test_a_better_backlight_that_appears_late_takes_over(bare):
    connector = bare.add_connector(bare.add_card())
    bare.add_backlight(bare.add_bus_device("backlight"), "backlight", maximum=100)
    panel = bare.start()
    real = bare.add_backlight(connector)
    wait_equal(lambda: panel.Device, real.name)
    assert_drives(bare, real)


def test_a_backlight_that_vanishes_and_returns_gets_its_level_back(laptop):
    panel = laptop.start()
    panel.SetBrightness(30, 0)
    laptop.backlight.unplug()
    wait_equal(lambda: panel.Device, "")
    with refused("NoDevice"):
        panel.SetBrightness(60, 0)

    laptop.backlight.power_cycle()
    laptop.backlight.plug()
    wait_equal(lambda: laptop.backlight.level, 300)
    assert_drives(laptop, laptop.backlight)


def test_a_driver_unbound_and_bound_again(laptop):
    panel = laptop.start()
    signals = laptop.manager.watch()
    laptop.card.unplug()
    wait_equal(laptop.client.panel_ids, [])
    laptop.card.plug()
    wait_equal(laptop.client.panel_ids, ["CSO1632"])
    wait_for(lambda: panel.Device)
    assert_drives(laptop, laptop.backlight)

    path = f"{ROOT}/panel/CSO1632"
    assert [arguments[0] for arguments in signals.named("InterfacesRemoved")] == [path]
    assert [arguments[0] for arguments in signals.named("InterfacesAdded")] == [path]
    assert signals.values("MainPanel") == ["/", path]


def test_another_panel_on_the_same_connector_gets_its_own_profile(laptop):
    panel = laptop.start()
    laptop.connector.set_connected(True, edids.datasheet(edids.DA1_9))
    wait_equal(laptop.client.panel_ids, ["CSO160B"])
    assert panel.Profile == edids.DA1_9


@pytest.mark.parametrize("edid", [b"", b"\xff" * 128, edids.datasheet(edids.DA5_1)[:40]],
                         ids=["none", "garbage", "truncated"])
def test_a_panel_without_a_usable_edid_still_gets_brightness(bare, edid):
    bare.add_laptop_parts(edid)
    panel = bare.start()
    assert (panel.Id, panel.Profile, panel.Vendor) == ("unknown", "generic", "")
    assert "EDID" in panel.ProfileReason
    assert_drives(bare, bare.backlight)


def test_a_bad_checksum_is_a_warning(bare):
    edid = bytearray(edids.datasheet(edids.DA5_1))
    edid[127] ^= 1
    bare.add_laptop_parts(bytes(edid))
    panel = bare.start()
    assert panel.Profile == edids.DA5_1
    assert any("checksum" in warning for warning in panel.Warnings)


def test_two_panels_of_one_model_have_a_backlight_each(laptop):
    second = laptop.add_backlight(laptop.add_connector(laptop.card, "eDP-2"),
                                  "card0-eDP-2-backlight")
    laptop.start()
    assert laptop.client.panel_ids() == ["CSO1632", "CSO1632_2"]
    laptop.panelctl("--panel", "eDP-2", "brightness", 20)
    laptop.panelctl("--panel", "CSO1632_2", "brightness", 30)
    assert second.writes("brightness") == [200, 300]
    assert_drives(laptop, laptop.backlight)


def test_two_panels_never_share_a_backlight(bare):
    card = bare.add_card()
    bare.add_connector(card)
    bare.add_connector(card, "DSI-1", edids.generic())
    bare.add_backlight(card.gpu, "acpi_video0", maximum=15, type="firmware")
    bare.start()
    devices = [bare.client.panel_of(each).Device for each in bare.client.panel_ids()]
    assert sorted(devices) == ["", "acpi_video0"]


def test_an_unknown_panel_is_named(laptop):
    laptop.start()
    with refused("NoPanel"):
        laptop.client.panel_of("ABC1234").SetBrightness(40, 0)
    assert "eDP-7" in laptop.panelctl("--panel", "eDP-7", "brightness", 40, status=1)
    assert laptop.record == []


def test_settings_follow_the_panel_when_every_name_changes(laptop):
    laptop.start().SetBrightness(30, 0)
    laptop.power_cycle()
    laptop.card.gpu.unplug()
    connector = laptop.add_connector(laptop.add_card(1, **AMD), "eDP-2")
    backlight = laptop.add_backlight(connector, "amdgpu_bl1", maximum=65535)
    assert laptop.start().Id == "CSO1632"
    wait_equal(lambda: round(backlight.percent, 2), 30)
