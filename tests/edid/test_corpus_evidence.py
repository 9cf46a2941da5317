# SPDX-License-Identifier: MIT
"""Every real EDID, without a profile, takes the rates that it shows evidence for, and no others."""

import pytest

from tests.edid import corpus, decode, evidence
from tests.sim.kernel import modes

DAMAGED = {"MEIA0AE-0161ba0b.bin", "MOT3DC4-d4aebd74.bin", "VSCC234-1af1efb6.bin"}
# Linux ignores a mode of these: the first for a checksum, the others for a stereo flag.
IGNORED = {"CSO1416-06e2158e.bin": 120, "SECD033-2b0c4ed7.bin": 120, "TMA2022-3f46befd.bin": 60}


def sync_ranges(decoded):
    """test_corpus.py holds these against edid-decode."""
    ranges = dict(decoded["ranges"])
    return [pair for pair in (ranges.pop("adaptive_sync") or []) + [*ranges.values()] if pair]


@pytest.mark.parametrize("name", corpus.files())
def test_added_rates(name, tmp_path):
    edid = (corpus.DIRECTORY / name).read_bytes()
    edid = edid[:128 * (1 + edid[126])]
    before, decoded = decode.Oracle(edid), decode.ours(edid, profiles=tmp_path)
    rates = [] if name in DAMAGED else evidence.allowed_rates(before, sync_ranges(decoded))
    if not rates:
        assert decoded["addable"] is None and decoded["add_obstacle"]
        return
    mended = [IGNORED[name]] if name in IGNORED else []
    assert decoded["addable"] == [min(rates + mended), max(rates + mended)]

    one, many = [rates[len(rates) // 2]], {rates[(len(rates) - 1) * i // 7] for i in range(8)}
    for chosen in one, sorted(many, reverse=True):
        result = decode.panelctl_edid(edid, *(f"--add={hz}" for hz in chosen), "--output=-",
                                      profiles=tmp_path)
        assert (result.returncode, result.stderr) == (0, b"")
        for mode in evidence.check_edit(before, decode.Oracle(result.stdout), chosen):
            evidence.check_method(before, mode)


@pytest.mark.parametrize("name", corpus.files(IGNORED))
def test_an_ignored_mode_is_mended(name):
    edid, hz = (corpus.DIRECTORY / name).read_bytes(), IGNORED[name]
    edited = decode.panelctl_edid(edid, f"--add={hz}", "--output=-").stdout
    assert hz not in [round(mode.hz) for mode in modes.read_modes(edid)]
    assert hz in [round(mode.hz) for mode in modes.read_modes(edited)]
    evidence.check_edit(decode.Oracle(edid), decode.Oracle(edited), [])
