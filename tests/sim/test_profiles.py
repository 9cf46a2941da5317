# SPDX-License-Identifier: MIT
"""Which profile a panel gets, and what the daemon takes from it."""

import pytest

from tests.sim import edids
from tests.sim.client import refused
from tests.sim.edids import DA1_9, DA5_1, DA5_2, datasheet, with_descriptor, with_identity

HANDHELD = """\
[panel]
name = Handheld
edid = TMX 0x0002, BOE 0x0C33
[backlight]
duty = 5-90
nits = 400
"""


@pytest.mark.parametrize("model, panel_id, nits, watts, sync, features", [
    (DA5_1, "CSO1632", 300, 3.5, (48, 165), {"overdrive", "self-test", "abot", "apolc"}),
    (DA5_2, "CSW1652", 500, 4.63, (48, 165), {"overdrive", "self-test"}),
    (DA1_9, "CSO160B", 500, 4.63, (60, 165), {"overdrive", "self-test"}),
])
def test_the_datasheet_panels(bare, model, panel_id, nits, watts, sync, features):
    bare.add_laptop_parts(model)
    panel = bare.start()
    assert (panel.Profile, panel.Id, panel.Width, panel.Height) == (model, panel_id, 2560, 1600)
    assert (panel.Vendor, panel.Product) == (panel_id[:3], int(panel_id[3:], 16))
    assert model in panel.Names
    assert bytes(panel.Edid) == datasheet(model)
    assert (panel.FullNits, panel.FullWatts, panel.AllowedRange) == (nits, watts, sync)
    assert (panel.MinBrightness, panel.MaxBrightness) == (1, 100)
    assert {*panel.States, *panel.Obstacles} == features
    assert bare.manager.Problems == []


def test_the_shipping_panel_has_another_vendor_than_its_datasheet(bare):
    bare.add_laptop_parts(with_identity(datasheet(DA5_1), "CSW", 0x1632))
    assert bare.start().Profile == DA5_1
    bare.panelctl("brightness", 40)
    assert bare.backlight.writes("brightness") == [400]


@pytest.mark.parametrize("vendor, product", [("CMN", 0x160B), ("CSW", 0x1641)])
def test_a_look_alike_gets_the_generic_profile(bare, vendor, product):
    bare.add_laptop_parts(with_identity(datasheet(DA1_9), vendor, product))
    panel = bare.start()
    assert panel.Profile == "generic"
    assert vendor in panel.ProfileReason
    assert {*panel.States, *panel.Obstacles} == {"overdrive"}
    panel.SetBrightness(0, 0)
    assert bare.backlight.level == 10


@pytest.mark.parametrize("vendor, product, tag, name", [
    ("TMX", 0x0002, 0xFC, "TL070FVXS01-0"),
    ("BOE", 0x0C33, 0xFE, "TS070FHM-LU0"),
])
def test_one_new_file_serves_panels_wherever_their_names_are(bare, vendor, product, tag, name):
    edid = with_descriptor(datasheet(DA5_1), 0xFC, tag, f"{name}\n".encode())
    bare.add_laptop_parts(with_identity(edid, vendor, product))
    (bare.profile_dir / "handheld.ini").write_text(HANDHELD)
    panel = bare.start()
    assert panel.Profile == "Handheld"
    assert name in panel.Names
    panel.SetBrightness(0, 0)
    panel.SetBrightness(100, 0)
    panel.SetLuminance(200, 0)
    assert bare.backlight.writes("brightness") == [50, 900, 500]


def test_the_administrator_overrides_one_figure(laptop):
    (laptop.profile_dir / f"{DA5_1}.ini").write_text("[backlight]\nnits = 500\n")
    panel = laptop.start()
    panel.SetLuminance(100, 0)
    assert (panel.Profile, laptop.backlight.level) == (DA5_1, 200)


def test_a_bad_profile_is_reported_and_disables_only_itself(laptop):
    laptop.add_connector(laptop.card, "eDP-2", with_identity(edids.generic(), "BOE", 0x0C33))
    (laptop.profile_dir / "handheld.ini").write_text(HANDHELD.replace("nits", "knits"))
    assert laptop.start().Profile == DA5_1
    assert laptop.client.panel_of("BOE0C33").Profile == "generic"
    (problem,) = laptop.manager.Problems
    assert "handheld.ini:6" in problem and "knits" in problem
    assert "handheld.ini:6" in laptop.daemon.log


def test_a_reload_picks_up_a_new_profile(bare):
    bare.add_laptop_parts(with_identity(edids.generic(), "BOE", 0x0C33))
    signals = bare.start().watch()
    (bare.profile_dir / "handheld.ini").write_text(HANDHELD)
    bare.manager.Reload()
    assert signals.values("Profile") == ["Handheld"]
    bare.panel.SetBrightness(100, 0)
    assert bare.backlight.level == 900


def test_nits_need_a_known_luminance(bare):
    bare.add_laptop_parts(edids.generic())
    with refused("NotSupported", "luminance"):
        bare.start().SetLuminance(200, 0)
    assert bare.record == []


def test_bytes_of_an_edid_name_stay_text(bare):
    bare.add_laptop_parts(with_descriptor(edids.generic(), 0xFC, 0xFC, b'\x1b[2J"\\%s\x9b\xfe\n'))
    names = bare.start().Names
    assert '.[2J"\\%s..' in names
    assert "\x1b" not in bare.panelctl("status") + bare.daemon.log
