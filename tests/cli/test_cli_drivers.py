# SPDX-License-Identifier: MIT
"""Each driver's own reading of the sync range, in status, doctor, edid and the editor."""

import json

import pytest

from tests.cli.tools import alone
from tests.sim import edids

# Its descriptor says 48-165 Hz, and DisplayID says 60-165 and 48-60.
TWO_ANSWERS = edids.datasheet(edids.DA5_1)
NO_DESCRIPTOR = edids.with_descriptor(edids.generic(), 0xFD, 0x10)


def range_block(low, high, seamless=True):
    return b"\x25\0\x09" + bytes(6) + bytes([low, high, 0x80 * seamless])


def nvidia_block(low):
    return b"\x81\0\x06\x65\x4b\x04\0\x01" + bytes([low])


ONLY_IN_DISPLAYID = edids.with_displayid(NO_DESCRIPTOR, range_block(40, 60))


def start(machine, driver, edid):
    machine.add_backlight(machine.add_connector(machine.add_card(driver=driver), panel=edid))
    machine.start()


def decoded(edid):
    return json.loads(alone("--json", "edid", "-", input=edid))


@pytest.mark.parametrize("edid, i915, amdgpu, nvidia", [
    (TWO_ANSWERS, [48, 165], [48, 165], [60, 165]),
    (ONLY_IN_DISPLAYID, None, [40, 60], [40, 60]),
    (edids.with_displayid(NO_DESCRIPTOR, range_block(40, 60, False)), None, [40, 60], None),
    (edids.with_displayid(TWO_ANSWERS, range_block(40, 60)), [48, 165], [48, 165], [40, 60]),
    (edids.with_displayid(NO_DESCRIPTOR, range_block(40, 60) + nvidia_block(1)),
     None, [40, 60], [10, 60]),
    (edids.patched(TWO_ANSWERS[:128], 24, b"\2"), None, None, [48, 165]),
], ids=["two answers", "DisplayID", "not seamless", "both", "NVIDIA's block", "not continuous"])
def test_what_each_driver_reads(edid, i915, amdgpu, nvidia):
    assert decoded(edid)["driver_ranges"].items() >= {
        "i915": i915, "xe": i915, "amdgpu": amdgpu, "nvidia": nvidia}.items()


def test_the_text_names_a_driver_that_differs():
    text = alone("edid", "-", input=TWO_ANSWERS)
    assert "60-165 Hz, as the nvidia driver reads it" in text and "i915" not in text


def test_an_empty_timing_is_no_mode():
    edid = edids.with_displayid(TWO_ANSWERS, b"\x22\0\x14" + bytes(20))
    assert [mode["width"] for mode in decoded(edid)["modes"]] == [2560]


@pytest.mark.parametrize("driver, fast, slow", [("i915", [48, 165], [48, 165]),
                                                ("nvidia", [60, 165], [48, 60])])
def test_the_range_can_depend_on_the_mode(bare, driver, fast, slow):
    start(bare, driver, TWO_ANSWERS)
    for hz, expected in [(165, fast), (60, slow)]:
        bare.connector.modeset(hz)
        status = bare.panelctl_json()
        assert (status["driver"], status["refresh"]["driver_range"]) == (driver, expected)
    assert bare.panelctl_json("edid")["driver_range"] == fast
    assert f"{driver} takes it from" in bare.panelctl()
    assert f"{driver} takes the sync range from" in bare.panelctl("doctor")


def test_the_editor_changes_what_nvidia_reads(bare):
    start(bare, "nvidia", TWO_ANSWERS)
    bare.connector.modeset(165)
    assert "vrr range 48-165" in bare.panelctl("doctor")
    assert "48-165" in bare.panelctl("vrr", "range", "48-165")
    bare.reboot()
    assert decoded(bare.connector.edid)["ranges"]["adaptive_sync"] == [[48, 165], [48, 60]]


@pytest.mark.parametrize("driver", ["i915", "soc-drm"])
def test_a_range_that_the_driver_does_not_read_is_explained_and_not_edited(bare, driver):
    start(bare, driver, ONLY_IN_DISPLAYID)
    assert bare.panelctl_json("vrr")["driver_range"] is None
    for text in (bare.panelctl(), bare.panelctl("doctor"), bare.panelctl("vrr", "range", status=1),
                 bare.panelctl("vrr", "range", "45-60", status=1)):
        assert "40-60 Hz in DisplayID block 0x25" in text
    assert ("not known to paneld" in bare.panelctl("doctor")) == (driver == "soc-drm")
    bare.reboot()
    assert bare.connector.edid == ONLY_IN_DISPLAYID


def test_amdgpu_reads_that_range_and_it_can_be_edited(bare):
    start(bare, "amdgpu", ONLY_IN_DISPLAYID)
    assert bare.panelctl("vrr", "range") == "40-60"
    bare.panelctl("vrr", "range", "45-60")
    bare.reboot()
    assert decoded(bare.connector.edid)["ranges"]["displayid"] == [45, 60]
