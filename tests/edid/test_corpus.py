# SPDX-License-Identifier: MIT
"""The reader agrees with edid-decode on every real EDID."""

import pytest

from tests.edid import corpus, decode

ODDITIES_WITH_A_WARNING = {
    "amd-length-mismatch", "bad-block-checksum", "bad-displayid-checksum", "range-invalid",
    "fewer-blocks-than-declared", "more-blocks-than-declared", "unknown-extension",
}


def columns(edid):
    """Our result in the form of expected.tsv."""
    ranges = edid["ranges"]
    limits, amd = ranges["limits"] or ["-", "-"], ranges["amd"] or ["-", "-"]
    adaptive = [f"{low}-{high}" for low, high in ranges["adaptive_sync"] or []]
    return {
        "vendor": edid["vendor"],
        "product_code": f"0x{edid['product']:04X}",
        "names": "|".join(edid["names"]) or "-",
        "width": str(edid["width"]),
        "height": str(edid["height"]),
        "range_min_hz": str(limits[0]),
        "range_max_hz": str(limits[1]),
        "adaptive_sync_ranges": ",".join(adaptive) or "-",
        "amd_min_hz": str(amd[0]),
        "amd_max_hz": str(amd[1]),
        "bpc": str(edid["bits_per_color"] or "-"),
    }


@pytest.mark.parametrize("name", corpus.files())
def test_agrees_with_the_table(name):
    expected = dict(corpus.table("expected.tsv")[name])
    del expected["file"]
    edid = decode.ours((corpus.DIRECTORY / name).read_bytes())

    highest, luminance = expected.pop("max_refresh_hz"), expected.pop("hdr_max_luminance")
    assert max(mode["hz"] for mode in edid["modes"]) == pytest.approx(float(highest), abs=0.001)
    assert edid["max_luminance"] == (
        None if luminance == "-" else pytest.approx(float(luminance), abs=0.001))
    assert columns(edid) == expected

    oddities = set(corpus.table("manifest.tsv")[name]["oddities"].split(","))
    assert edid["warnings"] or not oddities & ODDITIES_WITH_A_WARNING
