# SPDX-License-Identifier: MIT
"""How `panelctl edid` gets its input and shows it. tests/edid has the decoding itself."""

import json
import os

import pytest

from tests.cli.tools import alone, undocumented_keys
from tests.sim import edids, fast_edids
from tests.sim.programs import SOURCE

HEX = SOURCE / f"tests/data/edid/{edids.DA5_1}.hex"


def test_json():
    document = json.loads(alone("--json", "edid", HEX))
    assert document.items() >= {
        "vendor": "CSO", "product": 0x1632, "profile": edids.DA5_1, "width": 2560, "height": 1600,
        "bits_per_color": 8, "max_luminance": None,
        "modes": [{"width": 2560, "height": 1600, "hz": hz} for hz in (60, 165)],
        "ranges": {"limits": [48, 165], "adaptive_sync": [[60, 165], [48, 60]],
                   "displayid": None, "amd": [48, 165]},
    }.items()
    assert not undocumented_keys(document)


def test_text_says_which_profile_matches_and_why():
    text = alone("edid", HEX)
    assert f"Profile       {edids.DA5_1}\n" in text and "0x1632" in text
    assert "2560x1600 at 165 Hz" in text
    assert "Profile       generic\n" in alone("edid", "-", input=edids.generic())


def test_a_pipe_reads_like_a_file():
    for name in ("-", "/dev/stdin"):
        assert alone("edid", name, input=edids.datasheet(edids.DA5_1)) == alone("edid", HEX)


def test_a_name_stays_text():
    edid = edids.with_descriptor(edids.generic(), 0xFC, 0xFC, b'a"\\%s\x1b[2J\n')
    assert 'a"\\%s.[2J' in json.loads(alone("--json", "edid", "-", input=edid))["names"]
    assert "\x1b" not in alone("edid", "-", input=edid)


def test_a_bad_profile_is_named_and_spoils_nothing(tmp_path):
    (tmp_path / "bad.ini").write_text("[panel]\ncolour = red\n")
    text = alone("edid", HEX, env={"PANELD_PROFILE_PATH": f"{SOURCE}/profiles:{tmp_path}"})
    assert "bad.ini:2" in text and f"Profile       {edids.DA5_1}\n" in text


@pytest.mark.parametrize("path, cause", [
    ("/nonexistent", "No such file"), ("/", "Is a directory"), ("/dev/zero", "limit of 1024 KiB"),
    (os.devnull, "empty")])
def test_a_file_that_cannot_be_read(path, cause):
    error = alone("edid", path, status=1)
    assert error.startswith(f"panelctl: {path}: ") and cause in error


def test_a_truncated_edid():
    error = alone("edid", "-", input=edids.generic()[:100], status=1)
    assert "standard input: " in error and "100" in error


def test_the_panels_own(laptop):
    laptop.start()
    assert laptop.panelctl_json("edid") == json.loads(alone("--json", "edid", HEX))


def test_what_can_be_added_is_judged_by_the_panels_own_edid(bare):
    bare.add_laptop_parts(panel=fast_edids.RANGE_ONLY)
    bare.connector.caches_edid = False
    bare.start()
    bare.panelctl("vrr", "range", "90-165")
    document = bare.panelctl_json("edid")
    assert (document["driver_range"], document["addable"]) == ([90, 165], [60, 164])


def test_text_names_the_addable_rates_or_the_missing_evidence():
    assert "Addable       61-164 Hz\n" in alone("edid", "-", input=fast_edids.BY_CLOCK)
    text = alone("edid", "-", input=fast_edids.NO_EVIDENCE)
    assert "Addable       none\n" in text and "no sync range" in text
    assert "Linux ignores it" in alone("edid", "-", input=fast_edids.BAD_CHECKSUM)


def test_a_panel_without_one(bare):
    bare.add_laptop_parts(panel=b"")
    bare.start()
    assert "eDP-1 has no usable EDID" in bare.panelctl("edid", status=1)
