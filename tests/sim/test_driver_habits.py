# SPDX-License-Identifier: MIT
"""Backlights whose drivers misreport the panel, bend the scale, or ignore bl_power."""

import pytest

from tests.sim.client import refused

pytestmark = pytest.mark.usefixtures("stopped_clock")


def say_disabled(connector):
    connector.bypasses_kms = True
    connector.show_state()


@pytest.mark.parametrize("driver", ["nvidia", "a-driver-from-the-future"])
def test_a_lit_panel_that_is_called_disabled_fades_and_comes_to_rest(bare, driver):
    say_disabled(bare.add_connector(bare.add_card(driver=driver)))
    backlight = bare.add_backlight(bare.card.gpu, "panel", 100)
    bare.start().SetBrightness(90, 500)
    bare.advance(60)
    assert len(backlight.writes("brightness")) > 10 and bare.light == 90
    assert bare.clock.next_deadline_ns is None


def test_under_xorg_the_nvidia_side_of_a_multiplexer_is_the_panel(bare):
    amd = bare.add_connector(bare.add_card(0, "0000:05:00.0", "amdgpu"))
    bare.add_backlight(amd, "amdgpu_bl0", 255)
    nvidia = bare.add_connector(bare.add_card(1, "0000:01:00.0", "nvidia"), "eDP-2")
    backlight = bare.add_backlight(nvidia.card.gpu, "nvidia_0", 100)
    for connector in (amd, nvidia):
        say_disabled(connector)
    bare.start().SetBrightness(80, 0)
    assert (bare.client.panel_ids(), backlight.percent) == (["CSO1632"], 80)


@pytest.mark.parametrize("event", ["hotplug", "session", "request"])
def test_a_closed_lid_is_not_polled_for_ever_and_gets_its_level_when_opened(laptop, event):
    panel = laptop.start()
    panel.SetBrightness(30, 0)
    laptop.connector.modeset(None)
    laptop.suspend()
    laptop.resume()
    laptop.advance(60)
    assert laptop.clock.next_deadline_ns is None

    laptop.connector.modeset(60)
    {"hotplug": lambda: laptop.card.uevent(HOTPLUG="1"),
     "session": lambda: laptop.logind.add_session("1", type="wayland"),
     "request": lambda: panel.AdjustBrightness(0, 0)}[event]()
    laptop.advance(1)
    assert (laptop.light, panel.Waiting) == (30, False)


@pytest.fixture
def curved(bare):
    bare.add_backlight(bare.add_connector(bare.add_card(driver="amdgpu")), "amdgpu_bl0", 65535,
                       scale="non-linear")
    return bare


def test_no_luminance_is_set_or_shown_through_an_unknown_curve(curved):
    curved.start("[on-ac]\nbrightness = 150nits\n")
    assert "curve" in curved.panelctl("brightness", "150nits", status=1)
    status = curved.panelctl("status")
    assert "estimated" not in status and "150nits cannot work" in status
    assert curved.backlight.writes("brightness") == []


def test_steps_and_fades_add_no_second_curve(curved):
    panel = curved.start()
    panel.SetBrightness(20, 0)
    panel.StepBrightness(1, 0)
    assert curved.light == 25
    panel.SetBrightness(85, 1000)
    curved.advance(0.5)
    assert curved.light == pytest.approx(55, abs=2)


def test_off_is_dark_where_the_level_goes_over_the_aux_channel(laptop):
    laptop.backlight.honours_bl_power = False
    panel = laptop.start()
    panel.SetEnabled(False)
    panel.SetBrightness(70, 0)
    laptop.suspend()
    laptop.resume()
    laptop.advance(3)
    assert (laptop.light, panel.Enabled, laptop.saved()["brightness"]) == (0, False, "70")
    panel.SetEnabled(True)
    assert laptop.light == 70


def test_off_is_refused_and_undone_if_the_lowest_level_is_lit(laptop):
    laptop.backlight.curve = lambda raw: max(raw, 12)
    panel = laptop.start()
    with refused("NotSupported"):
        panel.SetEnabled(False)
    assert (laptop.light, panel.Enabled) == (50, True)


@pytest.mark.parametrize("name", ["LVDS-1", "DSI-1"])
def test_off_is_refused_on_intels_other_connectors(bare, name):
    bare.add_backlight(bare.add_connector(bare.add_card(), name))
    with refused("NotSupported"):
        bare.start().SetEnabled(False)
    assert bare.record == []
